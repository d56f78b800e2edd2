"""A read-only map in a quarter of the memory of `IntMap`, since it keeps only part of each key."""

from __future__ import annotations

import cython

from spacy_uwd.core.native import on_large_pages

if not cython.compiled:
    from spacy_uwd.core.native import Int, Ints, mix, prefetch
    from spacy_uwd.proofreading.constants import VALUE_BITS

_VALUE_MASK = cython.declare(cython.longlong, (1 << 40) - 1)
_CHECK_MASK = cython.declare(cython.longlong, (1 << 22) - 1)
_LOOKAHEAD = cython.declare(cython.longlong, 16)


class CompactMap:
    """Values are positive, and 0 means absent. About one absent key in a million gets a value."""

    def __init__(self, keys: Ints, values: Ints) -> None:
        count: Int = len(keys)
        if len(values) != count:
            raise ValueError("a table has more keys than values, or fewer")
        self.size: Int = 3 * count // 2 + 1
        self.slots: Ints = on_large_pages(self.size, "q").data
        for item in range(count):
            self.prefetch(keys[min(item + _LOOKAHEAD, count - 1)])
            hashed: Int = mix(keys[item], 0)
            at = self._home(hashed)
            while self.slots[at]:
                at = at + 1 if at + 1 < self.size else 0
            self.slots[at] = _check(hashed) << VALUE_BITS | values[item] & _VALUE_MASK

    def get(self, key: Int) -> Int:
        hashed: Int = mix(key, 0)
        at, check = self._home(hashed), _check(hashed)
        while self.slots[at]:
            if self.slots[at] >> VALUE_BITS == check:
                return self.slots[at] & _VALUE_MASK
            at = at + 1 if at + 1 < self.size else 0
        return 0

    def prefetch(self, key: Int) -> Int:
        """Start loading a key's slot into the cache."""
        if cython.compiled:
            prefetch(cython.address(self.slots[self._home(mix(key, 0))]))
        return 0

    def _home(self, hashed: Int) -> Int:
        """Return the first slot to try: the hash's top 30 bits, scaled to the table's size."""
        return (hashed >> 32) * self.size >> 30


def _check(hashed: Int) -> Int:
    return (hashed ^ hashed >> 22) >> 8 & _CHECK_MASK
