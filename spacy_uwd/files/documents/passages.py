"""Cutting a text into documents, and those into passages that know their place in the file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from spacy_uwd.files.documents.masks import Masked, joined
from spacy_uwd.text.sentences import pieces

UNITS = ("file", "paragraph", "line")
BLOCK_CHARACTERS = 100_000
_LINE = re.compile(r".*\n|.+")
_CLOSED_LINE = re.compile(r"[。！？][」』”’）]* *\n")
_Numbered = Iterable[tuple[int, Masked]]


class Passage(NamedTuple):
    """A document, or a part of a long one.

    `offset` is the place of `original` within the document. With the unit `file`, the originals
    of a plain or marked-up file's passages add up to its whole text.
    """

    content: Masked
    source: str
    line: int
    document: int = 0
    offset: int = 0
    is_record: bool = False

    @property
    def text(self) -> str:
        """The prose, repaired."""
        return self.content.text

    @property
    def original(self) -> str:
        """The file's own text, with its markup and unrepaired."""
        return self.content.original

    def span(self, start: int, end: int) -> tuple[int, int]:
        """Where `text[start:end]` lies in `original`."""
        return self.content.span(start, end)


def blocks(parts: Iterable[Masked]) -> Iterator[Masked]:
    """Whole lines, enough of them to judge a layout by, ending with a sentence where one does."""
    held, size = list[Masked](), 0
    for part in parts:
        held.append(part)
        size += len(part.mask)
        if size > 3 * BLOCK_CHARACTERS:
            whole, start = joined(held), 0
            while size - start > 3 * BLOCK_CHARACTERS:
                least = start + BLOCK_CHARACTERS
                closed = _CLOSED_LINE.search(whole.mask, least, least + BLOCK_CHARACTERS)
                end = closed.end() if closed else whole.mask.find("\n", least) + 1 or size
                yield whole.part(start, end)
                start = end
            held, size = [whole.part(start, size)], size - start
    if size:
        yield joined(held)


def cut(texts: Iterable[Masked], source: str, unit: str, limit: int) -> Iterator[Passage]:
    """`texts` are the blocks of one file."""
    if unit == "file":
        yield from _passages(_numbered(texts), source, limit)
        return
    lines = (text.part(*line.span()) for text in texts for line in _LINE.finditer(text.mask))
    for has_text, group in groupby(_numbered(lines), lambda item: bool(item[1].text.strip())):
        if has_text:
            for document in [group] if unit == "paragraph" else ([item] for item in group):
                yield from _passages(document, source, limit)


def cut_record(text: Masked, source: str, line: int, limit: int) -> Iterator[Passage]:
    for start, end in pieces(text.mask, limit) if text.text.strip() else ():
        yield Passage(text.part(start, end), source, line, offset=start, is_record=True)


def _numbered(parts: Iterable[Masked]) -> _Numbered:
    number = 1
    for part in parts:
        yield number, part
        number += part.original.count("\n")


def _passages(parts: _Numbered, source: str, limit: int) -> Iterator[Passage]:
    held, size, first, offset = list[Masked](), 0, 0, 0
    for number, part in parts:
        first = first or number
        held.append(part)
        size += len(part.mask)
        if size > limit:
            whole = joined(held)
            *full, (rest, _) = pieces(whole.mask, limit)
            for start, end in full:
                yield Passage(whole.part(start, end), source, first, offset=offset + start)
                first += whole.original.count("\n", start, end)
            held, size, offset = [whole.part(rest, size)], size - rest, offset + rest
    if size:
        yield Passage(joined(held), source, first, offset=offset)
