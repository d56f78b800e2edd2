"""`discover` and `confirm`: corpus mining with a spaCy pipeline."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from functools import partial
from operator import ne
from pathlib import Path

from spacy.language import Language

from spacy_uwd.core.errors import InputError, excerpt, require_choice, require_fraction
from spacy_uwd.discovery.agents import consult_own_agents, has_own_agents
from spacy_uwd.discovery.cluster import open_cluster
from spacy_uwd.discovery.confirmation import STOP_LISTS, Confirmer
from spacy_uwd.discovery.judging import Judge, find_pieces
from spacy_uwd.discovery.misspellings import find_misspellings
from spacy_uwd.discovery.nominees import Nominee, has_word_shape, nominate
from spacy_uwd.discovery.passes import Passes, Shard
from spacy_uwd.discovery.records import Entry
from spacy_uwd.discovery.releases import source_digest
from spacy_uwd.discovery.resuming import resumable_folder
from spacy_uwd.discovery.weighing import weights_of
from spacy_uwd.discovery.workers import Workers
from spacy_uwd.engine.whole import Whole
from spacy_uwd.extraction.constants import MAX_LENGTH
from spacy_uwd.lexicon.known import KnownWords
from spacy_uwd.pipeline.loading import load, whole_of
from spacy_uwd.recurrence.constants import LEAST_MENTIONS
from spacy_uwd.text.characters import fold
from spacy_uwd.text.invisible import visible

# Confidence is calibrated, so F is best at about half its own value.
THRESHOLD = 0.45
STRICT_THRESHOLD = 0.95
# The judge doubts many misspellings already, and they are worth listing as such all the same.
_LEAST_FOR_MISSPELLING = 0.1


def discover(
    texts: Iterable[str],
    nlp: Language | None = None,
    known: Iterable[str] | None = None,
    min_count: int = 3,
    *,
    strict: bool = False,
    threshold: float | None = None,
    compounds: bool = False,
    misspellings: bool = False,
    reference: Iterable[str] | None = None,
    stop_lists: Mapping[str, str | Path] | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    memory_limit: int = 2048,
    work_dir: str | Path | None = None,
    progress: bool = False,
) -> list[Entry]:
    """List, best first, the corpus's words that `known` lacks. See docs/discovery.md."""
    if threshold is None:
        threshold = STRICT_THRESHOLD if strict else THRESHOLD
    require_fraction("threshold", threshold)
    if min(min_count, jobs) < 1:
        raise InputError("min_count and jobs must be 1 or more")
    whole = whole_of(nlp or load(one_step=True))
    confirmer, wanted = _confirmer(whole, stop_lists), _wanted(whole, known)
    lexicon = KnownWords(whole.base.lexicon, whole.base.user)

    def is_known(word: str) -> bool:
        return word in lexicon or not (wanted(word) or word in whole.base.user.blocked)

    def worth_counting(word: str) -> bool:
        # A known word that the tokenizer cuts is counted too, or its pieces would be listed.
        return (wanted(word) or word not in lexicon) and has_word_shape(word)

    workers = Workers(jobs, scheduler, memory_limit)
    with _passes(whole, workers, work_dir, progress) as passes:
        shards = passes.survey(texts, max(min(min_count, LEAST_MENTIONS), 2), True)
        sentences = None if reference is None else passes.survey(reference, 0, False)
        nominees = nominate(
            passes.words(shards), worth_counting, workers.capacity, passes.folder.path
        )
        judge = Judge(passes, shards, sentences, nominees, confirmer, weights_of(whole), compounds)
        floor = 0.0 if has_own_agents() else min(threshold, THRESHOLD)
        floor = min(floor, _LEAST_FOR_MISSPELLING) if misspellings else floor
        chosen = (judge.census.counts >= min_count) & (compounds | (judge.confidences >= floor))
        judged = ((number, judge.entry(number)) for number in chosen.nonzero()[0].tolist())
        kept = {number: entry for number, entry in judged if entry.confidence >= floor}
        entries = judge.illustrate(kept, whole.model())
        every = {judge.evidence.texts[number]: entry for number, entry in entries.items()}
        new = {text: entry for text, entry in every.items() if wanted(text)}
        counts = {text: e.count for text, e in every.items() if e.confidence >= THRESHOLD}
        suspects = {text: entry for text, entry in new.items() if text not in lexicon}
        misspelt = find_misspellings(suspects, counts, is_known, partial(_count, passes, shards))
    if misspellings:
        return sorted(misspelt.values(), key=lambda entry: (-entry.count, entry.text))
    new = {text: consult_own_agents(e) for text, e in new.items() if text not in misspelt}
    # A word is not a mere piece of a string that is probably no word itself.
    every |= new | misspelt
    likely = {text: e.confidence for text, e in every.items() if e.confidence >= THRESHOLD}
    pieces = find_pieces(judge.evidence, likely, min_count)
    listed = [e for text, e in new.items() if e.confidence >= threshold and text not in pieces]
    return sorted(listed, key=lambda entry: (-entry.confidence, -entry.count, entry.text))


def confirm(
    text: str,
    texts: Iterable[str] = (),
    nlp: Language | None = None,
    *,
    compounds: bool = False,
    reference: Iterable[str] | None = None,
    stop_lists: Mapping[str, str | Path] | None = None,
) -> Entry:
    """Judge one string by a corpus. It is a word if its confidence is 0.45 or more."""
    word = fold(visible(text).strip())
    if not 2 <= len(word) <= MAX_LENGTH:
        raise InputError(f"{excerpt(text)} cannot be judged; give 2 to {MAX_LENGTH} characters")
    whole = whole_of(nlp or load(one_step=True))
    confirmer = _confirmer(whole, stop_lists)
    with _passes(whole, Workers(), None, False) as passes:
        shards = passes.survey(texts, LEAST_MENTIONS, True)
        sentences = None if reference is None else passes.survey(reference, 0, False)
        # Without a mention in the corpus, the pipeline judges the string by itself.
        for source in (shards, passes.survey([text], LEAST_MENTIONS, True)):
            found = nominate(passes.words(source), word.__eq__, 1, passes.folder.path)
            nominees, weights = found or [Nominee(word)], weights_of(whole)
            judge = Judge(passes, shards, sentences, nominees, confirmer, weights, compounds, True)
            if judge.census.counts[0]:
                break
        entry = judge.illustrate({0: judge.entry(0)}, whole.model())[0]
        lexicon = KnownWords(whole.base.lexicon, whole.base.user)
        if word not in lexicon:
            count = partial(_count, passes, shards)
            found = nominate(
                passes.words(shards), partial(_is_one_off, word), 1000, passes.folder.path
            )
            alike = [nominee.text for nominee in found]
            counts = dict(zip(alike, count(alike), strict=True))
            misspelt = find_misspellings({word: entry}, counts, lexicon.__contains__, count)
            entry = misspelt.get(word, entry)
    return consult_own_agents(replace(entry, text=text.strip()))


def _is_one_off(word: str, other: str) -> bool:
    return len(word) == len(other) and sum(map(ne, word, other)) == 1


def _count(passes: Passes, shards: list[Shard], strings: list[str]) -> list[int]:
    return passes.count(shards, strings, 0).occurrences.tolist() if strings else []


def _confirmer(whole: Whole, stop_lists: Mapping[str, str | Path] | None) -> Confirmer:
    for name in stop_lists or ():
        require_choice("a key of stop_lists", name, STOP_LISTS)
    return Confirmer(whole.base.lexicon, stop_lists)


def _wanted(whole: Whole, known: Iterable[str] | KnownWords | None) -> Callable[[str], bool]:
    if isinstance(known, str | Path):
        raise InputError("known is one string; pass the words, as in a set")
    if known is None:
        known = KnownWords(whole.base.lexicon, whole.base.user)
    words = known if isinstance(known, KnownWords) else {fold(visible(word)) for word in known}
    blocked = whole.base.user.blocked
    return lambda word: word not in words and word not in blocked


@contextmanager
def _passes(
    whole: Whole, workers: Workers, work_dir: str | Path | None, progress: bool
) -> Iterator[Passes]:
    connection = open_cluster(workers.scheduler) if workers.scheduler else nullcontext()
    with resumable_folder(work_dir) as folder, connection as cluster:
        is_local = workers.local_jobs(0) == 1 and not cluster
        sent = whole.model() if is_local else pickle.dumps(whole)
        fingerprint = whole.fingerprint() + source_digest()
        yield Passes(folder, workers, sent, fingerprint, progress, cluster)
