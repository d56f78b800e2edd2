"""Detect the delimiter of a dictionary whose file name does not tell it."""

from __future__ import annotations

from collections.abc import Sequence

from spacy_uwd.files.dictionaries.fields import NUMERIC, TAG
from spacy_uwd.files.dictionaries.tables import (
    find_header,
)


def detect_delimiter(lines: Sequence[str]) -> str | None:
    """Return the delimiter if the lines look like `word,count,tag`, or else None."""
    if any("\t" in line for line in lines):
        return None
    for delimiter in ",，;|":
        rows = [[cell.strip(' "') for cell in line.split(delimiter)] for line in lines]
        columns = find_header(rows, allow_single_cell=False)[1]
        entries = [row for row in rows if _is_entry(row)]
        are_mostly_entries = 2 * len(entries) > len(rows) - bool(columns)
        has_chinese = any(not row[0].isascii() for row in entries)
        if (columns and columns.known > 1) or (are_mostly_entries and (has_chinese or columns)):
            return delimiter
    return None


def _is_entry(row: list[str]) -> bool:
    """Return whether the row is a word followed only by counts and tags.

    A Chinese tag is accepted only with a count. Otherwise a proverb with a comma would be read as a
    word and a tag.
    """
    fields = [cell for cell in row[1:] if cell]
    counts = [cell for cell in fields if NUMERIC.match(cell)]
    tags = [cell for cell in fields if TAG.fullmatch(cell) and (counts or cell.isascii())]
    # In `雾岭糕 1,200` the comma is part of the count.
    is_word = not row[0].rpartition(" ")[2].isdecimal() or " " not in row[0]
    return len(row) > 1 and is_word and len(counts) + len(tags) == len(fields)
