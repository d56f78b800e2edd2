"""The texts in one column of a table."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from spacy_uwd.core.errors import InputError, bad_line
from spacy_uwd.files.documents.fields import (
    HAN,
    SAMPLED_RECORDS,
    OnGuess,
    find_field,
    is_prose,
    no_field,
    prose_field,
)
from spacy_uwd.files.spreadsheets import Rows
from spacy_uwd.files.tabular import guess_delimiter, read_rows

_ROWS_ABOVE_HEADER = 10
_SAMPLED_LINES = 30
_DIGIT = re.compile(r"\d")


class NoColumn(InputError):
    """A table does not say where its text is."""


def delimited_rows(
    lines: Iterable[tuple[int, str]], source: str, field: str | None, usual: str
) -> Rows:
    """`usual` is the delimiter that the file's name promises. Another one needs evidence."""
    rest = iter(lines)
    head = list(islice(rest, _SAMPLED_LINES))
    texts = [line for _, line in head if line.strip()]
    delimiter = guess_delimiter("".join(texts), usual)
    if usual == "\t" and any("\t" in line for line in texts):
        delimiter = usual
    if delimiter not in (usual, "\t") and _is_one_column(texts, delimiter, field):
        delimiter = usual
    return read_rows(chain(head, rest), source, delimiter)


def _is_one_column(lines: list[str], delimiter: str, field: str | None) -> bool:
    """Whether the delimiter is only punctuation of the text."""
    rows = [[cell.strip('" \n') for cell in line.split(delimiter)] for line in lines]
    headers = [row for row in rows[:_ROWS_ABOVE_HEADER] if find_field(row, field) is not None]
    if field and field.isdecimal():
        if field != "1":
            return False
    elif headers:
        return max(map(len, headers)) == 1
    parted = [row for row in rows if len(row) > 1]
    if not all(
        HAN.search(cell) for row in parted[1:] or parted for cell in row[:1] + row[-1:] if cell
    ):
        return False
    is_even = len({len(row) for row in parted}) == 1
    has_header = len(parted) > 1 and not any(map(is_prose, parted[0]))
    has_numbers = all(any(cell and not HAN.search(cell) for cell in row) for row in parted[1:])
    is_headed_prose = has_header and all(any(map(is_prose, row)) for row in parted[1:])
    return not (is_even and len(parted) > 1 and (has_numbers or is_headed_prose))


def column_texts(
    rows: Rows, source: str, field: str | None, on_guess: OnGuess, is_delimited: bool = True
) -> Iterator[tuple[int, str]]:
    head = list(islice(rows, SAMPLED_RECORDS))
    if not head:
        return
    if not (is_delimited or field or any(HAN.search(cell) for _, row in head for cell in row)):
        raise NoColumn(f"{source} has no Chinese; name a column with --text-field")
    header, column = _locate(head, source, field, on_guess)
    top = head[header : header + 1] if header >= 0 else head[:_ROWS_ABOVE_HEADER]
    width = max(len(row) for _, row in top)
    for number, row in chain(head[header + 1 :], rows):
        if is_delimited and any(cell.strip() for cell in row[width:]):
            raise bad_line(source, number, "there are too many cells; put the text in quotes")
        yield number, row[column] if column < len(row) else ""


def _locate(
    head: list[tuple[int, list[str]]], source: str, field: str | None, on_guess: OnGuess
) -> tuple[int, int]:
    """The header's place among the rows, or -1, and the text's column."""
    top = [row for _, row in head[:_ROWS_ABOVE_HEADER]]
    width = max(map(len, top))
    if field and field.isdecimal():
        if not 0 < int(field[:9]) <= width:
            raise NoColumn(f"{source} has no column {field}; give a number from 1 to {width}")
        return -1, int(field[:9]) - 1
    for at, row in enumerate(top):
        if (named := find_field(row, field)) is not None:
            return at, named
    if width == 1 and not field:
        return -1, 0
    # A title fills fewer cells than the header does.
    first = next((at for at, row in enumerate(top) if sum(map(bool, row)) > 1), 0)
    body = [row for _, row in head[first + 1 :]] or [top[first]]
    column = prose_field({at: [row[at] for row in body if at < len(row)] for at in range(width)})
    if field or column is None:
        problem = no_field(top[first], field) + ", or give the column's number"
        raise NoColumn(str(bad_line(source, head[first][0], problem)))
    header = first if _is_header(top[first], body) else -1
    is_named = header >= 0 and column < len(top[header])
    on_guess(top[header][column] if is_named else str(column + 1))
    return header, column


def _is_header(row: list[str], body: list[list[str]]) -> bool:
    """It has neither numbers nor sentences, and the rows below it have."""

    def has_values(cells: list[str]) -> bool:
        return any(_DIGIT.match(cell.strip()) or is_prose(cell) for cell in cells)

    is_latin = not any(map(HAN.search, row))
    return not has_values(row) and (is_latin or all(map(has_values, body[:3])))
