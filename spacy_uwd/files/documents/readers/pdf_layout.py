"""Remove the page layout from PDF text: hard wraps, page numbers, headers and footers."""

from __future__ import annotations

import re
from collections import Counter
from itertools import chain, pairwise
from typing import NamedTuple

from spacy_uwd.core.patterns import lazy_pattern
from spacy_uwd.text.characters import HAN_CHARACTER, HAN_RANGES

_PAGE_NUMBER = lazy_pattern(
    r"[-–— ]*(?:第 ?)?\d{1,4}(?: ?[页頁])?(?:[ /,，共]+\d{1,4} ?[页頁]?)?[-–— ]*"
)
_NUMBER = re.compile(r"\d+")
_CELL_GAP = lazy_pattern(rf"[{HAN_RANGES}]\s+[{HAN_RANGES}]")
_PUNCTUATION = re.compile("[，。！？；、]")
_MIN_REPEATS = 3
# How many characters short a full line may be. Punctuation cannot start a line, so it moves to the
# next line together with the character before it.
_TOLERANCE = 2.5
# Centred verse has equal margins too, but they are wider than this share of the page.
_MAX_MARGIN = 0.2


class PrintedLine(NamedTuple):
    """A line of a page. Its margins and font size are fractions of the page's width."""

    text: str
    left: float
    right: float
    size: float


def join_pages(pages: list[list[PrintedLine]]) -> tuple[str, list[int]]:
    """Return the text without headers and footers, and the offsets of its hard wraps."""
    # Strip twice, because the header and the footer may both come first, or both last.
    pages = _strip_headers_and_footers(_strip_headers_and_footers(pages))
    lines = list(chain.from_iterable(pages))
    wraps, offset = [], 0
    for line, following in pairwise(lines):
        offset += len(line.text) + 1
        if _is_full(line, following) and _continues(line, following):
            wraps.append(offset - 1)
    return "".join(line.text + "\n" for line in lines), wraps


def _is_full(line: PrintedLine, following: PrintedLine) -> bool:
    """Return whether the line's right margin is about as narrow as the next line's left margin."""
    return line.right <= min(following.left, _MAX_MARGIN) + _TOLERANCE * line.size


def _continues(line: PrintedLine, following: PrintedLine) -> bool:
    return bool(
        HAN_CHARACTER.match(line.text[-1])
        and HAN_CHARACTER.match(following.text)
        and _PUNCTUATION.search(line.text + following.text)
        and not _CELL_GAP.search(line.text)
        and following.left <= line.left + line.size / 2
        and abs(following.size - line.size) <= line.size / 10
    )


def _strip_headers_and_footers(pages: list[list[PrintedLine]]) -> list[list[PrintedLine]]:
    """Remove page numbers and repeated lines from the top and bottom of each page."""
    edges = Counter(
        shape
        for lines in pages
        for shape in {_NUMBER.sub("0", line.text) for line in lines[:1] + lines[-1:]}
    )
    min_repeats = max(_MIN_REPEATS, len(pages) / 3)

    def is_header_or_footer(line: PrintedLine) -> bool:
        repeats = edges[_NUMBER.sub("0", line.text)] >= min_repeats and "。" not in line.text
        return repeats or bool(_PAGE_NUMBER.fullmatch(line.text))

    return [
        lines[is_header_or_footer(lines[0]) : len(lines) - is_header_or_footer(lines[-1])]
        if len(lines) > 1
        else lines
        for lines in pages
    ]
