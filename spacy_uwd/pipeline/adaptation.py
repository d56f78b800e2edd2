"""`adapt`: a copy of a pipeline or an Analyzer that has learned the words of a corpus."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar, cast

from spacy_uwd.core.errors import InputError
from spacy_uwd.discovery import defaults
from spacy_uwd.discovery.adaptation import accepted_words, learn, words_to_learn
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.entries import Entry
from spacy_uwd.engine.hosts import Host, analyzer_of, owners_of
from spacy_uwd.pipeline.copying import copy_of, default_pipeline

_Host = TypeVar("_Host", bound=Host | Analyzer)


def adapt(
    texts: Iterable[str],
    nlp: _Host | None = None,
    *,
    min_count: int = defaults.MIN_COUNT,
    threshold: float | None = None,
    accepted_only: bool = False,
    jobs: int = defaults.JOBS,
    scheduler: str | None = None,
    memory_limit: int = defaults.MEMORY_MEGABYTES,
    work_dir: str | Path | None = None,
    progress: bool = False,
) -> _Host:
    """Return a copy of `nlp` that has learned the words of the texts. See docs/adapting.md."""
    if accepted_only:
        return with_accepted_words(nlp)
    adapted, _ = adapt_and_list(
        texts,
        nlp,
        threshold=threshold,
        min_count=min_count,
        jobs=jobs,
        scheduler=scheduler,
        memory_limit=memory_limit,
        work_dir=work_dir,
        progress=progress,
    )
    return adapted


def adapt_and_list(
    texts: Iterable[str], nlp: _Host | None, **options: Any
) -> tuple[_Host, list[Entry]]:
    """Return the adapted pipeline, and the entries that it learned from these texts."""
    adapted = cast(_Host, default_pipeline()) if nlp is None else copy_of(nlp)
    # The copy builds its models on first use, so it takes little memory while the original reads.
    # But reading sets the learned words aside, and the original must not change.
    reader = analyzer_of(adapted if nlp is None else nlp)
    if reader.segmenter.user.soft_words.learned:
        reader = analyzer_of(adapted)
    entries, _ = words_to_learn(texts, reader, **options)
    if isinstance(adapted, Analyzer):
        learn(adapted, entries)
    else:
        for owner in owners_of(cast(Host, adapted)):
            learn(owner.analyzer, entries)
    return adapted, entries


def with_accepted_words(nlp: _Host | None) -> _Host:
    """Return a copy that learns nothing more. A user's words need no evidence from a corpus."""
    if nlp is None or not accepted_words(analyzer_of(nlp)):
        raise InputError(
            "only accepted words are to be learned, but the pipeline has none; pass a file of them "
            "with --dictionary or --suggest, or in Python call load_dictionary first"
        )
    return copy_of(nlp)
