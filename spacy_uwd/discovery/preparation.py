"""Preparing a run of discovery: its word filter, stop lists, work folder and workers."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from pathlib import Path

from spacy_uwd.core.errors import InputError, require_choice, require_collection, require_fraction
from spacy_uwd.discovery.counting.candidates import (
    CorpusCandidate,
    has_term_shape,
    has_word_shape,
    select_candidates,
)
from spacy_uwd.discovery.counting.passes import Passes, Shard
from spacy_uwd.discovery.counting.resuming import resumable_folder
from spacy_uwd.discovery.executors.cluster import open_cluster
from spacy_uwd.discovery.executors.resources import Resources
from spacy_uwd.discovery.executors.source_digest import source_digest
from spacy_uwd.discovery.scoring.confirmation import STOP_LISTS, Confirmer
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.lexicon.known import KnownWords
from spacy_uwd.neural.progress import network_progress
from spacy_uwd.text.characters import fold
from spacy_uwd.text.invisible import visible

# A term is counted if its mentions' weights sum to this share of the minimum count.
_MIN_TERM_SUPPORT = 0.3


def require_limits(threshold: float, min_count: int, jobs: int) -> None:
    require_fraction("threshold", threshold)
    if min(min_count, jobs) < 1:
        raise InputError("min_count and jobs must be 1 or more")


def make_confirmer(analyzer: Analyzer, stop_lists: Mapping[str, str | Path] | None) -> Confirmer:
    for name in stop_lists or ():
        require_choice("a key of stop_lists", name, STOP_LISTS)
    return Confirmer(analyzer.segmenter.lexicon, stop_lists)


def new_word_filter(
    analyzer: Analyzer, known: Iterable[str] | KnownWords | None
) -> Callable[[str], bool]:
    """Return a test of whether a folded string is neither known nor blocked."""
    if isinstance(known, str | Path):
        raise InputError("known is one string; pass the words, as in a set")
    if hasattr(known, "columns"):
        require_collection("known", known)
    if known is None:
        known = analyzer.lexicon
    words = known if isinstance(known, KnownWords) else {fold(visible(word)) for word in known}
    blocked = analyzer.segmenter.user.blocked
    return lambda word: word not in words and word not in blocked


def gather_candidates(
    passes: Passes,
    shards: list[Shard],
    wanted: Callable[[str], bool],
    min_count: int,
    asked: str = "",
) -> tuple[list[CorpusCandidate], dict[str, CorpusCandidate]]:
    """Return the strings to count, and the sums of those that the shards took for terms.

    `asked` is a string to count whatever its shape and support.
    """
    capacity, folder = passes.workers.capacity, passes.folder.path
    terms = select_candidates(
        passes.words([shard for shard in shards if shard.has_terms], "terms"),
        lambda text: wanted(text) and has_term_shape(text),
        max(capacity // 2, 1),
        folder,
        _MIN_TERM_SUPPORT * min_count,
    )
    words = select_candidates(
        passes.words(shards),
        lambda text: text == asked or (wanted(text) and has_word_shape(text)),
        max(capacity - len(terms), 1),
        folder,
    )
    texts = [term.text for term in terms] + ([asked] if asked else [])
    merged = {text: CorpusCandidate(text) for text in texts} | {word.text: word for word in words}
    return sorted(merged.values()), {term.text: term for term in terms}


@contextmanager
def open_passes(
    analyzer: Analyzer, workers: Resources, work_dir: str | Path | None, progress: bool
) -> Iterator[Passes]:
    connection = open_cluster(workers.scheduler) if workers.scheduler else nullcontext()
    with resumable_folder(work_dir) as folder, connection as cluster, network_progress(progress):
        is_local = workers.local_jobs(0) == 1 and not cluster
        sent = analyzer if is_local else pickle.dumps(analyzer)
        fingerprint = analyzer.bundle.fingerprint() + source_digest()
        yield Passes(folder, workers, sent, fingerprint, progress, cluster)
