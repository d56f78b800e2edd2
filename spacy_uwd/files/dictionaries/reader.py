"""Dictionary files: tells the layout, and reads the entries."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple, TypeVar

from spacy_uwd.core.errors import InputError, bad_line
from spacy_uwd.files.dictionaries.checks import Notices, checked_entry
from spacy_uwd.files.dictionaries.fields import NUMERIC, TAG, DictionaryEntry, Fields
from spacy_uwd.files.dictionaries.lines import LineStyle, plain_entry
from spacy_uwd.files.dictionaries.rime import is_rime, read_rime
from spacy_uwd.files.dictionaries.tables import (
    columns_of,
    find_header,
    has_counts_second,
    margin_of,
    split_cells,
)
from spacy_uwd.files.reader import Reader, name_of, suffix_of
from spacy_uwd.files.spreadsheets import read_sheets
from spacy_uwd.files.tabular import read_rows, unguard_cell
from spacy_uwd.text.invisible import visible

MAX_ENTRIES = 10_000_000
# How many lines are looked at to tell the layout.
_HEAD = 300
_UNREAD = {
    ".scel": "export it from Sogou's input method as text",
    ".xls": "save it as .xlsx or .csv",
    ".json": "write a word a line, or save it as .csv",
    ".jsonl": "write a word a line, or save it as .csv",
}
_STRAY_TAB = "the tab makes the number a part of the word; if it is a count, remove the tab"
_Row = TypeVar("_Row")
_Lines = Iterator[tuple[int, str]]
# An entry is sound as it is. Fields are still to be checked.
_Read = Fields | DictionaryEntry
_Split = Iterator[tuple[int, _Read]]


class Instruction(NamedTuple):
    entry: DictionaryEntry
    # Whether the string is to be cut, and is no word: jieba's count of 0.
    is_cut: bool
    line: int


def read_dictionary(path: str | Path, reader: Reader) -> Iterator[DictionaryEntry]:
    """The words of a file, without the strings that it wants cut."""
    return (entry for entry, is_cut, _ in read_instructions(path, reader) if not is_cut)


def read_instructions(path: str | Path, reader: Reader) -> Iterator[Instruction]:
    """Warns of doubtful lines once they are all read."""
    count = 0
    for notices, rows in _parts(path, reader):
        for number, read in rows:
            if (count := count + 1) > MAX_ENTRIES:
                problem = f"over {MAX_ENTRIES:,} entries; keep the commoner words"
                raise bad_line(notices.source, number, problem)
            if isinstance(read, DictionaryEntry):
                yield Instruction(read, False, number)
            elif entry := _checked(read, number, notices):
                yield Instruction(entry, read.is_cut, number)
        notices.warn()
    if not count:
        warnings.warn(
            f"{name_of(path)} has no words; check that it is the right file", stacklevel=2
        )


def _checked(fields: Fields, number: int, notices: Notices) -> DictionaryEntry | None:
    try:
        return checked_entry(fields, number, notices)
    except InputError as error:
        raise bad_line(notices.source, number, str(error)) from None


def _parts(path: str | Path, reader: Reader) -> Iterator[tuple[Notices, _Split]]:
    """A workbook has a part for each sheet. Any other file has one."""
    source, suffix = name_of(path), suffix_of(Path(path))
    if suffix in _UNREAD:
        raise InputError(f"{source}: a {suffix} file cannot be a dictionary; {_UNREAD[suffix]}")
    if suffix in (".xlsx", ".xlsm"):
        yield from _sheets(Path(path))
    else:
        notices = Notices(source)
        lines = ((number, visible(line)) for number, line in reader.lines(path))
        yield notices, _split_text(lines, suffix, notices)


def _sheets(path: Path) -> Iterator[tuple[Notices, _Split]]:
    """Beside a sheet with a header, one without is likely to hold notes."""
    heads = {title: [row for _, row in islice(rows, _HEAD)] for title, rows in read_sheets(path)}
    headed = {title for title, head in heads.items() if find_header(head, may_be_lone=True)[1]}
    for title, rows in read_sheets(path):
        notices = Notices(f"{path}, sheet {title}")
        if heads[title] and headed and title not in headed:
            notices.add("sheet", None, "it is left out; to load it, head its words' column word")
            rows = iter(())
        yield notices, _split_table(rows, notices.source, may_be_lone=True)


def _split_text(lines: _Lines, suffix: str, notices: Notices) -> _Split:
    source, head = notices.source, list(islice(lines, _HEAD))
    lines = chain(head, lines)
    content = [line.rstrip() for _, line in head if _has_content(line)]
    if is_rime(source, content):
        return read_rime(lines, notices)
    style = LineStyle.of(content)
    has_cells = any(mark in line for line in content for mark in '\t,;|"')
    if suffix in (".csv", ".tsv") and (has_cells or not style.has_counts):
        has_tabs = suffix == ".tsv" and any("\t" in line for line in content)
        rows = read_rows(lines, source, "\t" if has_tabs else None)
    elif mark := _separator(content):
        rows = read_rows(lines, source, mark)
    else:
        return _split_lines(((n, line) for n, line in lines if _has_content(line)), source, style)
    plain = ((number, [unguard_cell(cell.strip()) for cell in row]) for number, row in rows)
    return _split_table(plain, source, may_be_lone=suffix in (".csv", ".tsv"))


def _split_table(rows: Iterable[tuple[int, list[str]]], source: str, may_be_lone: bool) -> _Split:
    cleaned = ((n, [visible(cell).strip() for cell in row]) for n, row in rows)
    rest = ((n, row) for n, row in cleaned if any(row) and not _is_comment(row[0]))
    head = list(islice(rest, _HEAD))
    cells = [row for _, row in head]
    taken, columns = find_header(cells, may_be_lone)
    margin = margin_of(cells)
    is_counted = has_counts_second([row[margin:] for row in cells])
    split = columns.split if columns else lambda row: split_cells(row[margin:], is_counted)
    return _each(split, chain(head[taken:], rest), source)


def _split_lines(lines: _Lines, source: str, style: LineStyle) -> _Split:
    """Each line has its fields apart by tabs or else by spaces."""
    head = list(islice(lines, _HEAD))
    cells = [_cells(line) if "\t" in line else _headings(line) for _, line in head]
    taken, columns = find_header(cells, may_be_lone=False)
    margin = margin_of(cells)
    is_counted = has_counts_second([row[margin:] for row in cells])
    # Under `word count tag`, a word may still hold spaces.
    is_usual = not columns or (
        columns.word == 0 and {columns.frequency, columns.tag} >= set(range(1, columns.width))
    )

    def split(line: str) -> _Read:
        if is_usual and (entry := plain_entry(line)):
            return entry
        if "\t" in line.lstrip():
            if columns:
                return columns.split(_cells(line))
            row = _cells(line)[margin:] if margin else _cells(line.lstrip())
            fields = split_cells(row, is_counted)
            is_bare = style.has_counts and not (fields.frequency or fields.tag)
            if is_bare and style.split(fields.word).frequency:
                return fields._replace(doubt=_STRAY_TAB)
            return fields
        if columns and not is_usual:
            return columns.split(line.split(None, columns.width))
        return style.split(line.strip())

    return _each(split, chain(head[taken:], lines), source)


def _each(split: Callable[[_Row], _Read], rows: Iterable[tuple[int, _Row]], source: str) -> _Split:
    for number, row in rows:
        try:
            yield number, split(row)
        except InputError as error:
            raise bad_line(source, number, str(error)) from None


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.split("\t")]


def _headings(line: str) -> list[str]:
    """One known heading makes no header where spaces part the fields: `Word Pad` is a word."""
    parts = line.split(None, _HEAD)
    columns = columns_of(parts) if len(parts) > 1 else None
    return parts if columns and columns.known > 1 else [line.strip()]


def _has_content(line: str) -> bool:
    stripped = line.strip()
    return bool(stripped) and not _is_comment(stripped)


def _is_comment(line: str) -> bool:
    """`#话题#` is a word. A list pasted from a chat may still have its code fence."""
    return (line.startswith("#") and not line[1:2].strip()) or line.startswith("```")


def _separator(lines: Sequence[str]) -> str | None:
    """What parts the fields, if the lines are like `word,count,tag` in a file not named .csv."""
    if any("\t" in line for line in lines):
        return None
    for mark in ",，;|":
        rows = [[cell.strip(' "') for cell in line.split(mark)] for line in lines]
        columns = find_header(rows, may_be_lone=False)[1]
        entries = [row for row in rows if _is_entry(row)]
        is_usual = 2 * len(entries) > len(rows) - bool(columns)
        has_chinese = any(not row[0].isascii() for row in entries)
        if (columns and columns.known > 1) or (is_usual and (has_chinese or columns)):
            return mark
    return None


def _is_entry(row: list[str]) -> bool:
    """A tag in Chinese needs a count beside it, or every proverb would be a word and a tag."""
    fields = [cell for cell in row[1:] if cell]
    counts = [cell for cell in fields if NUMERIC.match(cell)]
    tags = [cell for cell in fields if TAG.fullmatch(cell) and (counts or cell.isascii())]
    # In `雾岭糕 1,200` the comma is the count's.
    is_word = not row[0].rpartition(" ")[2].isdecimal() or " " not in row[0]
    return len(row) > 1 and is_word and len(counts) + len(tags) == len(fields)
