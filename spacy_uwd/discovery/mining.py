"""`discover` and `confirm`: corpus mining."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from operator import ne
from pathlib import Path

from spacy_uwd.core.errors import InputError, excerpt, require_collection
from spacy_uwd.discovery import defaults
from spacy_uwd.discovery.executors.resources import Resources
from spacy_uwd.discovery.preparation import (
    gather_candidates,
    make_confirmer,
    new_word_filter,
    open_passes,
    require_limits,
)
from spacy_uwd.discovery.scoring.agents import has_own_agents
from spacy_uwd.discovery.scoring.examples import illustrate
from spacy_uwd.discovery.scoring.filters import FILTERS, Filter, FilterInput, apply_filters
from spacy_uwd.discovery.scoring.scorer import Scorer
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.entries import Entry
from spacy_uwd.engine.hosts import Host, analyzer_of
from spacy_uwd.stages.extraction.constants import MAX_LENGTH
from spacy_uwd.stages.recurrence.constants import MIN_MENTIONS
from spacy_uwd.text.characters import fold
from spacy_uwd.text.invisible import visible

# The reranker gives many misspellings a low score, so they are looked for down to this confidence.
_MIN_FOR_MISSPELLING = 0.1


def discover(
    texts: Iterable[str],
    nlp: Host | Analyzer | None = None,
    known: Iterable[str] | None = None,
    min_count: int = defaults.MIN_COUNT,
    *,
    strict: bool = False,
    threshold: float | None = None,
    compounds: bool = False,
    misspellings: bool = False,
    reference: Iterable[str] | None = None,
    stop_lists: Mapping[str, str | Path] | None = None,
    jobs: int = defaults.JOBS,
    scheduler: str | None = None,
    memory_limit: int = defaults.MEMORY_MEGABYTES,
    work_dir: str | Path | None = None,
    progress: bool = False,
) -> list[Entry]:
    """List, best first, the corpus's words that `known` lacks. See docs/discovery.md."""
    if threshold is None:
        threshold = defaults.STRICT_THRESHOLD if strict else defaults.THRESHOLD
    listed, removed = mine(
        texts,
        analyzer_of(nlp),
        FILTERS,
        known,
        min_count,
        threshold,
        Resources(jobs, scheduler, memory_limit),
        work_dir,
        progress,
        compounds=compounds,
        misspellings=misspellings,
        reference=reference,
        stop_lists=stop_lists,
    )
    if misspellings:
        misspelt = (entry for entry in removed if entry.correction)
        return sorted(misspelt, key=lambda entry: (-entry.count, entry.text))
    return listed


def mine(
    texts: Iterable[str],
    analyzer: Analyzer,
    filters: Iterable[type[Filter]],
    known: Iterable[str] | None,
    min_count: int,
    threshold: float,
    workers: Resources,
    work_dir: str | Path | None = None,
    progress: bool = False,
    *,
    compounds: bool = False,
    misspellings: bool = False,
    reference: Iterable[str] | None = None,
    stop_lists: Mapping[str, str | Path] | None = None,
) -> tuple[list[Entry], list[Entry]]:
    """Count, score and filter. Return the listed entries, best first, and the removed ones."""
    require_limits(threshold, min_count, workers.jobs)
    require_collection("reference", () if reference is None else reference)
    confirmer, wanted = make_confirmer(analyzer, stop_lists), new_word_filter(analyzer, known)
    lexicon, blocked = analyzer.lexicon, analyzer.segmenter.user.blocked

    def is_known(word: str) -> bool:
        return word in lexicon or not (wanted(word) or word in blocked)

    def worth_counting(word: str) -> bool:
        # A known word that the tokenizer cuts is counted too, or its pieces would be listed.
        return wanted(word) or word not in lexicon

    # The filters see the same entries under any higher threshold, so it only shortens the list.
    floor = min(threshold, _MIN_FOR_MISSPELLING if misspellings else defaults.THRESHOLD)
    with open_passes(analyzer, workers, work_dir, progress) as passes:
        shards = passes.propose(texts, max(min(min_count, MIN_MENTIONS), 2), True, compounds)
        sentences = None if reference is None else passes.propose(reference, 0, False)
        candidates, terms = gather_candidates(passes, shards, worth_counting, min_count)
        scorer = Scorer(passes, shards, sentences, candidates, confirmer, analyzer, terms)
        scored = illustrate(scorer, scorer.entries(min_count, 0.0 if has_own_agents() else floor))
        given = FilterInput(scorer, min_count, wanted, is_known)
        kept, removed = apply_filters(filters, given, scored)
    new = (entry for number, entry in kept.items() if wanted(candidates[number].text))
    listed = (entry for entry in new if entry.confidence >= threshold)
    return sorted(listed, key=lambda e: (-e.confidence, -e.count, e.text)), list(removed.values())


def confirm(
    text: str,
    texts: Iterable[str] = (),
    nlp: Host | Analyzer | None = None,
    *,
    compounds: bool = False,
    reference: Iterable[str] | None = None,
    stop_lists: Mapping[str, str | Path] | None = None,
) -> Entry:
    """Judge one string by a corpus. It is a word if its confidence is 0.45 or more."""
    word = fold(visible(text).strip())
    if not 2 <= len(word) <= MAX_LENGTH:
        raise InputError(f"{excerpt(text)} cannot be judged; give 2 to {MAX_LENGTH} characters")
    require_collection("reference", () if reference is None else reference)
    analyzer = analyzer_of(nlp)
    confirmer = make_confirmer(analyzer, stop_lists)

    def is_nested(other: str) -> bool:
        # `discover` does not count known words either.
        is_counted = other == word or other not in analyzer.lexicon
        return is_counted and (word in other or other in word)

    with open_passes(analyzer, Resources(), None, False) as passes:
        shards = passes.propose(texts, MIN_MENTIONS, True, compounds)
        sentences = None if reference is None else passes.propose(reference, 0, False)
        # The string may be a misspelling of one of these.
        alike, _ = gather_candidates(passes, shards, partial(_differs_by_one_character, word), 1)
        # Without a mention in the corpus, the pipeline judges the string by itself.
        for source in (shards, passes.propose([text], MIN_MENTIONS, True, compounds)):
            # The reranker compares a string with the candidates that hold it or lie in it.
            nested, terms = gather_candidates(passes, source, is_nested, 1, word)
            candidates = sorted([*nested, *alike])
            number = [candidate.text for candidate in candidates].index(word)
            scorer = Scorer(passes, shards, sentences, candidates, confirmer, analyzer, terms)
            # A new string that occurs only inside other words is a fragment.
            is_bound = scorer.evidence.occurrences(word) and not scorer.costs[number]
            if scorer.corpus_counts.counts[number] or is_bound:
                break
        scored = scorer.entries(defaults.MIN_COUNT, defaults.THRESHOLD)
        scored |= illustrate(scorer, {number: scorer.entry(number)})
        scored[number] = replace(scored[number], text=text.strip())
        given = FilterInput(scorer, defaults.MIN_COUNT, word.__eq__, analyzer.lexicon.__contains__)
        kept, removed = apply_filters(FILTERS, given, scored)
    return (kept | removed)[number]


def _differs_by_one_character(word: str, other: str) -> bool:
    return len(word) == len(other) and sum(map(ne, word, other)) == 1
