"""Hashes, a list and a map of integers, for the hot loops."""

from __future__ import annotations

import cython

from spacy_uwd.core.native import array, on_large_pages

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.native import Int, Ints, mix, prefetch

_SPREAD = cython.declare(cython.ulonglong, 0x1E3779B97F4A7C15)
_BITS_62 = cython.declare(cython.ulonglong, 0x3FFFFFFFFFFFFFFF)


def hash_codes(codes: Ints, start: Int, end: Int) -> Int:
    value: Int = 0
    for at in range(start, end):
        value = mix(value, codes[at])
    return value


def hash_text(text: str) -> int:
    """What `hash_codes` gives for the code points of `text`."""
    value: Int = 0
    for character in text:
        value = mix(value, ord(character))
    return value


class IntList:
    """Only the first `size` of `items` are in use."""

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
    """Open addressing over keys from 0 to 2**62."""

    def __init__(self, capacity: Int = 32) -> None:
        self._allocate(capacity)

    def _allocate(self, capacity: Int) -> Int:
        slot_count: Int = 16
        self.shift = 58
        while slot_count < 2 * capacity:
            slot_count *= 2
            self.shift -= 1
        # A slot is a key plus one, so that zero marks it free, and then a value.
        is_large = slot_count >= 1 << 14
        self.slots = on_large_pages(2 * slot_count, "q").data if is_large else ints(2 * slot_count)
        self.mask = 2 * slot_count - 1
        self.size = 0
        return 0

    def _home(self, key: Int) -> Int:
        return 2 * (((key * _SPREAD) & _BITS_62) >> self.shift)

    def _slot(self, key: Int) -> Int:
        at = self._home(key)
        while self.slots[at] != 0 and self.slots[at] != key + 1:
            at = (at + 2) & self.mask
        return at

    def get(self, key: Int, default: Int) -> Int:
        at = self._slot(key)
        return self.slots[at + 1] if self.slots[at] else default

    def expect(self, key: Int) -> Int:
        """Start loading a key's slot into the cache."""
        if cython.compiled:
            prefetch(cython.address(self.slots[self._home(key)]))
        return 0

    def put(self, key: Int, value: Int) -> Int:
        at = self._claim(key)
        self.slots[at + 1] = value
        return value

    def add(self, key: Int, amount: Int) -> Int:
        """Return the new total."""
        at = self._claim(key)
        self.slots[at + 1] += amount
        return self.slots[at + 1]

    def _claim(self, key: Int) -> Int:
        at = self._slot(key)
        if self.slots[at] == 0:
            if 4 * self.size > self.mask:
                self._grow()
                at = self._slot(key)
            self.slots[at] = key + 1
            self.size += 1
        return at

    def _grow(self) -> Int:
        old: Ints = self.slots
        self._allocate(2 * self.size)
        for pair in range(len(old) // 2):
            if old[2 * pair]:
                self.put(old[2 * pair] - 1, old[2 * pair + 1])
        return 0

    def columns(self) -> dict[str, memoryview]:
        """The keys in order and their values: the arguments of `int_map`."""
        pairs = array(self.slots, 2)
        pairs = pairs[pairs[:, 0] != 0]
        pairs = pairs[pairs[:, 0].argsort()]
        return {"keys": (pairs[:, 0] - 1).data, "values": pairs[:, 1].copy().data}


def int_map(keys: Ints, values: Ints) -> IntMap:
    if len(keys) != len(values):
        raise ValueError("a table has more keys than values, or fewer")
    table = IntMap(len(keys))
    for at in range(len(keys)):
        table.put(keys[at], values[at])
    return table
