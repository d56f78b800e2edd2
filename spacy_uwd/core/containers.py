"""Hashes, a list and a map of integers, for the hot loops."""

from __future__ import annotations

import cython

from spacy_uwd.core.native import array, on_large_pages

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.constants import HASH_BITS, MAP_WIDTH, MapField
    from spacy_uwd.core.native import Int, Ints, mix, prefetch

_SPREAD = 0x1E3779B97F4A7C15
_HASH_MASK = 0x3FFFFFFFFFFFFFFF
_MIN_SLOT_BITS = 4
_LOOKAHEAD = 16
# From this many slots on, a table goes on large pages.
_LARGE_TABLE = 1 << 14


def hash_codes(codes: Ints, start: Int, end: Int) -> Int:
    value: Int = 0
    for at in range(start, end):
        value = mix(value, codes[at])
    return value


def hash_text(text: str) -> int:
    """Return what `hash_codes` gives for the code points of `text`."""
    value: Int = 0
    for character in text:
        value = mix(value, ord(character))
    return value


class IntList:
    """A growing list of integers. Only the first `size` of `items` are in use."""

    def __init__(self, capacity: Int = 64) -> None:
        self.items = ints(max(capacity, 1))
        self.size = 0

    def append(self, value: Int) -> Int:
        """Return the value's index."""
        if self.size == len(self.items):
            self._grow()
        self.items[self.size] = value
        self.size += 1
        return self.size - 1

    def _grow(self) -> Int:
        grown: Ints = ints(2 * self.size)
        grown[: self.size] = self.items
        self.items = grown
        return 0

    def view(self) -> Ints:
        return memoryview(self.items[: self.size])


class IntMap:
    """A hash table with open addressing, for keys from 0 to 2**62."""

    def __init__(self, capacity: Int = 32) -> None:
        self._allocate(capacity)

    def _allocate(self, capacity: Int) -> Int:
        slot_count: Int = 1 << _MIN_SLOT_BITS
        self.shift = HASH_BITS - _MIN_SLOT_BITS
        while slot_count < 2 * capacity:
            slot_count *= 2
            self.shift -= 1
        length = MAP_WIDTH * slot_count
        is_large = slot_count >= _LARGE_TABLE
        self.slots = on_large_pages(length, "q").data if is_large else ints(length)
        self.mask = length - 1
        self.size = 0
        return 0

    def _home(self, key: Int) -> Int:
        return MAP_WIDTH * (((key * _SPREAD) & _HASH_MASK) >> self.shift)

    def _slot(self, key: Int) -> Int:
        at = self._home(key)
        while self.slots[at + MapField.KEY] != 0 and self.slots[at + MapField.KEY] != key + 1:
            at = (at + MAP_WIDTH) & self.mask
        return at

    def get(self, key: Int, default: Int) -> Int:
        at = self._slot(key)
        return self.slots[at + MapField.VALUE] if self.slots[at + MapField.KEY] else default

    def prefetch(self, key: Int) -> Int:
        """Start loading a key's slot into the cache."""
        if cython.compiled:
            prefetch(cython.address(self.slots[self._home(key)]))
        return 0

    def put(self, key: Int, value: Int) -> Int:
        at = self._claim(key)
        self.slots[at + MapField.VALUE] = value
        return value

    def add(self, key: Int, amount: Int) -> Int:
        """Return the new total."""
        at = self._claim(key)
        self.slots[at + MapField.VALUE] += amount
        return self.slots[at + MapField.VALUE]

    def _claim(self, key: Int) -> Int:
        at = self._slot(key)
        if self.slots[at + MapField.KEY] == 0:
            # Grow when half full.
            if 2 * MAP_WIDTH * self.size > self.mask:
                self._grow()
                at = self._slot(key)
            self.slots[at + MapField.KEY] = key + 1
            self.size += 1
        return at

    def _grow(self) -> Int:
        old: Ints = self.slots
        self._allocate(2 * self.size)
        for slot in range(len(old) // MAP_WIDTH):
            at = MAP_WIDTH * slot
            if old[at + MapField.KEY]:
                self.put(old[at + MapField.KEY] - 1, old[at + MapField.VALUE])
        return 0

    def columns(self) -> dict[str, memoryview]:
        """Return the sorted keys and their values, as the arguments of `int_map`."""
        keys, values = array(self.slots, MAP_WIDTH).T
        used = keys.nonzero()[0]
        used = used[keys[used].argsort()]
        return {"keys": (keys[used] - 1).data, "values": values[used].data}


def int_map(keys: Ints, values: Ints) -> IntMap:
    if len(keys) != len(values):
        raise ValueError("a table has more keys than values, or fewer")
    table = IntMap(len(keys))
    for at in range(len(keys)):
        table.prefetch(keys[min(at + _LOOKAHEAD, len(keys) - 1)])
        table.put(keys[at], values[at])
    return table
