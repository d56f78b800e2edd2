"""Read CSV and TSV as spreadsheets save them, and escape cells that look like formulas."""

from __future__ import annotations

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from spacy_uwd.core.errors import bad_line
from spacy_uwd.files.reader import MAX_LINE_CHARACTERS

_DELIMITERS = "\t,;|"
_MAX_LINES_IN_TSV_ROW = 10_000
# For a CSV cell with a space before its quotation mark, which may need a second reading.
_MAX_LINES_IN_PADDED_ROW = 200_000
_QUOTED = re.compile(r'"[^"]*"')
# A cell that a spreadsheet would run as a formula. It may already be escaped with apostrophes.
_FORMULA = re.compile(r"'*[=+\-@\t\r＝＋－＠]")


def read_rows(
    lines: Iterable[tuple[int, str]], source: str, delimiter: str | None = None
) -> Iterator[tuple[int, list[str]]]:
    """Yield the rows that are not blank, each with the number of its first line."""
    rest = iter(lines)
    head = list(islice(rest, 30))
    declared = re.fullmatch(r'"?sep=(.)"?\s*', head[0][1]) if head else None
    if declared:
        delimiter, head = declared[1], head[1:]
    delimiter = delimiter or guess_delimiter("".join(line for _, line in head))
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_CHARACTERS))
    source_lines = _PeekableLines(chain(head, rest))
    for number, line in source_lines:
        row = _quoted_row(line, source_lines, delimiter) if '"' in line else None
        # Most programs write TSV without quoting, so a quotation mark may be part of the text.
        if row is None and '"' in line and delimiter != "\t":
            problem = 'a quotation mark is unmatched; quote the whole cell, and write " as "" in it'
            raise bad_line(source, number, problem)
        row = row or line.removesuffix("\n").split(delimiter)
        if any(cell.strip() for cell in row):
            yield number, row


class _PeekableLines:
    """An iterator over numbered lines that can look ahead without consuming them."""

    def __init__(self, lines: Iterator[tuple[int, str]]) -> None:
        self._lines = lines
        self._seen = deque[tuple[int, str]]()

    def __iter__(self) -> Iterator[tuple[int, str]]:
        while line := self._seen.popleft() if self._seen else next(self._lines, None):
            yield line

    def ahead(self) -> Iterator[str]:
        yield from (line for _, line in self._seen)
        for item in self._lines:
            self._seen.append(item)
            yield item[1]

    def consume(self) -> Iterator[str]:
        """Yield the next lines without keeping them."""
        return (line for _, line in self)

    def drop(self, count: int) -> None:
        for _ in range(count):
            self._seen.popleft()


def _quoted_row(line: str, lines: _PeekableLines, delimiter: str) -> list[str] | None:
    """Parse the row that starts at this line. Return None if its quoting is invalid."""
    # Spaces belong to a cell, unless they come before its opening quotation mark.
    is_padded = any(
        cell.startswith(" ") and cell.lstrip(" ").startswith('"') for cell in line.split(delimiter)
    )
    for skip_spaces in (True, False) if is_padded else (False,):
        # If the last reading of a CSV row fails, so does the file. Keeping the lines for another
        # reading would only let a stray quotation mark fill the memory.
        is_final = delimiter != "\t" and not skip_spaces
        limit = _MAX_LINES_IN_TSV_ROW if delimiter == "\t" else _MAX_LINES_IN_PADDED_ROW
        ahead = lines.consume() if is_final else islice(lines.ahead(), limit)
        rows = csv.reader(
            chain([line], ahead), delimiter=delimiter, skipinitialspace=skip_spaces, strict=True
        )
        with suppress(csv.Error):
            row = next(rows)
            # Two stray quotation marks would merge the rows between them into one cell.
            if delimiter == "\t" and any("\t" in cell and "\n" in cell for cell in row):
                return None
            lines.drop(0 if is_final else rows.line_num - 1)
            return row
    return None


def guard_cell(text: str) -> str:
    """Escape a cell, so that a spreadsheet does not run it as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def unguard_cell(text: str) -> str:
    """Undo `guard_cell`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def guess_delimiter(head: str, default: str = ",") -> str:
    """Return the delimiter that gives most lines the same number of cells, or else `default`."""
    lines = _QUOTED.sub("", head).splitlines()

    def agreement(delimiter: str) -> int:
        counts = [line.count(delimiter) for line in lines if delimiter in line]
        return max(map(counts.count, counts), default=0)

    best = max(_DELIMITERS, key=agreement)
    return best if 2 * agreement(best) >= max(sum(map(bool, lines)), 1) else default
