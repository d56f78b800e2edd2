"""Weighing the evidence for each candidate, and choosing words that do not overlap."""

from __future__ import annotations

from functools import lru_cache

import cython

from spacy_uwd.core.containers import hash_text
from spacy_uwd.core.linear import SLOTS, UNIT, spread_weights
from spacy_uwd.core.native import as_ints, as_reals
from spacy_uwd.core.storage import State, require_table
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.verification import reasons
from spacy_uwd.verification.candidates import ACTION_BITS
from spacy_uwd.verification.evidence import GROUPS, describe

if not cython.compiled:
    from math import log

    from spacy_uwd.core.buffers import ints, reals
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.linear import Features, sigmoid
    from spacy_uwd.core.native import Int, Ints, Reals, Shorts
    from spacy_uwd.extraction.proposals import Proposals
    from spacy_uwd.segmentation.tokens import Tokens
    from spacy_uwd.tagging.tagger import Tagger
    from spacy_uwd.verification.candidates import Candidates
    from spacy_uwd.verification.checks import (
        Mentions,
        fits_context,
        has_valid_structure,
        is_consistent,
        strands_a_character,
    )
    from spacy_uwd.verification.kinds import kind_of

METHODS = ("model", "checks")
# The name, kind and action of each source.
Sources = tuple[tuple[str, str, str], ...]
# Text, start, end, kind, tag, confidence and evidence.
Word = tuple[str, int, int, str, str, float, tuple[str, ...]]
_GROUPS = cython.declare(cython.longlong, len(GROUPS))
_REGULAR = cython.declare(cython.longlong, ACTION_BITS["regular"])
_FORCE = cython.declare(cython.longlong, ACTION_BITS["force"])
_UNLIKELY = cython.declare(cython.longlong, reasons.UNLIKELY)
_OVERLAPPED = cython.declare(cython.longlong, reasons.OVERLAPPED)
# A mention below these log-odds has its context against it, and is judged alone.
_AGAINST = cython.declare(cython.double, -2.0)
# Every line of evidence that a group can give, in halves from -10 to +10.
_PHRASES = [[f"{group} {half / 2:+.1f}" for half in range(-20, 21)] for group in GROUPS]


@lru_cache(maxsize=16)
def source_tables(sources: Sources) -> tuple[Ints, ...]:
    """Each source's action bit, feature key and kind."""
    return (
        as_ints([ACTION_BITS.get(action, 0) for _, _, action in sources]),
        as_ints([hash_text(name) for name, _, _ in sources]),
        as_ints([KINDS.index(kind) for _, kind, _ in sources]),
    )


@lru_cache(maxsize=16)
def _proposer_lines(sources: Sources) -> list[str]:
    return [f"proposed by {name}" for name, _, _ in sources]


@cython.final
@cython.cclass
class Verifier:
    weights: Shorts
    calibration: Reals
    tagger: Tagger
    threshold: float
    by_checks: bool

    def __init__(self, state: State, tagger: Tagger, threshold: float, method: str) -> None:
        require_table(state["calibration"], 3, -100 * UNIT, 100 * UNIT)
        self.weights = spread_weights(state, SLOTS)
        self.calibration = as_reals([value / UNIT for value in state["calibration"]])
        self.tagger = tagger
        self.threshold = threshold
        self.by_checks = method == "checks"

    def verify(
        self,
        tokens: Tokens,
        proposals: Proposals,
        sources: Sources,
        blocked: IntMap,
    ) -> tuple[Candidates, list[Word], list[tuple[int, int]]]:
        """Return the judged candidates, the words, and the range of tokens of each word."""
        actions, keys, source_kinds = source_tables(sources)
        kinds: Ints = source_kinds
        candidates = Candidates(tokens, proposals, actions, blocked)
        mentions = Mentions(candidates)
        features: Features = describe(candidates, mentions, self.tagger, keys, self.weights)
        parts: Reals = features.contributions(self.weights)
        pooled: Reals = pool(candidates, parts)
        gains: Reals = reals(candidates.size)
        for item in range(candidates.live.size):
            candidate = candidates.live.items[item]
            score: float = self.calibration[0] + self.calibration[1] * pooled[2 * item]
            confidence: float = sigmoid(score + self.calibration[2] * pooled[2 * item + 1])
            candidates.confidences[candidate] = confidence = int(1000 * confidence + 0.5) / 1000.0
            candidates.kinds[candidate] = kind_of(candidates, candidate, kinds)
            gains[candidate] = self._judge(candidates, candidate, mentions)
        chosen: IntList = _select(candidates, gains)
        rows: Ints = ints(candidates.size)
        for item in range(candidates.live.size):
            rows[candidates.live.items[item]] = item
        words, ranges, proposers = [], [], _proposer_lines(sources)
        for item in range(chosen.size - 1, -1, -1):
            candidate = chosen.items[item]
            evidence = _evidence(candidates, candidate, proposers, parts, _GROUPS * rows[candidate])
            words.append(_word(candidates, candidate, evidence))
            ranges.append((candidates.firsts[candidate], candidates.stops[candidate]))
        return candidates, words, ranges

    @cython.cfunc
    def _judge(self, candidates: Candidates, candidate: Int, mentions: Mentions) -> float:
        """Set the candidate's reason, and return what choosing it would gain."""
        actions = candidates.actions[candidate]
        length = candidates.end(candidate) - candidates.start(candidate)
        candidates.reasons[candidate] = _OVERLAPPED
        if actions & _FORCE:
            candidates.confidences[candidate] = 1.0
            return 1e6 * length
        confidence: float = candidates.confidences[candidate]
        failed = _failed_check(candidates, candidate, mentions) if self.by_checks else 0
        if failed or confidence < self.threshold:
            candidates.reasons[candidate] = failed or _UNLIKELY
            return 0.0
        if self.by_checks:
            return mentions.counts[candidates.strings[candidate]] * length + confidence / 1000
        # Squared, so that one sure word beats two doubtful ones, whatever the threshold.
        return confidence * confidence + 1e-6


@cython.cfunc
def _failed_check(candidates: Candidates, candidate: Int, mentions: Mentions) -> Int:
    if candidates.actions[candidate] & _REGULAR:
        return 0
    if not has_valid_structure(candidates, candidate):
        return reasons.BAD_STRUCTURE
    if strands_a_character(candidates, candidate):
        return reasons.STRANDS
    if not fits_context(candidates, candidate):
        return reasons.BAD_CONTEXT
    return 0 if is_consistent(candidates, candidate, mentions) else reasons.INCONSISTENT


@cython.ccall
def pool(candidates: Candidates, parts: Reals) -> Reals:
    """For each live candidate: the mean log-odds of its string's mentions, and their log count."""
    live: IntList = candidates.live
    pooled: Reals = reals(2 * live.size)
    sums: Reals = reals(2 * candidates.string_set.ids.size)
    for item in range(live.size):
        for group in range(_GROUPS):
            pooled[2 * item] += parts[_GROUPS * item + group]
        if pooled[2 * item] > _AGAINST:
            sums[2 * candidates.strings[live.items[item]]] += pooled[2 * item]
            sums[2 * candidates.strings[live.items[item]] + 1] += 1
    for item in range(live.size):
        if pooled[2 * item] > _AGAINST:
            string = candidates.strings[live.items[item]]
            pooled[2 * item] = sums[2 * string] / sums[2 * string + 1]
            pooled[2 * item + 1] = log(min(sums[2 * string + 1], 4.0))
    return pooled


@cython.cfunc
def _select(candidates: Candidates, gains: Reals) -> IntList:
    """The path through the lattice of candidates that gains most, last word first."""
    size = candidates.tokens.size
    # The candidates that stop at a token are linked, by their numbers plus one.
    heads: Ints = ints(size + 1)
    links: Ints = ints(candidates.size)
    for candidate in range(candidates.size):
        if gains[candidate] > 0:
            links[candidate] = heads[candidates.stops[candidate]]
            heads[candidates.stops[candidate]] = candidate + 1
    totals: Reals = reals(size + 1)
    for stop in range(1, size + 1):
        totals[stop] = totals[stop - 1]
        link = heads[stop]
        heads[stop] = 0
        while link:
            total: float = totals[candidates.firsts[link - 1]] + gains[link - 1]
            if total > totals[stop]:
                totals[stop] = total
                heads[stop] = link
            link = links[link - 1]
    chosen = IntList()
    at = size
    while at > 0:
        link = heads[at]
        if link:
            chosen.append(link - 1)
            candidates.reasons[link - 1] = 0
        at = candidates.firsts[link - 1] if link else at - 1
    return chosen


@cython.cfunc
def _evidence(
    candidates: Candidates, candidate: Int, proposers: list[str], parts: Reals, at: Int
) -> tuple[str, ...]:
    """The three groups that counted most, in log-odds, and then who proposed the word."""
    lines = []
    used: Int = 0
    for _ in range(3):
        best: Int = -1
        weight: float = 0.25
        for group in range(_GROUPS - 1):
            if not used >> group & 1 and abs(parts[at + group]) >= weight:
                best = group
                weight = abs(parts[at + group])
        if best >= 0:
            used |= 1 << best
            lines.append(_PHRASES[best][int(min(max(2 * parts[at + best], -20.0), 20.0) + 20.5)])
    row = candidates.first_row[candidate]
    while row >= 0:
        line = proposers[candidates.proposals.sources.items[row]]
        if line not in lines:
            lines.append(line)
        row = candidates.next_row[row]
    return tuple(lines)


@cython.cfunc
def _word(candidates: Candidates, candidate: Int, evidence: tuple[str, ...]) -> Word:
    start = candidates.start(candidate)
    end = candidates.end(candidate)
    text: str = candidates.tokens.text.raw[start:end]
    tag: str = candidates.tokens.lexicon.tagset.names[candidates.tags[candidate]]
    kind = KINDS[candidates.kinds[candidate]]
    return text, start, end, kind, tag, candidates.confidences[candidate], evidence
