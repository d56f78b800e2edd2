"""Every listed word of a text, and the likeliest path through the known ones."""

from __future__ import annotations

import cython

from spacy_uwd.lexicon import store

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntList, IntMap, hash_codes
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.lexicon.store import Lexicon, cost_in, entry_in
    from spacy_uwd.text.constants import Cut
    from spacy_uwd.text.folded import Text

_MAX_LENGTH = cython.declare(cython.longlong, store.MAX_WORD_LENGTH)
# What a character or an atom costs where it is no word: more than the rarest word.
STRAY_COST = 18 * store.COST_UNIT
_STRAY_COST = cython.declare(cython.longlong, STRAY_COST)


class Lattice:
    """The edges from `offsets[at]` to `offsets[at + 1]` start at `at`, shortest first.

    An edge is four numbers: its end, and its word's summary, facts and cost.
    """

    def __init__(self, lexicon: Lexicon, text: Text, cuts: Ints) -> None:
        codes: Ints = text.codes
        size: Int = len(codes)
        self.lexicon = lexicon
        self.codes = codes
        self.kinds = text.kinds
        self.cuts = cuts
        self.size = size
        block: Ints = ints(3 * size + 3)
        self.offsets = block[: size + 1]
        self.totals = block[size + 1 : 2 * size + 2]
        self.steps = block[2 * size + 2 :]
        edges = IntList(8 * size + 8)
        for start in range(size):
            if start + 12 < size:
                ahead = mix(mix(0, codes[start + 10]), codes[start + 11])
                lexicon.expect(mix(0, codes[start + 10]))
                lexicon.expect(ahead)
                lexicon.expect(mix(ahead, codes[start + 12]))
            key: Int = 0
            end: Int = start
            goes_on: Flag = cuts[start] != Cut.NEVER
            while goes_on:
                key = mix(key, codes[end])
                end += 1
                slot = lexicon.slot(key)
                summary = lexicon.slots[slot]
                if cuts[end] != Cut.NEVER and lexicon.slots[slot + 1]:
                    edges.append(end)
                    edges.append(summary)
                    edges.append(lexicon.slots[slot + 1])
                    edges.append(cost_in(summary))
                goes_on = summary & 1 != 0 and cuts[end] != Cut.MUST and end - start < _MAX_LENGTH
            self.offsets[start + 1] = edges.size >> 2
        self.edges = edges.items

    def end_of(self, edge: Int) -> Int:
        return self.edges[4 * edge]

    def entry_of(self, edge: Int) -> Int:
        return entry_in(self.edges[4 * edge + 1])

    def cost_of(self, edge: Int) -> Int:
        """0 for a word that is listed but not known."""
        return self.edges[4 * edge + 3]

    def is_known(self, start: Int, end: Int) -> Flag:
        for edge in range(self.offsets[start], self.offsets[start + 1]):
            if self.edges[4 * edge] == end:
                return self.edges[4 * edge + 3] != 0
        return False

    def cut_cheapest(self, start: Int, end: Int, bounds: Ints, blocked: IntMap | None) -> Int:
        """Set `bounds` to 1 where the likeliest known words of a range start."""
        self.find_cheapest(start, end, blocked)
        while start < end:
            bounds[start] = 1
            start = self.steps[start]
        bounds[end] = 1
        return 0

    def find_cheapest(self, start: Int, end: Int, blocked: IntMap | None) -> Int:
        """Set `steps` to the end of the first word on the best path from each place."""
        self.totals[end] = 0
        following: Int = end
        for at in range(end - 1, start - 1, -1):
            if self.cuts[at] == Cut.NEVER:
                continue
            best = self.totals[following] + _STRAY_COST
            step: Int = following
            for edge in range(self.offsets[at], self.offsets[at + 1]):
                stop = self.edges[4 * edge]
                cost = self.edges[4 * edge + 3]
                better: Flag = cost != 0 and stop <= end and cost + self.totals[stop] <= best
                if better and (
                    blocked is None or not blocked.get(hash_codes(self.codes, at, stop), 0)
                ):
                    best = cost + self.totals[stop]
                    step = stop
            self.totals[at] = best
            self.steps[at] = step
            following = at
        return 0
