"""Joining the rows of a Doc's attribute table, for the merger."""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

from spacy_uwd.core.native import Array
from spacy_uwd.pipeline.analyses import Surface

if not cython.compiled:
    from spacy_uwd.core.buffers import ints, packed
    from spacy_uwd.core.native import Int, Ints, Packed

# The table's first columns. A joined token starts afresh in those from NORM to MORPH.
TAG, POS, NORM, LEMMA, MORPH, SENT_START = range(6)
_NORM = cython.declare(cython.longlong, NORM)
_MORPH = cython.declare(cython.longlong, MORPH)
_SENT_START = cython.declare(cython.longlong, SENT_START)


def used_columns(table: Ints, width: Int) -> set[int]:
    """Those in which some token has a value. That the first opens a sentence goes unsaid."""
    filled: Ints = ints(width)
    for row in range(len(table) // width):
        for column in range(width):
            filled[column] |= table[row * width + column] - (row == 0 and column == _SENT_START)
    return {column for column in range(width) if filled[column]}


class Joining:
    """Each word's tokens become one. `table` is overwritten with the new tokens' rows."""

    def __init__(
        self, doc: Any, surface: Surface, table: Ints, width: Int, words: Any, tags: Any
    ) -> None:
        """`tags` gives spaCy's numbers for a tag and its Universal POS."""
        # For each word, the range of its old tokens, and its new token.
        self.ranges: list[tuple[int, int]] = []
        self.rows: list[int] = []
        self.texts: list[Any] = []
        self.spaces: list[bool] = []
        offsets: Ints = surface.offsets
        size: Int = len(offsets)
        joints: Packed = packed(size)
        kept: Int = 0
        for word in words:
            start: Int = word[1]
            end: Int = word[2]
            first: Int = kept
            while first < size and offsets[first] < start:
                first += 1
            stop: Int = first
            while stop < size and offsets[stop] < end:
                stop += 1
            if stop == first:
                continue
            self._keep(surface, table, width, kept, first + 1)
            row: Int = len(self.texts) - 1
            for piece in range(first + 1, stop):
                joints[piece - row - 1] = offsets[piece]
            self.spaces[row] = space = surface.spaces[stop - 1]
            whole = stop < size and offsets[first] == start and offsets[stop] == end + space
            # Another component may have moved the tokens' edges since the word was found.
            self.texts[row] = word[0] if whole else doc[first:stop].text
            for column in range(_NORM, _MORPH + 1):
                table[row * width + column] = 0
            if word[4]:
                table[row * width], pos = tags(word[4])
                table[row * width + 1] = pos or table[row * width + 1]
            self.ranges.append((first, stop))
            self.rows.append(row)
            kept = stop
        self._keep(surface, table, width, kept, size)
        self.joints = bytes(joints[: size - len(self.texts)])

    def _keep(self, surface: Any, table: Ints, width: Int, first: Int, stop: Int) -> Int:
        shift: Int = (first - len(self.texts)) * width
        for cell in range(first * width, stop * width):
            table[cell - shift] = table[cell]
        self.texts += surface.texts[first:stop]
        self.spaces += surface.spaces[first:stop]
        return 0

    def new_index(self) -> Array:
        """For each old token, its new number; and then how many new tokens there are."""
        opens = np.ones(len(self.texts) + len(self.joints) // 4 + 1, np.int64)
        for first, stop in self.ranges:
            opens[first + 1 : stop] = 0
        return np.asarray(opens.cumsum() - 1)
