"""Detect a dictionary's format, and split each of its rows into fields."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

from spacy_uwd.core.errors import InputError, bad_line
from spacy_uwd.files.dictionaries.checks import Notices
from spacy_uwd.files.dictionaries.delimiters import detect_delimiter
from spacy_uwd.files.dictionaries.fields import DictionaryEntry, RawEntry
from spacy_uwd.files.dictionaries.lines import LineStyle, plain_entry
from spacy_uwd.files.dictionaries.rime import is_rime, read_rime
from spacy_uwd.files.dictionaries.tables import (
    find_header,
    has_counts_second,
    leading_columns,
    parse_header,
    split_cells,
)
from spacy_uwd.files.tabular import read_rows, unguard_cell
from spacy_uwd.text.invisible import visible

# How many rows are used to detect the format.
SAMPLED_ROWS = 300
_STRAY_TAB = "the tab makes the number a part of the word; if it is a count, remove the tab"
_Row = TypeVar("_Row")
_Lines = Iterator[tuple[int, str]]
# A `DictionaryEntry` is already valid. A `RawEntry` must still be validated.
_ParsedRow = RawEntry | DictionaryEntry
ParsedRows = Iterator[tuple[int, _ParsedRow]]


def parse_text(lines: _Lines, suffix: str, notices: Notices) -> ParsedRows:
    """Detect the format of a text file from its first lines, and parse its rows."""
    source, head = notices.source, list(islice(lines, SAMPLED_ROWS))
    lines = chain(head, lines)
    content = [line.rstrip() for _, line in head if _has_content(line)]
    if is_rime(source, content):
        return read_rime(lines, notices)
    style = LineStyle.of(content)
    has_cells = any(delimiter in line for line in content for delimiter in '\t,;|"')
    if suffix in (".csv", ".tsv") and (has_cells or not style.has_counts):
        has_tabs = suffix == ".tsv" and any("\t" in line for line in content)
        rows = read_rows(lines, source, "\t" if has_tabs else None)
    elif delimiter := detect_delimiter(content):
        rows = read_rows(lines, source, delimiter)
    else:
        return _parse_lines(((n, line) for n, line in lines if _has_content(line)), source, style)
    plain = ((number, [unguard_cell(cell.strip()) for cell in row]) for number, row in rows)
    return parse_table(plain, source, allow_single_cell=suffix in (".csv", ".tsv"))


def parse_table(
    rows: Iterable[tuple[int, list[str]]], source: str, allow_single_cell: bool
) -> ParsedRows:
    """Parse rows of cells, with or without a header."""
    cleaned = ((n, [visible(cell).strip() for cell in row]) for n, row in rows)
    rest = ((n, row) for n, row in cleaned if any(row) and not _is_comment(row[0]))
    head = list(islice(rest, SAMPLED_ROWS))
    cells = [row for _, row in head]
    header_rows, columns = find_header(cells, allow_single_cell)
    skipped = leading_columns(cells)
    has_count_column = has_counts_second([row[skipped:] for row in cells])
    split = columns.split if columns else lambda row: split_cells(row[skipped:], has_count_column)
    return _parse_each(split, chain(head[header_rows:], rest), source)


def _parse_lines(lines: _Lines, source: str, style: LineStyle) -> ParsedRows:
    """Parse lines whose fields are separated by tabs, or else by spaces."""
    head = list(islice(lines, SAMPLED_ROWS))
    cells = [_cells(line) if "\t" in line else _headings(line) for _, line in head]
    header_rows, columns = find_header(cells, allow_single_cell=False)
    skipped = leading_columns(cells)
    has_count_column = has_counts_second([row[skipped:] for row in cells])
    # With the header `word count tag`, a word may still contain spaces.
    has_default_order = not columns or (
        columns.word == 0 and {columns.frequency, columns.tag} >= set(range(1, columns.width))
    )

    def split(line: str) -> _ParsedRow:
        if has_default_order and (entry := plain_entry(line)):
            return entry
        if "\t" in line.lstrip():
            if columns:
                return columns.split(_cells(line))
            row = _cells(line)[skipped:] if skipped else _cells(line.lstrip())
            fields = split_cells(row, has_count_column)
            is_bare = style.has_counts and not (fields.frequency or fields.tag)
            if is_bare and style.split(fields.word).frequency:
                return fields._replace(warning=_STRAY_TAB)
            return fields
        if columns and not has_default_order:
            return columns.split(line.split(None, columns.width))
        return style.split(line.strip())

    return _parse_each(split, chain(head[header_rows:], lines), source)


def _parse_each(
    split: Callable[[_Row], _ParsedRow], rows: Iterable[tuple[int, _Row]], source: str
) -> ParsedRows:
    for number, row in rows:
        try:
            yield number, split(row)
        except InputError as error:
            raise bad_line(source, number, str(error)) from None


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.split("\t")]


def _headings(line: str) -> list[str]:
    """Split a line at spaces if it has two or more known headings. `Word Pad` has only one."""
    parts = line.split(None, SAMPLED_ROWS)
    columns = parse_header(parts) if len(parts) > 1 else None
    return parts if columns and columns.known > 1 else [line.strip()]


def _has_content(line: str) -> bool:
    stripped = line.strip()
    return bool(stripped) and not _is_comment(stripped)


def _is_comment(line: str) -> bool:
    """Return whether the line is a comment or a Markdown code fence. `#话题#` is a word."""
    return (line.startswith("#") and not line[1:2].strip()) or line.startswith("```")
