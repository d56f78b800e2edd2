"""Read the entries of a dictionary file."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from spacy_uwd.core.errors import InputError, bad_line
from spacy_uwd.files.dictionaries.checks import Notices, checked_entry
from spacy_uwd.files.dictionaries.fields import DictionaryEntry, RawEntry
from spacy_uwd.files.dictionaries.limit import MAX_ENTRIES, too_many_entries, within_limit
from spacy_uwd.files.dictionaries.parser import SAMPLED_ROWS, ParsedRows, parse_table, parse_text
from spacy_uwd.files.dictionaries.tables import (
    find_header,
)
from spacy_uwd.files.paths import name_of, suffix_of
from spacy_uwd.files.reader import Reader, numbered_lines
from spacy_uwd.files.spreadsheets import read_sheets
from spacy_uwd.text.invisible import visible

_UNSUPPORTED_FORMATS = {
    ".scel": "export it from Sogou's input method as text",
    ".xls": "save it as .xlsx or .csv",
    ".json": "write a word a line, or save it as .csv",
    ".jsonl": "write a word a line, or save it as .csv",
}


class Instruction(NamedTuple):
    """What one line of a dictionary asks for: to add a word, or to split a string."""

    entry: DictionaryEntry
    # True for a count of 0, which in jieba means that the string must be split.
    is_cut: bool
    line: int


def read_dictionary(path: str | Path, reader: Reader) -> Iterator[DictionaryEntry]:
    """Return the words of a file, without the strings that it asks to split."""
    return (entry for entry, is_cut, _ in read_instructions(path, reader) if not is_cut)


def read_instructions(path: str | Path, reader: Reader) -> Iterator[Instruction]:
    """Yield an instruction for each entry. Warnings come at the end of each file or sheet."""
    count = 0
    for notices, rows in _parse_file(path, reader):
        for number, parsed in rows:
            if (count := count + 1) > MAX_ENTRIES:
                raise too_many_entries(notices.source, number)
            if isinstance(parsed, DictionaryEntry):
                yield Instruction(parsed, False, number)
            elif entry := _checked(parsed, number, notices):
                yield Instruction(entry, parsed.is_cut, number)
        notices.warn()
    if not count:
        warnings.warn(
            f"{name_of(path)} has no words; check that it is the right file", stacklevel=2
        )


def _checked(fields: RawEntry, number: int, notices: Notices) -> DictionaryEntry | None:
    try:
        return checked_entry(fields, number, notices)
    except InputError as error:
        raise bad_line(notices.source, number, str(error)) from None


def _parse_file(path: str | Path, reader: Reader) -> Iterator[tuple[Notices, ParsedRows]]:
    """Yield the warnings and rows of each sheet of a workbook, or once for any other file."""
    source, suffix = name_of(path), suffix_of(Path(path))
    if suffix in _UNSUPPORTED_FORMATS:
        raise InputError(
            f"{source}: a {suffix} file cannot be a dictionary; {_UNSUPPORTED_FORMATS[suffix]}"
        )
    if suffix in (".xlsx", ".xlsm"):
        yield from _parse_workbook(Path(path))
    else:
        notices = Notices(source)
        chunks = within_limit(reader.chunks(Path(path)), source)
        lines = ((number, visible(line)) for number, line in numbered_lines(chunks, source))
        yield notices, parse_text(lines, suffix, notices)


def _parse_workbook(path: Path) -> Iterator[tuple[Notices, ParsedRows]]:
    """Parse each sheet. If some sheets have a header, skip the others, which are likely notes."""
    heads = {
        title: [row for _, row in islice(rows, SAMPLED_ROWS)] for title, rows in read_sheets(path)
    }
    with_header = {
        title for title, head in heads.items() if find_header(head, allow_single_cell=True)[1]
    }
    for title, rows in read_sheets(path, warnings.warn):
        notices = Notices(f"{path}, sheet {title}")
        if heads[title] and with_header and title not in with_header:
            notices.add("sheet", None, "it is left out; to load it, head its words' column word")
            rows = iter(())
        yield notices, parse_table(rows, notices.source, allow_single_cell=True)
