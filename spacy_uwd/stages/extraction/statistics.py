"""The iterated statistical rules: two from Chen and Ma (2002), twelve from Ma and Chen (2003).

Counts are within the document. In each round a pair merges unless an eligible pair that
overlaps it is more frequent, which keeps the papers' order in linear time.
"""

from __future__ import annotations

import cython

from spacy_uwd.stages.extraction.constants import PAIR_RULES

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.lexicon.constants import Role
    from spacy_uwd.stages.extraction.constants import (
        MAX_MERGE_LENGTH,
        MAX_ROUNDS,
        Asks,
        Proposer,
        Status,
        Unit,
    )
    from spacy_uwd.stages.extraction.patterns import status_of
    from spacy_uwd.stages.extraction.proposals import Proposals
    from spacy_uwd.stages.segmentation.tokens import Tokens

# The letters of the statuses, as the rules have them.
_LETTERS = "?spU"


class StatisticalRules:
    def __init__(self, min_count: Int) -> None:
        self.min_count = min_count
        # For a pair's statuses: its rule's source, or 0, and that rule's conditions.
        self.sources = ints(Status.STATUSES * Status.STATUSES)
        self.asks = ints(len(self.sources))
        for number, (pair, asks) in enumerate(PAIR_RULES.items()):
            left, right = map(_LETTERS.index, pair.split())
            self.sources[_both(left, right)] = Proposer.FIRST_PAIR_RULE + number
            self.asks[_both(left, right)] = asks.value

    def propose(self, tokens: Tokens, found: Proposals) -> Int:
        units: Ints = ints(Unit.WIDTH * (tokens.size + 1))
        covered = IntList(tokens.size)
        counts = IntMap(min(tokens.size, 1 << 14))
        for token in range(tokens.size):
            at = Unit.WIDTH * token
            units[at + Unit.FIRST] = token
            units[at + Unit.STOP] = token + 1
            units[at + Unit.HASH] = tokens.hashes[token]
            units[at + Unit.STATUS] = _first_status(tokens, token)
            counts.add(tokens.hashes[token], 1)
        size = tokens.size
        for _ in range(MAX_ROUNDS):
            self._find_covered(tokens, units, size, covered)
            if not covered.size:
                break
            self._find_eligible(units, covered, counts)
            remaining = _merge(tokens, units, size, counts)
            if remaining == size:
                break
            size = remaining
        for unit in range(size):
            at = Unit.WIDTH * unit
            if units[at + Unit.STATUS] == Status.MERGED:
                found.add(units[at + Unit.FIRST], units[at + Unit.STOP], units[at + Unit.SOURCE])
        return 0

    def _find_covered(self, tokens: Tokens, units: Ints, size: Int, covered: IntList) -> Int:
        """List the units that begin a pair that some rule covers. Only those pairs are counted."""
        covered.size = 0
        for unit in range(size):
            at = Unit.WIDTH * unit
            after = at + Unit.WIDTH
            units[at + Unit.PAIR_COUNT] = units[at + Unit.PAIR_SOURCE] = 0
            statuses = _both(units[at + Unit.STATUS], units[after + Unit.STATUS])
            if unit + 1 < size and self.sources[statuses]:
                start = tokens.starts[units[at + Unit.FIRST]]
                end = tokens.ends[units[after + Unit.STOP] - 1]
                if end - start <= MAX_MERGE_LENGTH and tokens.continues(units[after + Unit.FIRST]):
                    covered.append(at)
        return 0

    def _find_eligible(self, units: Ints, covered: IntList, counts: IntMap) -> Int:
        """Find the pairs that satisfy a rule. `counts` has the count of each unit."""
        pairs = IntMap(covered.size)
        for item in range(covered.size):
            pairs.add(_pair(units, _next_pair(units, covered, item, pairs)), 1)
        for item in range(covered.size):
            at = _next_pair(units, covered, item, pairs)
            after = at + Unit.WIDTH
            together = pairs.get(_pair(units, at), 0)
            lefts = counts.get(units[at + Unit.HASH], 0)
            rights = counts.get(units[after + Unit.HASH], 0)
            left, right = units[at + Unit.STATUS], units[after + Unit.STATUS]
            source = self._rule(left, right, together, lefts, rights)
            units[at + Unit.PAIR_COUNT] = together if source else 0
            units[at + Unit.PAIR_SOURCE] = source
        return 0

    def _rule(self, left: Int, right: Int, together: Int, lefts: Int, rights: Int) -> Int:
        """Return the source of the first rule that a pair satisfies, or 0."""
        left_likely: Flag = 5 * together >= 4 * rights
        right_likely: Flag = 5 * together >= 4 * lefts
        both_likely: Flag = left_likely and right_likely
        if left == Status.FLAGGED and right == Status.FLAGGED:
            if both_likely or (together >= 2 and (left_likely or right_likely)):
                return Proposer.RULE_R2
        elif left == Status.FLAGGED and right != Status.MERGED and together >= 2 and both_likely:
            return Proposer.RULE_R1
        holds: Int = (
            Asks.FREQUENT * (together >= self.min_count)
            + Asks.LEFT_CERTAIN * (together == rights)
            + Asks.RIGHT_CERTAIN * (together == lefts)
        )
        statuses = _both(left, right)
        return 0 if self.asks[statuses] & ~holds else self.sources[statuses]


@cython.cfunc
def _both(left: Int, right: Int) -> Int:
    return Status.STATUSES * left + right


@cython.cfunc
def _first_status(tokens: Tokens, token: Int) -> Int:
    """Return a token's initial Status. Only flagged characters and content words may merge."""
    status = status_of(tokens, token)
    content: Int = Role.BOUND_MORPHEME | Role.NOUN | Role.VERB | Role.ADJECTIVE
    merges: Flag = (
        status == Status.FLAGGED or tokens.lexicon.roles[tokens.tags[token]] & content != 0
    )
    return status if merges and tokens.joinable(token) else Status.INERT


@cython.cfunc
def _pair(units: Ints, at: Int) -> Int:
    return mix(units[at + Unit.HASH], units[at + Unit.WIDTH + Unit.HASH])


@cython.cfunc
def _next_pair(units: Ints, covered: IntList, item: Int, pairs: IntMap) -> Int:
    """Return a pair's position, and prefetch the count of a later pair."""
    ahead = covered.items[min(item + 8, covered.size - 1)]
    pairs.prefetch(_pair(units, ahead))
    return covered.items[item]


@cython.cfunc
def _merge(tokens: Tokens, units: Ints, size: Int, counts: IntMap) -> Int:
    """Merge the eligible pairs. Return how many units remain."""
    kept: Int = 0
    unit: Int = 0
    waiting: Int = 0
    while unit < size:
        at = Unit.WIDTH * unit
        after = at + Unit.WIDTH
        to = Unit.WIDTH * kept
        count = units[at + Unit.PAIR_COUNT]
        merges: Int = count > waiting and count >= units[after + Unit.PAIR_COUNT]
        waiting = 0 if merges else count
        if merges:
            counts.add(units[at + Unit.HASH], -1)
            counts.add(units[after + Unit.HASH], -1)
            units[to + Unit.FIRST] = first = units[at + Unit.FIRST]
            units[to + Unit.STOP] = stop = units[after + Unit.STOP]
            units[to + Unit.HASH] = tokens.hash(tokens.starts[first], tokens.ends[stop - 1])
            units[to + Unit.STATUS] = Status.MERGED
            units[to + Unit.SOURCE] = units[at + Unit.PAIR_SOURCE]
            counts.add(units[to + Unit.HASH], 1)
        else:
            field: Int
            for field in range(Unit.PAIR_COUNT):
                units[to + field] = units[at + field]
        kept += 1
        unit += 1 + merges
    return kept
