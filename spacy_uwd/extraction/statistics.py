"""The iterated statistical rules: two from Chen and Ma (2002), twelve from Ma and Chen (2003).

Counts are within the document. In each round a pair merges unless an eligible pair that
overlaps it is more frequent, which keeps the papers' order in linear time.
"""

from __future__ import annotations

import cython

from spacy_uwd.core.native import as_ints
from spacy_uwd.extraction.proposals import FIRST_STATISTICAL
from spacy_uwd.lexicon.tagsets import role_bits

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.extraction.proposals import Proposals
    from spacy_uwd.segmentation.tokens import Tokens

# A unit is a flagged character (?), an unflagged one (s), a longer word (p), a merge (U),
# or something that never merges.
_STATES = "?spU-"
_FLAGGED = cython.declare(cython.longlong, 0)
_MERGED = cython.declare(cython.longlong, 3)
_INERT = cython.declare(cython.longlong, 4)
# What a rule asks: a frequent pair; P(left given right) = 1; P(right given left) = 1.
_FREQUENT = cython.declare(cython.longlong, 1)
_LEFT_CERTAIN = cython.declare(cython.longlong, 2)
_RIGHT_CERTAIN = cython.declare(cython.longlong, 4)
_RULES = {
    **{"??": 0, "UU": 6, "?p": 3, "?s": 1, "p?": 5, "s?": 1},
    **{"?U": 2, "sU": 3, "pU": 7, "U?": 4, "Us": 5, "Up": 7},
}
_FIRST_SOURCE = cython.declare(cython.longlong, FIRST_STATISTICAL)
_R1 = cython.declare(cython.longlong, FIRST_STATISTICAL + 12)
_CONTENT = cython.declare(cython.longlong, role_bits(["bound", "noun", "verb", "adjective"]))
_MAX_LENGTH = cython.declare(cython.longlong, 8)
_MAX_ROUNDS = cython.declare(cython.longlong, 8)
# A unit is its first token, stop, hash, state and source; then the count and the source
# of the pair that it begins, if that pair is eligible.
_WIDTH = cython.declare(cython.longlong, 7)


@cython.final
@cython.cclass
class StatisticalRules:
    least_count: Int
    # By left and right state: 8 * (the rule's number + 1) + what it asks; 0 for no rule.
    table: Ints

    def __init__(self, least_count: Int) -> None:
        self.least_count = least_count
        rules = {pair: 8 * (at + 1) + asks for at, (pair, asks) in enumerate(_RULES.items())}
        self.table = as_ints([rules.get(left + right, 0) for left in _STATES for right in _STATES])

    def propose(self, tokens: Tokens, found: Proposals) -> None:
        units: Ints = ints(_WIDTH * (tokens.size + 1))
        covered = IntList(tokens.size)
        counts = IntMap(min(tokens.size, 1 << 14))
        for token in range(tokens.size):
            content = tokens.lexicon.roles[tokens.tags[token]] & _CONTENT
            state = 2 if tokens.length(token) > 1 else _FLAGGED if tokens.flags[token] else 1
            at = _WIDTH * token
            units[at] = token
            units[at + 1] = token + 1
            units[at + 2] = tokens.hashes[token]
            counts.add(units[at + 2], 1)
            units[at + 3] = state if tokens.joinable(token) and (content or not state) else _INERT
        size = tokens.size
        for _ in range(_MAX_ROUNDS):
            self._find_eligible(tokens, units, size, covered, counts)
            remaining = _merge(tokens, units, size, counts)
            if remaining == size:
                break
            size = remaining
        for unit in range(size):
            at = _WIDTH * unit
            if units[at + 3] == _MERGED:
                found.add(units[at], units[at + 1], units[at + 4])

    @cython.cfunc
    def _find_eligible(
        self, tokens: Tokens, units: Ints, size: Int, covered: IntList, counts: IntMap
    ) -> Int:
        """`counts` has the units. Only the pairs that some rule covers are counted."""
        covered.size = 0
        for unit in range(size):
            at = _WIDTH * unit
            units[at + 5] = units[at + 6] = 0
            if unit + 1 < size and self.table[5 * units[at + 3] + units[at + _WIDTH + 3]]:
                length = tokens.ends[units[at + _WIDTH + 1] - 1] - tokens.starts[units[at]]
                if length <= _MAX_LENGTH and tokens.continues(units[at + 1]):
                    covered.append(at)
        pairs = IntMap(covered.size)
        for item in range(covered.size):
            pairs.add(_pair(units, _next_pair(units, covered, item, pairs)), 1)
        for item in range(covered.size):
            at = _next_pair(units, covered, item, pairs)
            together = pairs.get(_pair(units, at), 0)
            lefts = counts.get(units[at + 2], 0)
            rights = counts.get(units[at + _WIDTH + 2], 0)
            source = self._rule(units[at + 3], units[at + _WIDTH + 3], together, lefts, rights)
            units[at + 5] = together if source else 0
            units[at + 6] = source
        return 0

    @cython.cfunc
    def _rule(self, left: Int, right: Int, together: Int, lefts: Int, rights: Int) -> Int:
        """The source of the first rule that a pair satisfies, or 0."""
        left_likely: Flag = 5 * together >= 4 * rights
        right_likely: Flag = 5 * together >= 4 * lefts
        if left == _FLAGGED and right == _FLAGGED:
            if (left_likely and right_likely) or (together >= 2 and (left_likely or right_likely)):
                return _R1 + 1
        elif left == _FLAGGED and right != _MERGED and together >= 2:  # noqa: SIM102
            if left_likely and right_likely:
                return _R1
        rule = self.table[5 * left + right]
        holds: Int = (
            _FREQUENT * (together >= self.least_count)
            + _LEFT_CERTAIN * (together == rights)
            + _RIGHT_CERTAIN * (together == lefts)
        )
        return _FIRST_SOURCE + (rule >> 3) - 1 if rule & 7 & ~holds == 0 else 0


@cython.cfunc
def _pair(units: Ints, at: Int) -> Int:
    return mix(units[at + 2], units[at + _WIDTH + 2])


@cython.cfunc
def _next_pair(units: Ints, covered: IntList, item: Int, pairs: IntMap) -> Int:
    """Also start loading a later pair's count, since a long text's do not fit in the cache."""
    ahead = covered.items[min(item + 8, covered.size - 1)]
    pairs.expect(_pair(units, ahead))
    return covered.items[item]


@cython.cfunc
def _merge(tokens: Tokens, units: Ints, size: Int, counts: IntMap) -> Int:
    """Return how many units remain."""
    kept: Int = 0
    unit: Int = 0
    waiting: Int = 0
    while unit < size:
        at = _WIDTH * unit
        count = units[at + 5]
        merges: Int = count > waiting and count >= units[at + _WIDTH + 5]
        waiting = 0 if merges else count
        to = _WIDTH * kept
        units[to] = units[at]
        if merges:
            counts.add(units[at + 2], -1)
            counts.add(units[at + _WIDTH + 2], -1)
            units[to + 1] = stop = units[at + _WIDTH + 1]
            units[to + 2] = tokens.hash(tokens.starts[units[at]], tokens.ends[stop - 1])
            counts.add(units[to + 2], 1)
            units[to + 3] = _MERGED
            units[to + 4] = units[at + 6]
        else:
            for field in range(1, 5):
                units[to + field] = units[at + field]
        kept += 1
        unit += 1 + merges
    return kept
