"""How alike two characters sound and look."""

from __future__ import annotations

from math import isqrt

import cython

from spacy_uwd.core.native import array, as_ints
from spacy_uwd.core.storage import State, require_table

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.native import Flag, Int, Ints, Packed
    from spacy_uwd.proofreading.constants import (
        ALIKE_SHAPE,
        CANGJIE_BITS,
        CORNER_BITS,
        LETTERS,
        PROPERTY_WIDTH,
        TONE_BITS,
        CharacterProperty,
        Sound,
    )


class Similarity:
    """`properties` has a row for each letter, and `nearness` a `Sound` per pair of syllables."""

    def __init__(self, state: State) -> None:
        self.properties: Packed = state["traits"]
        self.nearness: Packed = state["nearness"]
        self.syllables: Int = isqrt(len(self.nearness))
        require_table(state["nearness"], self.syllables * self.syllables, 0, Sound.SAME)
        require_table(state["traits"], LETTERS * PROPERTY_WIDTH, 0, 1 << 30)
        readings = as_ints(array(state["traits"], PROPERTY_WIDTH)[:, : CharacterProperty.PHONETIC])
        require_table(readings, len(readings), 0, (self.syllables << TONE_BITS) - 1)

    def is_alike(self, one: Int, other: Int) -> Flag:
        return self.sound(one, other) > Sound.UNLIKE or self.shape(one, other) >= ALIKE_SHAPE

    def sound(self, one: Int, other: Int) -> Int:
        closest: Int = Sound.UNLIKE
        for mine in range(CharacterProperty.PHONETIC):
            for theirs in range(CharacterProperty.PHONETIC):
                left, right = self._property(one, mine), self._property(other, theirs)
                if not (left and right):
                    break
                near: Int = self.nearness[
                    (left >> TONE_BITS) * self.syllables + (right >> TONE_BITS)
                ]
                if mine or theirs:
                    near = Sound.SAME_IN_ANOTHER_READING if near > Sound.MERGED else Sound.UNLIKE
                elif left == right:
                    return Sound.SAME
                closest = max(closest, near)
        return closest

    def shape(self, one: Int, other: Int) -> Int:
        """Return 0 to 10, by Cangjie codes, four-corner codes and a shared phonetic component."""
        strokes = _shared_ends(
            self._property(one, CharacterProperty.CANGJIE),
            self._property(other, CharacterProperty.CANGJIE),
        )
        mine, theirs = (
            self._property(one, CharacterProperty.FOUR_CORNERS),
            self._property(other, CharacterProperty.FOUR_CORNERS),
        )
        corners: Int = 0
        for corner in range(4 if mine and theirs else 0):
            corners += not (mine ^ theirs) >> (CORNER_BITS * corner) & ((1 << CORNER_BITS) - 1)
        phonetic = self._property(one, CharacterProperty.PHONETIC)
        has_same_part: Flag = phonetic > 0 and phonetic == self._property(
            other, CharacterProperty.PHONETIC
        )
        return min(strokes + corners + (4 if has_same_part else 0), 10)

    def to_all(self, one: Int, count: Int) -> Ints:
        """Return a letter's sound and shape similarity to each of the first `count` letters."""
        cells: Ints = ints(2 * count)
        for other in range(count):
            cells[2 * other], cells[2 * other + 1] = self.sound(one, other), self.shape(one, other)
        return cells

    def _property(self, letter: Int, field: Int) -> Int:
        return self.properties[letter * PROPERTY_WIDTH + field]


def _shared_ends(one: Int, other: Int) -> Int:
    """Return how much of two codes their common prefix and suffix cover, from 0 to 5."""
    if not (one and other):
        return 0
    mask: Int = (1 << CANGJIE_BITS) - 1
    mine, theirs = _length(one), _length(other)
    tail: Int = 0
    while tail < min(mine, theirs) and not (one ^ other) >> (CANGJIE_BITS * tail) & mask:
        tail += 1
    head: Int = 0
    while head + tail < min(mine, theirs):
        left = one >> (CANGJIE_BITS * (mine - head - 1))
        if left != other >> (CANGJIE_BITS * (theirs - head - 1)):
            break
        head += 1
    return (10 * (head + tail) + 1) // (mine + theirs)


def _length(code: Int) -> Int:
    length: Int = 0
    while code >> (CANGJIE_BITS * length):
        length += 1
    return length
