"""`terms`: a corpus's new words, known words and compounds, ranked together."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from spacy_uwd.core.errors import InputError, require_collection
from spacy_uwd.discovery import defaults
from spacy_uwd.discovery.counting.passes import Shard
from spacy_uwd.discovery.executors.resources import Resources
from spacy_uwd.discovery.preparation import (
    gather_candidates,
    make_confirmer,
    open_passes,
    require_limits,
)
from spacy_uwd.discovery.scoring.examples import illustrate
from spacy_uwd.discovery.scoring.filters import (
    Compound,
    FilterInput,
    Fragment,
    apply_filters,
)
from spacy_uwd.discovery.scoring.scorer import Scorer
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.entries import Entry
from spacy_uwd.engine.hosts import Host, analyzer_of
from spacy_uwd.lexicon.constants import Role

# A compound with a lower normalized PMI than this ranks lower.
_ENOUGH_COHESION = 0.5


def terms(
    texts: Iterable[str],
    nlp: Host | Analyzer | None = None,
    against: Iterable[str] | None = None,
    *,
    min_count: int = defaults.MIN_COUNT,
    threshold: float | None = None,
    jobs: int = defaults.JOBS,
    scheduler: str | None = None,
    memory_limit: int = defaults.MEMORY_MEGABYTES,
    work_dir: str | Path | None = None,
    progress: bool = False,
) -> list[Entry]:
    """List the terms of a corpus, the most characteristic first. See docs/terms.md."""
    threshold = defaults.THRESHOLD if threshold is None else threshold
    require_limits(threshold, min_count, jobs)
    require_collection("against", () if against is None else against)
    analyzer, workers = analyzer_of(nlp), Resources(jobs, scheduler, memory_limit)
    blocked, confirmer = analyzer.segmenter.user.blocked, make_confirmer(analyzer, None)
    with open_passes(analyzer, workers, work_dir, progress) as passes:
        shards = passes.propose(texts, max(min_count, 2), True, True)
        candidates, sums = gather_candidates(passes, shards, lambda t: t not in blocked, min_count)
        scorer = Scorer(passes, shards, None, candidates, confirmer, analyzer, sums)
        given = FilterInput(scorer, min_count, min_likely=threshold)
        scored = scorer.entries(min_count, threshold)
        kept, _ = apply_filters((Compound,), given, scored)
        judged = ((number, _as_term(scorer, number, entry)) for number, entry in kept.items())
        kept = {n: entry for n, entry in judged if entry and entry.confidence >= threshold}
        kept, _ = apply_filters((Fragment,), given, kept)
        if against is not None:
            kept = _compared(scorer, kept, passes.propose(against, 0, False))
        entries = illustrate(scorer, kept).values()
    return sorted(entries, key=lambda entry: (-entry.keyness, -entry.count, entry.text))


def _as_term(scorer: Scorer, number: int, entry: Entry) -> Entry | None:
    """Return a candidate's entry if it is a noun, or is used as one."""
    as_term = scorer.term_verdict(number)
    term, lexicon = scorer.terms.get(entry.text), scorer.lexicon
    support = term.support if term else 0.0
    is_noun = lexicon.roles[lexicon.tagset.ids[entry.tag]] & Role.NOUN
    is_own = entry.text in scorer.analyzer.segmenter.user.tags
    if entry.evidence[-1].agent == as_term.agent:
        # Two frequent nouns often meet by chance, as in 卷饼/味道.
        cohesion = scorer.verdicts.cohesion(number) / _ENOUGH_COHESION
        confidence, support = entry.confidence, support * min(max(cohesion, 0.1), 1) ** 2
    elif is_noun and not is_own and scorer.is_new_and_mostly_cut(number):
        # Only the corpus shows that this is a word, so its mentions were not weighed as one.
        confidence, support = entry.confidence, max(support, entry.confidence * entry.count / 2)
    elif term:
        confidence = as_term.confidence if is_own else min(entry.confidence, as_term.confidence)
        entry = replace(entry, evidence=(*entry.evidence, as_term))
    else:
        return None
    return replace(entry, confidence=confidence, keyness=scorer.keyness(number, support))


def _compared(scorer: Scorer, entries: dict[int, Entry], other: list[Shard]) -> dict[int, Entry]:
    """Keep the terms that are commoner here than in the other corpus, and set their keyness."""
    counts = scorer.passes.count(other, [entry.text for entry in entries.values()], 0)
    sizes = scorer.evidence.size, int(counts.characters.sum())
    if not sizes[1]:
        raise InputError("the corpus to compare against has no text; give one that has")
    compared = {}
    for (number, entry), there in zip(entries.items(), counts.occurrences.tolist(), strict=True):
        here = scorer.evidence.occurrences(entry.text)
        if here * sizes[1] > there * sizes[0]:
            # A term that mostly lies inside longer ones gets less of the credit.
            keyness = _log_likelihood((here, there), sizes) * entry.confidence
            compared[number] = replace(entry, keyness=round(keyness, 1))
    return compared


def _log_likelihood(counts: tuple[int, int], sizes: tuple[int, int]) -> float:
    """Return Dunning's log-likelihood ratio of a string's counts in two corpora."""
    rate = sum(counts) / sum(sizes)
    pairs = zip(counts, sizes, strict=True)
    return 2 * sum(count * math.log(count / (rate * size)) for count, size in pairs if count)
