"""`adapt`: a copy of a pipeline that has learned the words of a corpus."""

from __future__ import annotations

import copy
from collections.abc import Iterable
from pathlib import Path

from spacy.language import Language

from spacy_uwd.core.errors import InputError
from spacy_uwd.discovery.mining import discover
from spacy_uwd.discovery.records import Entry
from spacy_uwd.lexicon.soft_words import Learned, SoftWords
from spacy_uwd.pipeline.loading import bundle_of, dictionary_of, load
from spacy_uwd.text.characters import fold

# Above that of a list, since no one reads these words, and a wrong one is wrong at every mention.
THRESHOLD = 0.75


def adapt(
    texts: Iterable[str],
    nlp: Language | None = None,
    *,
    min_count: int = 3,
    threshold: float | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    memory_limit: int = 2048,
    work_dir: str | Path | None = None,
    progress: bool = False,
) -> Language:
    """Return a copy of `nlp` that has learned the words of the texts. See docs/adapting.md."""
    if nlp is not None and not isinstance(nlp, Language):
        raise InputError(f"nlp cannot be {nlp!r}; pass a pipeline, as from spacy_uwd.load()")
    adapted = load() if nlp is None else _copy(nlp)
    # The copy builds its models on first use, so it takes little memory while the original reads.
    reader = adapted if nlp is None or dictionary_of(nlp).base.user.soft_words.learned else nlp
    # Earlier words are set aside meanwhile, or each would be the evidence for itself.
    earlier = _set_aside(dictionary_of(reader).base.user.soft_words)
    entries = discover(
        texts,
        reader,
        # Words of the lexicon are learned too, since the model cuts some that this corpus favours.
        known=(),
        min_count=min_count,
        threshold=THRESHOLD if threshold is None else threshold,
        jobs=jobs,
        scheduler=scheduler,
        memory_limit=memory_limit,
        work_dir=work_dir,
        progress=progress,
    )
    user = dictionary_of(adapted).base.user
    for word, learned in [*earlier.items(), *((fold(e.text), _learned(e)) for e in entries)]:
        user.learn(word, learned)
    return adapted


def _copy(nlp: Language) -> Language:
    # A pipeline that lacks a stage is refused by name, before any work.
    bundle_of(nlp)
    try:
        return copy.deepcopy(nlp)
    # Another component may hold anything, and fail in any way.
    except Exception as error:
        raise InputError(
            f"the pipeline cannot be copied ({error}); "
            "adapt it without the component that holds this, and then add that again"
        ) from error


def _set_aside(soft_words: SoftWords) -> dict[str, Learned]:
    earlier = dict(soft_words.learned)
    soft_words.learned.clear()
    return earlier


def _learned(entry: Entry) -> Learned:
    counts = int(entry.count), int(entry.document_count)
    confidence, keyness = float(entry.confidence), float(entry.keyness)
    return Learned(entry.text, *counts, confidence, entry.kind, entry.tag, keyness)
