"""Split a text into documents, and long documents into passages."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from spacy_uwd.files.documents.masks import MaskedText, concatenate
from spacy_uwd.text.sentences import pieces

UNITS = ("file", "paragraph", "line")
BLOCK_CHARACTERS = 100_000
_LINE = re.compile(r".*\n|.+")
_SENTENCE_END_OF_LINE = re.compile(r"[。！？][」』”’）]* *\n")
_Numbered = Iterable[tuple[int, MaskedText]]


class RecordText(NamedTuple):
    """A text of a table or of JSON. `group` is the value of another field, if one was asked for."""

    line: int
    text: str
    group: str = ""


class Passage(NamedTuple):
    """A document, or a part of a long one, with its position in the file.

    `offset` is the start of `original` within the document. For plain text and markup with the unit
    `file`, joining the `original` of all passages gives the file's whole text.
    """

    content: MaskedText
    source: str
    line: int
    document: int = 0
    offset: int = 0
    is_record: bool = False
    group: str = ""
    input_format: str = "text"

    @property
    def text(self) -> str:
        """The text to analyse: repaired, and without markup."""
        return self.content.text

    @property
    def original(self) -> str:
        """The file's own text, with its markup and unrepaired."""
        return self.content.original

    def span(self, start: int, end: int) -> tuple[int, int]:
        """Return the range of `original` that corresponds to `text[start:end]`."""
        return self.content.span(start, end)


def make_blocks(parts: Iterable[MaskedText]) -> Iterator[MaskedText]:
    """Regroup the text into blocks of whole lines, long enough to detect hard wrapping.

    A block ends at the end of a sentence where possible.
    """
    pending, size = list[MaskedText](), 0
    for part in parts:
        pending.append(part)
        size += len(part.mask)
        if size > 3 * BLOCK_CHARACTERS:
            whole, start = concatenate(pending), 0
            while size - start > 3 * BLOCK_CHARACTERS:
                min_end = start + BLOCK_CHARACTERS
                sentence_end = _SENTENCE_END_OF_LINE.search(
                    whole.mask, min_end, min_end + BLOCK_CHARACTERS
                )
                end = (
                    sentence_end.end()
                    if sentence_end
                    else whole.mask.find("\n", min_end) + 1 or size
                )
                yield whole.part(start, end)
                start = end
            pending, size = [whole.part(start, size)], size - start
    if size:
        yield concatenate(pending)


def split_text(
    texts: Iterable[MaskedText], source: str, unit: str, limit: int
) -> Iterator[Passage]:
    """Split the blocks of one file into passages. `unit` says what one document is."""
    if unit == "file":
        yield from _split_document(_with_line_numbers(texts), source, limit)
        return
    lines = (text.part(*line.span()) for text in texts for line in _LINE.finditer(text.mask))
    for has_text, group in groupby(
        _with_line_numbers(lines), lambda item: bool(item[1].text.strip())
    ):
        if has_text:
            for document in [group] if unit == "paragraph" else ([item] for item in group):
                yield from _split_document(document, source, limit)


def split_record(
    text: MaskedText, source: str, record: RecordText, limit: int
) -> Iterator[Passage]:
    """Split the text of one record into passages of at most `limit` characters."""
    for start, end in pieces(text.mask, limit) if text.text.strip() else ():
        part = text.part(start, end)
        yield Passage(part, source, record.line, offset=start, is_record=True, group=record.group)


def _with_line_numbers(parts: Iterable[MaskedText]) -> _Numbered:
    number = 1
    for part in parts:
        yield number, part
        number += part.original.count("\n")


def _split_document(parts: _Numbered, source: str, limit: int) -> Iterator[Passage]:
    pending, size, first, offset = list[MaskedText](), 0, 0, 0
    for number, part in parts:
        first = first or number
        pending.append(part)
        size += len(part.mask)
        if size > limit:
            whole = concatenate(pending)
            *full, (rest, _) = pieces(whole.mask, limit)
            for start, end in full:
                yield Passage(whole.part(start, end), source, first, offset=offset + start)
                first += whole.original.count("\n", start, end)
            pending, size, offset = [whole.part(rest, size)], size - rest, offset + rest
    if size:
        yield Passage(concatenate(pending), source, first, offset=offset)
