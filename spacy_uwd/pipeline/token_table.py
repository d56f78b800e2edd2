"""Laying out the rows of a Doc's attribute table anew, so that each word is one token."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import cython

from spacy_uwd.stages.verification.unknown_word import UnknownWord

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.pipeline.constants import TokenColumn


def used_columns(table: Ints, width: Int) -> list[int]:
    """Return TAG, POS and each later column in which some token has a value."""
    filled: Ints = ints(width)
    for row in range(len(table) // width):
        for column in range(width):
            # That the first token opens a sentence goes unsaid.
            if row or column != TokenColumn.SENT_START:
                filled[column] |= table[row * width + column]
    return [at for at in range(TokenColumn.TAG, width) if at <= TokenColumn.POS or filled[at]]


class TokenTable:
    """Fills `table`, which needs room for two more rows for each word if `cutting`.

    A token that straddles a word's edge is then cut. Or else it goes where it starts; and since no
    row moves down, `table` may be `old`.
    """

    def __init__(
        self,
        doc: Any,
        old: Ints,
        table: Ints,
        width: Int,
        words: Sequence[UnknownWord],
        cutting: Flag,
    ) -> None:
        self.old = old
        self.table = table
        self.width = width
        self.size = 0
        # For each new token, the old one in which it starts.
        self.origins = ints(len(table) // width)
        self.strings = doc.vocab.strings
        # Each word that is a token now, its number, and the range of old tokens that it touches.
        self.placed: list[tuple[UnknownWord, int, range]] = []
        self.merge_offsets: list[int] = []
        count: Int = len(old) // width
        token: Int = 0
        reached: Int = 0
        for word in words:
            start: Int = word.start_char
            end: Int = word.end_char
            while token < count and (self._end(token) <= start or self._start(token) < start):
                if cutting and self._end(token) > start:
                    self._keep(doc, token, reached, start)
                    break
                self._keep(doc, token, reached, self._end(token))
                token += 1
            stop: Int = token
            while stop < count and self._start(stop) < end:
                stop += 1
            if stop == token:
                continue
            text = word.text
            if not cutting and (self._start(token) != start or self._end(stop - 1) != end):
                start, end, text = self._start(token), self._end(stop - 1), doc[token:stop].text
            self.placed.append((word, self.size, range(token, stop)))
            for piece in range(token + 1, stop):
                self.merge_offsets.append(self._start(piece))
            self._add(token, start, end, text, stop - 1)
            reached = end
            token = stop - (end < self._end(stop - 1))
        for rest in range(token, count):
            self._keep(doc, rest, reached, self._end(rest))

    def set_tags(self, numbers_of: Callable[[str], tuple[int, int]]) -> None:
        """`numbers_of` gives spaCy's numbers for a tag and for its Universal POS, or 0."""
        known: dict[str, tuple[int, int]] = {}
        for word, token, _ in self.placed:
            name = word.tag
            if name:
                if name not in known:
                    unsigned, universal = numbers_of(name)
                    known[name] = _signed(unsigned), universal
                row: Int = token * self.width
                self.table[row + TokenColumn.TAG], universal = known[name]
                if universal:
                    self.table[row + TokenColumn.POS] = universal

    def _start(self, token: Int) -> Int:
        return self.old[token * self.width + TokenColumn.IDX]

    def _end(self, token: Int) -> Int:
        return self._start(token) + self.old[token * self.width + TokenColumn.LENGTH]

    def _keep(self, doc: Any, token: Int, start: Int, end: Int) -> Int:
        """Add what an old token has between two offsets."""
        own = self._start(token)
        start = max(start, own)
        if start == own and end == self._end(token):
            return self._add(token, start, end, None, token)
        if start < end:
            self._add(token, start, end, doc[token].text[start - own : end - own], token)
        return 0

    def _add(self, origin: Int, start: Int, end: Int, text: object, last: Int) -> Int:
        """`text` is None for an old token that stays whole. The new one ends in `last`."""
        row = self.size * self.width
        has_space: Flag = (
            end == self._end(last) and self.old[last * self.width + TokenColumn.SPACY] > 0
        )
        for column in range(self.width):
            self.table[row + column] = self.old[origin * self.width + column]
        self.table[row + TokenColumn.IDX] = start
        self.table[row + TokenColumn.SPACY] = has_space
        if text is not None:
            self.table[row + TokenColumn.ORTH] = _signed(self.strings.add(text))
            self.table[row + TokenColumn.NORM] = self.table[row + TokenColumn.MORPH] = 0
            if self.table[row + TokenColumn.LEMMA]:
                self.table[row + TokenColumn.LEMMA] = self.table[row + TokenColumn.ORTH]
            if start > self._start(origin) and self.table[row + TokenColumn.SENT_START]:
                self.table[row + TokenColumn.SENT_START] = -1
        self.origins[self.size] = origin
        self.size += 1
        return 0


def _signed(unsigned: Any) -> Any:
    """One of spaCy's 64-bit numbers, as a cell holds it."""
    return unsigned - (unsigned >> 63 << 64)
