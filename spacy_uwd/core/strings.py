"""Finding many short strings, or any of many characters, in one pass."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.constants import (
        CACHED_STRINGS,
        FILTER_SLOTS,
        OCCURRENCE_WIDTH,
        OPENING_ROWS,
        SCAN_LOOKAHEAD,
    )
    from spacy_uwd.core.containers import IntList, IntMap, hash_codes
    from spacy_uwd.core.native import Flag, Int, Ints, Octets, mix

_EMPTY: IntMap = IntMap(0)


class CharacterFilter:
    """A quick test that a text has none of some characters. It is far faster than a regex."""

    def __init__(self, characters: str) -> None:
        # Characters with the same low bits share a slot, so there are a few false positives.
        # A slot is one bit, so that the table stays in the fastest cache.
        self.places: Octets = memoryview(bytearray(FILTER_SLOTS // 8))
        for character in characters:
            slot: Int = ord(character) & (FILTER_SLOTS - 1)
            self.places[slot >> 3] |= 1 << (slot & 7)

    def may_match(self, text: str) -> Flag:
        caught: Int = 0
        for character in text:
            slot: Int = ord(character) & (FILTER_SLOTS - 1)
            caught |= self.places[slot >> 3] >> (slot & 7)
        return caught & 1 != 0


class StringSet:
    """Strings of 2 to 60 codes, numbered as they are added."""

    def __init__(self) -> None:
        # For the hash of two codes: a bit for the length of each string that starts with them.
        self.lengths_by_opening = self.ids = _EMPTY
        # For the low bits of a first code: a bit for the low bits of each second code.
        self.openings = ints(OPENING_ROWS)

    def add(self, codes: Ints, start: Int, end: Int) -> Int:
        # Most short texts add nothing, and need no tables.
        if not self.ids.size:
            self.lengths_by_opening = IntMap(32)
            self.ids = IntMap(32)
        key = hash_codes(codes, start, end)
        number = self.ids.get(key, -1)
        if number < 0:
            opening = mix(mix(0, codes[start]), codes[start + 1])
            one: Int = 1
            self.openings[codes[start] & (OPENING_ROWS - 1)] |= one << _bit_of(codes[start + 1])
            lengths = self.lengths_by_opening.get(opening, 0) | (one << (end - start))
            self.lengths_by_opening.put(opening, lengths)
            number = self.ids.put(key, self.ids.size)
        return number

    def scan(self, codes: Ints) -> IntList:
        """Return the fields of each `Occurrence`, in order of start."""
        found = IntList(2 * self.ids.size * OCCURRENCE_WIDTH)
        size = len(codes)
        is_large: Flag = self.ids.size > CACHED_STRINGS
        for start in range(size - 1 if self.ids.size else 0):
            if is_large and start + SCAN_LOOKAHEAD + 2 < size:
                self._prefetch(codes, start + SCAN_LOOKAHEAD)
            seconds = self.openings[codes[start] & (OPENING_ROWS - 1)]
            if not seconds >> _bit_of(codes[start + 1]) & 1:
                continue
            key = mix(mix(0, codes[start]), codes[start + 1])
            lengths = self.lengths_by_opening.get(key, 0) >> 2
            end: Int = start + 2
            while lengths:
                number = self.ids.get(key, -1) if lengths & 1 else -1
                if number >= 0:
                    found.append(number)
                    found.append(start)
                    found.append(end)
                if end == size:
                    break
                key = mix(key, codes[end])
                end += 1
                lengths >>= 1
        return found

    def _prefetch(self, codes: Ints, start: Int) -> Int:
        """Prefetch the slots of the two shortest strings that start here."""
        key = mix(mix(0, codes[start]), codes[start + 1])
        self.lengths_by_opening.prefetch(key)
        self.ids.prefetch(key)
        return self.ids.prefetch(mix(key, codes[start + 2]))


@cython.cfunc
def _bit_of(code: Int) -> Int:
    return code & 31
