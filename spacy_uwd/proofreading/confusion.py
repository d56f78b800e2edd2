"""The confusion set: which characters people write for which, and how often."""

from __future__ import annotations

import cython

from spacy_uwd.core.storage import State, require_offsets, require_table

if not cython.compiled:
    from spacy_uwd.core.native import Int, Ints, Packed
    from spacy_uwd.proofreading.constants import (
        COMMON,
        LETTER_BITS,
        LETTERS,
        UNLISTED_CONFUSION,
        TypoFeature,
    )
    from spacy_uwd.proofreading.table import CompactMap


def confusion_key(before: Int, written: Int, meant: Int, after: Int) -> Int:
    """Return the key of a confusion in its context. Pass 0 for a neighbour to ignore it."""
    return ((before << LETTER_BITS | written) << LETTER_BITS | meant) << LETTER_BITS | after


class ConfusionSet:
    """For each written letter, the letters that may have been meant, and the cost of each.

    `offsets` says where a letter's items start in `meant` and `costs`.
    """

    def __init__(self, state: State) -> None:
        self.offsets: Packed = state["offsets"]
        self.meant: Packed = state["meant"]
        self.costs: Packed = state["costs"]
        self.wrong_rates: Packed = state["wrong_rates"]
        self.missed_rates: Packed = state["missed_rates"]
        self.seen = CompactMap(state["seen"], state["seen_counts"])
        require_offsets(state["offsets"], LETTERS, len(self.meant))
        require_table(state["meant"], len(self.costs), 0, COMMON - 1)
        for rates in ("wrong_rates", "missed_rates"):
            require_table(state[rates], LETTERS, 0, 1000)

    def cost(self, written: Int, meant: Int) -> Int:
        for item in range(self.offsets[written], self.offsets[written + 1]):
            if self.meant[item] == meant:
                return self.costs[item]
        return UNLISTED_CONFUSION

    def seen_in_context(self, letters: Ints, at: Int, meant: Int) -> Int:
        """Return how often this typo was seen with the same left or right neighbour."""
        after_left = self.seen.get(confusion_key(letters[at - 1], letters[at], meant, 0))
        return max(after_left, self.seen.get(confusion_key(0, letters[at], meant, letters[at + 1])))

    def describe(self, letters: Ints, at: Int, meant: Int, cells: Ints, row: Int) -> Int:
        written = letters[at]
        cells[row + TypoFeature.SEEN] = self.seen.get(confusion_key(0, written, meant, 0))
        cells[row + TypoFeature.SEEN_IN_CONTEXT] = self.seen_in_context(letters, at, meant)
        cells[row + TypoFeature.WRITTEN_WRONG_RATE] = self.wrong_rates[written]
        cells[row + TypoFeature.MEANT_MISSED_RATE] = self.missed_rates[meant]
        return 0
