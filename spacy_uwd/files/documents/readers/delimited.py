"""Read the texts in CSV and TSV files."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice

from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.documents.readers.columns import HEADER_SEARCH_ROWS, column_texts
from spacy_uwd.files.documents.readers.text_fields import (
    find_field,
    is_prose,
)
from spacy_uwd.files.spreadsheets import Rows
from spacy_uwd.files.tabular import guess_delimiter, read_rows
from spacy_uwd.text.characters import HAN_CHARACTER

_SAMPLED_LINES = 30


def read_csv(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    rows = _read_delimited_rows(file.lines(), file.source, file.text_field, ",")
    return _read_column(rows, file, builder)


def read_tsv(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    if file.is_format_explicit:
        rows = read_rows(file.lines(), file.source, "\t")
    else:
        rows = _read_delimited_rows(file.lines(), file.source, file.text_field, "\t")
    return _read_column(rows, file, builder)


def _read_column(rows: Rows, file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    on_guess = partial(builder.report_guessed_field, file.source)
    texts = column_texts(rows, file.source, file, on_guess)
    return builder.from_records(texts, file.source)


def _read_delimited_rows(
    lines: Iterable[tuple[int, str]], source: str, field: str | None, default: str
) -> Rows:
    """Return the rows, split at `default` unless the first lines show another delimiter."""
    rest = iter(lines)
    head = list(islice(rest, _SAMPLED_LINES))
    texts = [line for _, line in head if line.strip()]
    delimiter = guess_delimiter("".join(texts), default)
    if default == "\t" and any("\t" in line for line in texts):
        delimiter = default
    if delimiter not in (default, "\t") and _is_one_column(texts, delimiter, field):
        delimiter = default
    return read_rows(chain(head, rest), source, delimiter)


def _is_one_column(lines: list[str], delimiter: str, field: str | None) -> bool:
    """Return whether the delimiter is only punctuation inside the text."""
    rows = [[cell.strip('" \n') for cell in line.split(delimiter)] for line in lines]
    headers = [row for row in rows[:HEADER_SEARCH_ROWS] if find_field(row, field) is not None]
    if field and field.isdecimal():
        if field != "1":
            return False
    elif headers:
        return max(map(len, headers)) == 1
    split_rows = [row for row in rows if len(row) > 1]
    if not all(
        HAN_CHARACTER.search(cell)
        for row in split_rows[1:] or split_rows
        for cell in row[:1] + row[-1:]
        if cell
    ):
        return False
    is_even = len({len(row) for row in split_rows}) == 1
    has_header = len(split_rows) > 1 and not any(map(is_prose, split_rows[0]))
    has_numbers = all(
        any(cell and not HAN_CHARACTER.search(cell) for cell in row) for row in split_rows[1:]
    )
    is_headed_prose = has_header and all(any(map(is_prose, row)) for row in split_rows[1:])
    return not (is_even and len(split_rows) > 1 and (has_numbers or is_headed_prose))
