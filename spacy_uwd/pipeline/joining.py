"""Joining the rows of a Doc's attribute table, for the merger."""

from __future__ import annotations

from typing import Any

import cython

from spacy_uwd.core.native import ints, packed

if not cython.compiled:
    from spacy_uwd.core.native import Int, Ints, Packed

# The table's first columns. A joined token starts afresh in those from NORM to MORPH.
ORTH, SPACE, OFFSET, TAG, POS, NORM, LEMMA, MORPH, SENT_START = range(9)
_SPACE = cython.declare(cython.longlong, SPACE)
_OFFSET = cython.declare(cython.longlong, OFFSET)
_TAG = cython.declare(cython.longlong, TAG)
_NORM = cython.declare(cython.longlong, NORM)
_MORPH = cython.declare(cython.longlong, MORPH)
_SENT_START = cython.declare(cython.longlong, SENT_START)
_BITS_64 = cython.declare(cython.ulonglong, 0xFFFFFFFFFFFFFFFF)


def used_columns(table: Ints, width: Int) -> set[int]:
    """Those in which some token has a value. That the first opens a sentence goes unsaid."""
    filled: Ints = ints(width)
    for row in range(len(table) // width):
        for column in range(width):
            filled[column] |= table[row * width + column] - (row == 0 and column == _SENT_START)
    return {column for column in range(width) if filled[column]}


class Joining:
    """Each word's tokens become one. `table` is overwritten with the new tokens' rows."""

    def __init__(self, doc: Any, table: Ints, width: Int, words: Any, tags: Any) -> None:
        """`tags` gives spaCy's numbers for a tag and its Universal POS."""
        # For each old token, its new number; and then how many new tokens there are.
        self.new_index: list[int] = []
        # For each word, the range of its old tokens.
        self.ranges: list[tuple[int, int]] = []
        # For each new token, spaCy's number for its text; or its text, if it was joined.
        self.texts: list[Any] = []
        self.spaces: list[bool] = []
        size: Int = len(table) // width
        buffer = packed(size)
        joints: Packed = buffer
        token: Int = 0
        for word in words:
            start: Int = word[1]
            end: Int = word[2]
            while token < size and table[token * width + _OFFSET] < start:
                token = self._keep(table, width, token)
            stop: Int = token
            while stop < size and table[stop * width + _OFFSET] < end:
                stop += 1
            if stop == token:
                continue
            space: Int = table[(stop - 1) * width + _SPACE]
            whole: Int = stop < size and table[stop * width + _OFFSET] == end + space
            whole = whole and table[token * width + _OFFSET] == start
            row: Int = len(self.texts)
            for piece in range(token + 1, stop):
                joints[piece - row - 1] = table[piece * width + _OFFSET]
            self._keep(table, width, token)
            self.new_index += [row] * (stop - token - 1)
            self.ranges.append((token, stop))
            # Another component may have moved the tokens' edges since the word was found.
            self.texts[row] = word[0] if whole else doc[token:stop].text
            self.spaces[row] = space != 0
            for column in range(_NORM, _MORPH + 1):
                table[row * width + column] = 0
            if word[4]:
                table[row * width + _TAG], pos = tags(word[4])
                table[row * width + _TAG + 1] = pos or table[row * width + _TAG + 1]
            token = stop
        while token < size:
            token = self._keep(table, width, token)
        self.new_index.append(len(self.texts))
        self.joints = bytes(buffer[: size - len(self.texts)])

    def _keep(self, table: Ints, width: Int, token: Int) -> Int:
        """Return the next token."""
        row: Int = len(self.texts)
        self.new_index.append(row)
        self.texts.append(table[token * width] & _BITS_64)
        self.spaces.append(table[token * width + _SPACE] != 0)
        for column in range(width):
            table[row * width + column] = table[token * width + column]
        return token + 1
