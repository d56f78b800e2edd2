"""Letting analyzers learn the words of a corpus."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from spacy_uwd.discovery import defaults
from spacy_uwd.discovery.executors.resources import Resources
from spacy_uwd.discovery.mining import mine
from spacy_uwd.discovery.scoring.filters import ADAPTATION_FILTERS, Doubtful
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.entries import Entry
from spacy_uwd.lexicon.soft_words import Learned
from spacy_uwd.text.characters import fold


def words_to_learn(
    texts: Iterable[str],
    analyzer: Analyzer,
    *,
    min_count: int = defaults.MIN_COUNT,
    threshold: float | None = None,
    jobs: int = defaults.JOBS,
    scheduler: str | None = None,
    memory_limit: int = defaults.MEMORY_MEGABYTES,
    work_dir: str | Path | None = None,
    progress: bool = False,
) -> tuple[list[Entry], list[Entry]]:
    """Return the entries to learn, and those that a filter refused.

    The analyzer's learned words are set aside meanwhile, or each would be evidence for itself.
    """
    filters = [each for each in ADAPTATION_FILTERS if threshold is None or each is not Doubtful]
    threshold = defaults.THRESHOLD if threshold is None else threshold
    workers = Resources(jobs, scheduler, memory_limit)
    learned = analyzer.segmenter.user.soft_words.learned
    earlier = dict(learned)
    learned.clear()
    try:
        # No word counts as known, since the model cuts some that this corpus favours.
        return mine(texts, analyzer, filters, (), min_count, threshold, workers, work_dir, progress)
    finally:
        learned.update(earlier)


def learn(analyzer: Analyzer, entries: Sequence[Entry]) -> None:
    for entry in entries:
        counts = int(entry.count), int(entry.document_count)
        confidence, keyness = float(entry.confidence), float(entry.keyness)
        learned = Learned(entry.text, *counts, confidence, entry.kind, entry.tag, keyness)
        analyzer.segmenter.user.learn(fold(entry.text), learned)


def accepted_words(analyzer: Analyzer) -> set[str]:
    """Return the folded words that the user has added or suggested."""
    user = analyzer.segmenter.user
    return user.tags.keys() | user.soft_words.suggested.keys()


def mended_words(entries: list[Entry], before: Analyzer, after: Analyzer) -> list[Entry]:
    """Return the known words that were cut in one of their examples, and are now whole there."""

    def is_mended(word: str, example: str) -> bool:
        return word not in before.cut(example) and word in after.cut(example)

    known = before.lexicon
    mended = (
        e for e in entries if e.text in known and any(is_mended(e.text, x) for x in e.examples)
    )
    return sorted(mended, key=lambda entry: (-entry.count, entry.text))
