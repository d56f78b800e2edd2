"""Map offsets between a text with some characters removed and the original."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise


class OffsetMap:
    """`text` is `original` without the characters at the sorted offsets in `removed`."""

    def __init__(self, original: str, removed: Sequence[int]) -> None:
        self.original = original
        self.removed = removed
        edges = pairwise([-1, *removed, len(original)])
        self.text = "".join([original[gone + 1 : stop] for gone, stop in edges])
        # For each removed character, the number of kept characters before it.
        self._places = [offset - count for count, offset in enumerate(removed)]

    def span(self, start: int, end: int) -> tuple[int, int]:
        """Map a range of `text` to the original, without removed characters at its edges."""
        first = start + bisect_right(self._places, start)
        return first, max(first, end + bisect_left(self._places, end))

    def span_of(self, start: int, end: int) -> tuple[int, int]:
        """Map a range of the original to `text`."""
        return self.offset_of(start), self.offset_of(end)

    def offset_of(self, original_offset: int) -> int:
        """Map an offset in the original to `text`."""
        return original_offset - bisect_left(self.removed, original_offset)
