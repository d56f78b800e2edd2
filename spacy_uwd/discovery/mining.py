"""`discover` and `confirm`: corpus mining."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from operator import ne
from pathlib import Path

from spacy_uwd.core.errors import InputError, excerpt
from spacy_uwd.discovery import defaults
from spacy_uwd.discovery.agents import consult_own_agents, has_own_agents
from spacy_uwd.discovery.candidates import select_candidates
from spacy_uwd.discovery.executors.resources import Resources
from spacy_uwd.discovery.misspellings import find_misspellings
from spacy_uwd.discovery.preparation import (
    gather_candidates,
    make_confirmer,
    new_word_filter,
    open_passes,
    require_limits,
)
from spacy_uwd.discovery.scoring import Scorer, find_pieces
from spacy_uwd.discovery.verdicts import without_stop_lists
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.entries import Entry
from spacy_uwd.engine.hosts import Host, bundle_of
from spacy_uwd.lexicon.known import KnownWords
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
    require_limits(threshold, min_count, jobs)
    bundle = bundle_of(Analyzer() if nlp is None else nlp)
    confirmer, wanted = make_confirmer(bundle, stop_lists), new_word_filter(bundle, known)
    lexicon = KnownWords(bundle.base.lexicon, bundle.base.user)

    def is_known(word: str) -> bool:
        return word in lexicon or not (wanted(word) or word in bundle.base.user.blocked)

    def worth_counting(word: str) -> bool:
        # A known word that the tokenizer cuts is counted too, or its pieces would be listed.
        return wanted(word) or word not in lexicon

    workers = Resources(jobs, scheduler, memory_limit)
    with open_passes(bundle, workers, work_dir, progress) as passes:
        shards = passes.propose(texts, max(min(min_count, MIN_MENTIONS), 2), True, compounds)
        sentences = None if reference is None else passes.propose(reference, 0, False)
        candidates, terms = gather_candidates(passes, shards, worth_counting, min_count)
        scorer = Scorer(passes, shards, sentences, candidates, confirmer, bundle, terms)
        floor = 0.0 if has_own_agents() else min(threshold, defaults.THRESHOLD)
        floor = min(floor, _MIN_FOR_MISSPELLING) if misspellings else floor
        scored = ((n, scorer.entry(n)) for n in scorer.worth_judging(min_count, floor))
        kept = {number: entry for number, entry in scored if without_stop_lists(entry) >= floor}
        entries = scorer.illustrate(kept, bundle.model)
        every = {scorer.evidence.texts[number]: entry for number, entry in entries.items()}
        new = {text: entry for text, entry in every.items() if wanted(text)}
        counts = {text: e.count for text, e in every.items() if e.confidence >= defaults.THRESHOLD}
        suspects = {text: entry for text, entry in new.items() if text not in lexicon}
        misspelt = find_misspellings(
            suspects, counts, is_known, partial(passes.occurrences, shards)
        )
    if misspellings:
        return sorted(misspelt.values(), key=lambda entry: (-entry.count, entry.text))
    new = {text: consult_own_agents(e) for text, e in new.items() if text not in misspelt}
    # Only a likely word can cause its substrings to be dropped as fragments.
    every |= new | misspelt
    confidences = ((text, without_stop_lists(entry)) for text, entry in every.items())
    likely = {text: value for text, value in confidences if value >= defaults.THRESHOLD}
    pieces = find_pieces(scorer.evidence, likely, min_count)
    listed = [e for text, e in new.items() if e.confidence >= threshold and text not in pieces]
    return sorted(listed, key=lambda entry: (-entry.confidence, -entry.count, entry.text))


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
    bundle = bundle_of(Analyzer() if nlp is None else nlp)
    confirmer = make_confirmer(bundle, stop_lists)
    with open_passes(bundle, Resources(), None, False) as passes:
        shards = passes.propose(texts, MIN_MENTIONS, True, compounds)
        sentences = None if reference is None else passes.propose(reference, 0, False)
        # Without a mention in the corpus, the pipeline judges the string by itself.
        for source in (shards, passes.propose([text], MIN_MENTIONS, True, compounds)):
            # The reranker compares a string with the candidates that hold it or lie in it.
            related = partial(_is_nested, word)
            candidates, terms = gather_candidates(passes, source, related, 1, word)
            number = [candidate.text for candidate in candidates].index(word)
            scorer = Scorer(passes, shards, sentences, candidates, confirmer, bundle, terms)
            # A new string that occurs only inside other words is a fragment.
            is_bound = scorer.evidence.occurrences(word) and not scorer.costs[number]
            if scorer.corpus_counts.counts[number] or is_bound:
                break
        entry = scorer.illustrate({number: scorer.entry(number)}, bundle.model)[number]
        lexicon = KnownWords(bundle.base.lexicon, bundle.base.user)
        if word not in lexicon:
            count = partial(passes.occurrences, shards)
            found = select_candidates(
                passes.words(shards),
                partial(_differs_by_one_character, word),
                1000,
                passes.folder.path,
            )
            alike = [candidate.text for candidate in found]
            counts = dict(zip(alike, count(alike), strict=True))
            misspelt = find_misspellings({word: entry}, counts, lexicon.__contains__, count)
            entry = misspelt.get(word, entry)
    return consult_own_agents(replace(entry, text=text.strip()))


def _is_nested(word: str, other: str) -> bool:
    return word in other or other in word


def _differs_by_one_character(word: str, other: str) -> bool:
    return len(word) == len(other) and sum(map(ne, word, other)) == 1
