"""Every listed word of a text, and the likeliest path through the known ones."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntMap, hash_codes
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.lexicon.constants import (
        COST_SHIFT,
        GOES_ON,
        MAX_COST,
        MAX_WORD_LENGTH,
        STRAY_COST,
        SlotField,
    )
    from spacy_uwd.lexicon.store import Lexicon, entry_in
    from spacy_uwd.stages.segmentation.constants import EDGE_WIDTH, LOOKAHEAD, EdgeField
    from spacy_uwd.text.constants import Cut
    from spacy_uwd.text.normalized import Text


class Lattice:
    """The edges from `offsets[at]` to `offsets[at + 1]` start at `at`, shortest first."""

    def __init__(self, lexicon: Lexicon, text: Text) -> None:
        size: Int = len(text.codes)
        self.lexicon = lexicon
        self.codes = text.codes
        self.char_types = text.char_types
        self.size = size
        self.offsets = ints(size + 1)
        self.totals = ints(size + 1)
        self.steps = ints(size + 1)

    def within(self, cuts: Ints) -> Lattice:
        """Find the words that respect the cuts. Call this first."""
        lexicon: Lexicon = self.lexicon
        codes: Ints = self.codes
        size = self.size
        self.cuts = cuts
        edges: Ints = ints(EDGE_WIDTH * (2 * size + MAX_WORD_LENGTH))
        used: Int = 0
        keys: Ints = self._short_keys()
        short_slots: Ints = lexicon.find_slots(keys)
        for start in range(min(LOOKAHEAD, size)):
            self._prefetch(start, keys, short_slots)
        for start in range(size):
            self._prefetch(start + LOOKAHEAD, keys, short_slots)
            if used + EDGE_WIDTH * MAX_WORD_LENGTH > len(edges):
                grown: Ints = ints(2 * len(edges))
                grown[:used] = edges[:used]
                edges = grown
            key: Int = 0
            end: Int = start
            goes_on: Flag = cuts[start] != Cut.NEVER
            while goes_on:
                key = mix(key, codes[end])
                slot = short_slots[start + end] if end < start + 2 else lexicon.slot(key)
                end += 1
                summary = lexicon.slots[slot + SlotField.SUMMARY]
                edges[used + EdgeField.STOP] = end
                edges[used + EdgeField.SUMMARY] = summary
                edges[used + EdgeField.LIST_ENTRIES] = list_entries = lexicon.slots[
                    slot + SlotField.LIST_ENTRIES
                ]
                edges[used + EdgeField.COST] = (summary >> COST_SHIFT) & MAX_COST
                # Always write the edge, and keep it by arithmetic: a branch would be mispredicted.
                used += EDGE_WIDTH * (cuts[end] != Cut.NEVER) * (list_entries != 0)
                goes_on = (
                    summary & GOES_ON != 0
                    and cuts[end] != Cut.MUST
                    and end - start < MAX_WORD_LENGTH
                )
            self.offsets[start + 1] = used // EDGE_WIDTH
        self.edges = edges
        return self

    def _short_keys(self) -> Ints:
        """Return two hashes for each place: of its character, and of the pair that starts there."""
        keys: Ints = ints(2 * self.size)
        for at in range(self.size):
            keys[2 * at] = key = mix(0, self.codes[at])
            if at + 1 < self.size and self.cuts[at + 1] != Cut.MUST:
                keys[2 * at + 1] = mix(key, self.codes[at + 1])
        return keys

    def _prefetch(self, start: Int, keys: Ints, slots: Ints) -> Int:
        """Prefetch the slot of three characters, if some word starts with the first two."""
        if start + 2 < self.size:
            goes_on = self.lexicon.slots[slots[2 * start + 1] + SlotField.SUMMARY] & GOES_ON
            # Arithmetic, since a branch here would be mispredicted.
            self.lexicon.prefetch(goes_on * mix(keys[2 * start + 1], self.codes[start + 2]))
        return 0

    def end_of(self, edge: Int) -> Int:
        return self.edges[EDGE_WIDTH * edge + EdgeField.STOP]

    def entry_of(self, edge: Int) -> Int:
        return entry_in(self.edges[EDGE_WIDTH * edge + EdgeField.SUMMARY])

    def cost_of(self, edge: Int) -> Int:
        """Return the edge's cost, or 0 for a word that is listed but not known."""
        return self.edges[EDGE_WIDTH * edge + EdgeField.COST]

    def is_known(self, start: Int, end: Int) -> Flag:
        for edge in range(self.offsets[start], self.offsets[start + 1]):
            if self.end_of(edge) == end:
                return self.cost_of(edge) != 0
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
            best = self.totals[following] + STRAY_COST
            step: Int = following
            for edge in range(self.offsets[at], self.offsets[at + 1]):
                stop = self.end_of(edge)
                cost = self.cost_of(edge)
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
