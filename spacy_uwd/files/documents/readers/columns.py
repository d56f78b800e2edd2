"""Find the column of a table that holds the text, and read it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, islice

from spacy_uwd.core.errors import InputError, bad_line
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.passages import RecordText
from spacy_uwd.files.documents.readers.text_fields import (
    SAMPLED_RECORDS,
    OnGuess,
    find_field,
    guess_text_field,
    is_prose,
    missing_field_message,
)
from spacy_uwd.files.spreadsheets import Rows
from spacy_uwd.text.characters import HAN_CHARACTER

HEADER_SEARCH_ROWS = 10
_DIGIT = re.compile(r"\d")


class NoColumnError(InputError):
    """The column that holds a table's text cannot be found."""


def column_texts(
    rows: Rows, source: str, file: InputFile, on_guess: OnGuess, is_delimited: bool = True
) -> Iterator[RecordText]:
    """Yield the text of each row below the header. `source` names the file or its sheet."""
    field = file.text_field
    head = list(islice(rows, SAMPLED_RECORDS))
    if not head:
        return
    if not (
        is_delimited or field or any(HAN_CHARACTER.search(cell) for _, row in head for cell in row)
    ):
        raise NoColumnError(f"{source} has no Chinese; name a column with --text-field")
    header, column = _find_text_column(head, source, field, on_guess)
    group_column = None
    if file.group_field:
        group_header, group_column = _find_group_column(head, source, file.group_field)
        header = group_header if header < 0 else header
    top = head[header : header + 1] if header >= 0 else head[:HEADER_SEARCH_ROWS]
    width = max(len(row) for _, row in top)
    for number, row in chain(head[header + 1 :], rows):
        if is_delimited and any(cell.strip() for cell in row[width:]):
            raise bad_line(source, number, "there are too many cells; put the text in quotes")
        yield RecordText(number, _cell(row, column), _cell(row, group_column).strip())


def _cell(row: list[str], column: int | None) -> str:
    return row[column] if column is not None and column < len(row) else ""


def _find_group_column(head: list[tuple[int, list[str]]], source: str, by: str) -> tuple[int, int]:
    try:
        return _find_text_column(head, source, by, lambda name: None)
    except NoColumnError as error:
        raise NoColumnError(str(error).replace("--text-field", "--by")) from None


def _find_text_column(
    head: list[tuple[int, list[str]]], source: str, field: str | None, on_guess: OnGuess
) -> tuple[int, int]:
    """Return the index of the header row (-1 if there is none) and of the text column."""
    top = [row for _, row in head[:HEADER_SEARCH_ROWS]]
    width = max(map(len, top))
    if field and field.isdecimal():
        if not 0 < int(field[:9]) <= width:
            raise NoColumnError(f"{source} has no column {field}; give a number from 1 to {width}")
        return -1, int(field[:9]) - 1
    rows = [row for _, row in head]
    for at, row in enumerate(top):
        named = find_field(row, field)
        if named is not None and (field or not _is_data(rows, at, named)):
            return at, named
    if width == 1 and not field:
        return -1, 0
    # A title fills fewer cells than the header does.
    first = next((at for at, row in enumerate(top) if sum(map(bool, row)) > 1), 0)
    body = [row for _, row in head[first + 1 :]] or [top[first]]
    column = guess_text_field(
        {at: [row[at] for row in body if at < len(row)] for at in range(width)}
    )
    if field or column is None:
        problem = missing_field_message(top[first], field) + ", or give the column's number"
        raise NoColumnError(str(bad_line(source, head[first][0], problem)))
    header = first if _is_header(top[first], body) else -1
    is_named = header >= 0 and column < len(top[header])
    on_guess(top[header][column] if is_named else str(column + 1))
    return header, column


def _is_header(row: list[str], body: list[list[str]]) -> bool:
    """Return whether the row is a header: unlike the rows below, it has no numbers or sentences."""
    is_latin = not any(map(HAN_CHARACTER.search, row))
    return not _has_values(row) and (is_latin or all(map(_has_values, body[:3])))


def _is_data(rows: list[list[str]], at: int, column: int) -> bool:
    """Return whether a cell such as 文本 or `text` is a value, though it could name a column."""
    row, below = rows[at], rows[at + 1 :]
    # Only a header has a word above a column of numbers.
    for index, cell in enumerate(row):
        cells = _cells(below, index)
        if cell.strip() and not _is_number(cell) and cells and all(map(_is_number, cells)):
            return False
    # A title fills fewer cells than the header does.
    above = [other for other in rows[:at] if sum(map(bool, other)) >= sum(map(bool, row))]
    if any(map(is_prose, _cells(above, column))):
        return True
    cells = _cells([other for other in below if other != row], column)
    if any(map(is_prose, cells)):
        return False
    if row[column].strip() in cells and sum(map(bool, row)) > 1:
        return True
    has_other_chinese = any(HAN_CHARACTER.search(cell) for cell in row[:column] + row[column + 1 :])
    has_header_above = not all(map(_has_values, above))
    return has_other_chinese and (_has_values(row) or has_header_above)


def _cells(rows: list[list[str]], column: int) -> list[str]:
    """Return the cells of a column that are not blank."""
    return [cell for row in rows if column < len(row) and (cell := row[column].strip())]


def _is_number(cell: str) -> bool:
    return bool(_DIGIT.match(cell.strip()))


def _has_values(cells: list[str]) -> bool:
    return any(_is_number(cell) or is_prose(cell) for cell in cells)
