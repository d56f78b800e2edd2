"""The cheapest segmentation of a text into listed words, and how a correction changes it."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.proofreading.constants import (
        CLASS_SHIFT,
        COST_BITS,
        HEADWORD_SHIFT,
        MARGIN,
        TAIWAN_SHIFT,
        UNLISTED_COST,
        WORD_LENGTH_CAP,
        WordFeature,
    )
    from spacy_uwd.proofreading.language_model import key_of
    from spacy_uwd.proofreading.table import CompactMap

_NEVER = cython.declare(cython.longlong, 1 << 40)


def mainland_cost(word: Int) -> Int:
    return word & ((1 << COST_BITS) - 1)


def _taiwan_cost(word: Int) -> Int:
    return word >> TAIWAN_SHIFT & ((1 << COST_BITS) - 1)


class Paths:
    """For each offset: the best cost up to it and from it, and the words that meet there."""

    def __init__(self, words: CompactMap, letters: Ints, is_traditional: Flag) -> None:
        size: Int = len(letters)
        self.words = words
        self.letters = letters
        self.is_traditional = is_traditional
        self.first: Int = MARGIN
        self.stop: Int = size - MARGIN
        self.up_to: Ints = ints(size)
        self.cost_to_end: Ints = ints(size)
        self.ending: Ints = ints(size)
        self.starting: Ints = ints(size)
        # The word of each length from each start.
        self.found: Ints = ints(WORD_LENGTH_CAP * size)
        for start in range(self.first, self.stop):
            for end in range(start + 1, start + WORD_LENGTH_CAP + 1):
                words.prefetch(key_of(letters, start, end))
        for start in range(self.stop - 1, self.first - 1, -1):
            self.cost_to_end[start] = _NEVER
            for length in range(1, min(WORD_LENGTH_CAP, self.stop - start) + 1):
                word = words.get(key_of(letters, start, start + length))
                self.found[WORD_LENGTH_CAP * start + length - 1] = word
                cost = self._cost(word, length) + self.cost_to_end[start + length]
                if cost < self.cost_to_end[start]:
                    self.cost_to_end[start], self.starting[start] = cost, length
        for end in range(self.first + 1, self.stop + 1):
            self.up_to[end] = _NEVER
            for length in range(1, min(WORD_LENGTH_CAP, end - self.first) + 1):
                cost = self._cost(self._word(end - length, length), length)
                if cost + self.up_to[end - length] < self.up_to[end]:
                    self.up_to[end], self.ending[end] = cost + self.up_to[end - length], length

    def prefetch(self, at: Int) -> Int:
        """Start loading what `write_features` reads into the cache."""
        for start in range(at - WORD_LENGTH_CAP + 1, at + 1):
            for end in range(at + 1, start + WORD_LENGTH_CAP + 1):
                self.words.prefetch(key_of(self.letters, start, end))
        return 0

    def write_features(self, at: Int, cells: Ints, row: Int) -> Int:
        """Write the words' part of a `WordFeature`, for the letter that now stands at a place."""
        best_cost: Int = _NEVER
        best: Int = 0
        first, stop = at, at + 1
        for start in range(max(at - WORD_LENGTH_CAP + 1, self.first), at + 1):
            for end in range(at + 1, min(start + WORD_LENGTH_CAP, self.stop) + 1):
                word = self.words.get(key_of(self.letters, start, end))
                cost = self.up_to[start] + self._cost(word, end - start) + self.cost_to_end[end]
                if cost < best_cost:
                    best_cost, best, first, stop = cost, word, start, end
        before, after = self.ending[first], self.starting[stop]
        cells[row + WordFeature.PATH] = best_cost - self.cost_to_end[self.first]
        cells[row + WordFeature.WORD_LENGTH] = stop - first
        cells[row + WordFeature.WORD_OFFSET] = at - first
        cells[row + WordFeature.WORD_COST] = self._cost(best, 1)
        cells[row + WordFeature.WORD_IS_HEADWORD] = best >> HEADWORD_SHIFT & 1
        cells[row + WordFeature.WORD_CLASS] = best >> CLASS_SHIFT
        lean = _taiwan_cost(best) - mainland_cost(best)
        cells[row + WordFeature.WORD_LEAN] = lean if self.is_traditional else 0
        cells[row + WordFeature.BEFORE_LENGTH] = before
        cells[row + WordFeature.BEFORE_CLASS] = self._word(first - before, before) >> CLASS_SHIFT
        cells[row + WordFeature.AFTER_LENGTH] = after
        cells[row + WordFeature.AFTER_CLASS] = self._word(stop, after) >> CLASS_SHIFT
        return 0

    def _word(self, start: Int, length: Int) -> Int:
        return self.found[WORD_LENGTH_CAP * start + length - 1] if length else 0

    def _cost(self, word: Int, length: Int) -> Int:
        if not word:
            return UNLISTED_COST if length == 1 else _NEVER
        mainland = mainland_cost(word)
        # Traditional text may follow either region's usage.
        return min(mainland, _taiwan_cost(word)) if self.is_traditional else mainland
