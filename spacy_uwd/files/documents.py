"""Documents from plain text, JSON Lines and CSV files."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby, islice
from pathlib import Path
from typing import Any, NamedTuple

from spacy_uwd.core.errors import InputError, bad_line, excerpt, require_choice
from spacy_uwd.files.reader import Reader, list_files, name_of, suffix_of
from spacy_uwd.files.tabular import read_rows
from spacy_uwd.text.sentences import pieces

UNITS = ("file", "paragraph", "line")
LAYOUTS = ("auto", "text", "jsonl", "csv", "tsv")
_BY_SUFFIX = {".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "jsonl", ".csv": "csv", ".tsv": "tsv"}
_USUAL_FIELDS = ("text", "content", "body", "文本", "正文", "内容", "內容", "內文")
_ROWS_ABOVE_HEADER = 10
_Lines = Iterable[tuple[int, str]]


class Passage(NamedTuple):
    """A document, or a part of a long one. `offset` is its place within the document."""

    text: str
    source: str
    line: int
    document: int = 0
    offset: int = 0
    is_record: bool = False


@dataclass(frozen=True)
class DocumentReader:
    reader: Reader
    unit: str = "file"
    layout: str = "auto"
    field: str | None = None
    limit: int = 1_000_000
    include: Sequence[str] = ()
    exclude: Sequence[str] = ()
    repairs: bool = True

    def __post_init__(self) -> None:
        require_choice("--unit", self.unit, UNITS)
        require_choice("--input-format", self.layout, LAYOUTS)

    def read(self, paths: Iterable[str | Path]) -> Iterator[Passage]:
        """Passages of at most `limit` characters. A missing path is refused at once."""
        return self._numbered(list_files(paths, self.include, self.exclude))

    def _numbered(self, files: list[Path]) -> Iterator[Passage]:
        document = 0
        for passage in chain.from_iterable(map(self._read_file, files)):
            document += passage.offset == 0
            yield passage._replace(document=document)

    def _read_file(self, path: Path) -> Iterator[Passage]:
        source, rest = name_of(path), self.reader.lines(path)
        head = list(islice(rest, _ROWS_ABOVE_HEADER))
        layout, lines = self._layout_of(path, head), chain(head, rest)
        if layout == "text":
            for group in _units(lines, self.unit):
                yield from _passages(group, source, self.limit)
            return
        if layout == "jsonl":
            records = _json_texts(lines, source, self.field)
        else:
            rows = read_rows(lines, source, "\t" if layout == "tsv" else None)
            records = _column(rows, source, self.field)
        for number, text in records:
            for start, end in pieces(text, self.limit) if text.strip() else ():
                yield Passage(text[start:end], source, number, offset=start, is_record=True)

    def _layout_of(self, path: Path, head: list[tuple[int, str]]) -> str:
        if self.layout != "auto":
            return self.layout
        first = next((line.strip() for _, line in head if line.strip()), "")
        if suffix_of(path) in _BY_SUFFIX:
            return _BY_SUFFIX[suffix_of(path)]
        if first.startswith(('{"', '{ "')) and first.endswith("}"):
            return "jsonl"
        return "csv" if self.field else "text"


def _units(lines: _Lines, unit: str) -> Iterator[_Lines]:
    if unit == "file":
        yield lines
        return
    for has_text, group in groupby(lines, lambda item: bool(item[1].strip())):
        if has_text:
            yield from [group] if unit == "paragraph" else ([item] for item in group)


def _passages(lines: _Lines, source: str, limit: int) -> Iterator[Passage]:
    held, size, first, offset = list[str](), 0, 0, 0
    for number, line in lines:
        first = first or number
        held.append(line)
        size += len(line)
        if size > limit:
            text = "".join(held)
            *full, (rest, _) = pieces(text, limit)
            for start, end in full:
                yield Passage(text[start:end], source, first, offset=offset + start)
                first += text.count("\n", start, end)
            held, size, offset = [text[rest:]], size - rest, offset + rest
    if size:
        yield Passage("".join(held), source, first, offset=offset)


def _find_field(names: list[str], field: str | None) -> int | None:
    if field in names:
        return names.index(field)
    plain = [name.strip().casefold() for name in names]
    wanted = [field.strip().casefold()] if field else _USUAL_FIELDS
    return next((plain.index(name) for name in wanted if name in plain), None)


def _no_field(names: list[str], field: str | None) -> str:
    choices = ", ".join(excerpt(name, 20) for name in names[:12])
    return f"there is no field {field or 'text'!r}; name one of {choices} with --text-field"


def _json_records(lines: _Lines, source: str) -> Iterator[tuple[int, Any]]:
    filled = ((number, line.strip()) for number, line in lines if line.strip())
    for number, line in filled:
        try:
            yield number, json.loads(line, strict=False)
        except (ValueError, RecursionError) as error:
            problem = f"this is not JSON ({getattr(error, 'msg', 'it is too large')})"
            raise bad_line(source, number, f"{problem}; write one whole object a line") from None


def _json_texts(lines: _Lines, source: str, field: str | None) -> Iterator[tuple[int, str]]:
    for number, record in _json_records(lines, source):
        text = record
        if isinstance(record, dict):
            at = _find_field(list(record), field)
            if at is None:
                raise bad_line(source, number, _no_field(list(record), field))
            text = list(record.values())[at]
        if isinstance(text, list | dict):
            raise bad_line(source, number, "the text is no string; write one object a line")
        try:
            yield number, "" if text is None else str(text).encode().decode()
        except UnicodeError:
            raise bad_line(source, number, "a \\u escape is half a character; remove it") from None


def _column(
    rows: Iterator[tuple[int, list[str]]], source: str, field: str | None
) -> Iterator[tuple[int, str]]:
    head = list(islice(rows, _ROWS_ABOVE_HEADER))
    if not head:
        return
    is_number = bool(field and field.isdecimal())
    places = ((at, _find_field(row, field)) for at, (_, row) in enumerate(head) if not is_number)
    header, column = next(((at, c) for at, c in places if c is not None), (-1, None))
    width = len(head[header][1]) if header >= 0 else max(len(row) for _, row in head)
    if field and is_number:
        column = int(field[:9]) - 1
        if not 0 <= column < width:
            raise InputError(f"{source} has no column {field}; give a number from 1 to {width}")
    elif column is None and (field or width > 1):
        number, row = max(head, key=lambda item: sum(map(bool, item[1])))
        raise bad_line(source, number, _no_field(row, field) + ", or give the column's number")
    column = column or 0
    for number, row in chain(head[header + 1 :], rows):
        if any(cell.strip() for cell in row[width:]):
            raise bad_line(source, number, "there are too many cells; put the text in quotes")
        yield number, row[column] if column < len(row) else ""
