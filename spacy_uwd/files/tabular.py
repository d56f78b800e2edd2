"""CSV and TSV as spreadsheets save them."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from spacy_uwd.core.errors import bad_line
from spacy_uwd.files.reader import MAX_LINE_CHARACTERS

_DELIMITERS = "\t,;|"
_QUOTED = re.compile(r'"[^"]*"')
# What a spreadsheet would run as a formula, also behind the apostrophes that guard it.
_FORMULA = re.compile(r"'*[=+\-@\t\r＝＋－＠]")


def read_rows(
    lines: Iterable[tuple[int, str]], source: str, delimiter: str | None = None
) -> Iterator[tuple[int, list[str]]]:
    """Rows that are not blank, each with the number of its first line."""
    rest = iter(lines)
    head = list(islice(rest, 30))
    declared = re.fullmatch(r'"?sep=(.)"?\s*', head[0][1]) if head else None
    if declared:
        delimiter, head = declared[1], head[1:]
    delimiter = delimiter or _guess_delimiter("".join(line for _, line in head))
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_CHARACTERS))
    texts = (line for _, line in chain(head, rest))
    rows = csv.reader(texts, delimiter=delimiter, skipinitialspace=True, strict=True)
    first = head[0][0] if head else 1
    number = first
    try:
        for row in rows:
            if any(cell.strip() for cell in row):
                yield number, row
            number = first + rows.line_num
    except csv.Error:
        problem = 'a quotation mark is unmatched; quote the whole cell, and write " as "" in it'
        raise bad_line(source, number, problem) from None


def guard_cell(text: str) -> str:
    """Keep a spreadsheet from running a cell."""
    return "'" + text if _FORMULA.match(text) else text


def unguard_cell(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _guess_delimiter(head: str) -> str:
    """The one that gives most lines the same number of cells."""
    lines = _QUOTED.sub("", head).splitlines()

    def agreement(delimiter: str) -> int:
        counts = [line.count(delimiter) for line in lines if delimiter in line]
        return max(map(counts.count, counts), default=0)

    best = max(_DELIMITERS, key=agreement)
    return best if 2 * agreement(best) >= max(sum(map(bool, lines)), 1) else ","
