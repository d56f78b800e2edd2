"""Finding the line breaks that a page's width put into prose.

Wrapped lines are equally wide and stop in mid-sentence. Verse is equally wide too, but has its
punctuation in the same places or none; lists and reviews are not equally wide.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from statistics import median_high
from typing import NamedTuple

from spacy_uwd.text.characters import HAN_RANGES

_LINE = re.compile(r"\S(?:[^\r\n]*\S)?")
_HAN = re.compile(f"[{HAN_RANGES}]")
_SENTENCE_END = re.compile(rf"[。！？!?]|(?<=[{HAN_RANGES}])[.．]")
_FINAL_PUNCTUATION = re.compile(rf"(?:[。！？!?…]|[{HAN_RANGES}][.．])[」』”’）)]*$")
_PUNCTUATION = re.compile("[，。！？；、：,]")
_LIST_ITEM = re.compile(
    r"[•●■◆▪*#|>-]|\d{1,3}[.、)）](?!\d)|[(（][\d一二三四五六七八九十]{1,3}[)）]"
    r"|[一二三四五六七八九十]{1,3}、|第[\d一二三四五六七八九十百]{1,6}[章节節条條回]\s"
)
_LETTERS = re.compile("[A-Za-z,.;:][A-Za-z0-9]|[0-9][A-Za-z]")
# In characters.
_MIN_WIDTH, _MAX_WIDTH = 8, 120
# A full line may fall short by an indent, or by punctuation that may not open the next line.
_TOLERANCE, _TOLERANCE_SHARE = 2.5, 0.07
# Of the characters in unfinished lines; the rest are headings, captions and tables.
_MIN_FULL_SHARE = 0.7
_MAX_OVERLONG_SHARE = 0.1
_MAX_SENTENCE_LENGTH = 300
# How many full and unfinished lines it takes: in a whole text, and amid lines of another kind.
_MIN_LINES_IN_TEXT, _MIN_LINES_IN_RUN = 2, 5
_DOUBLE_SPACED_SHARE = 0.9


class _TextLine(NamedTuple):
    text: str
    start: int
    end: int
    indent: int
    # Whether it stops in mid-sentence, with a next line to go on in.
    is_unfinished: bool


def _display_width(text: str) -> float:
    """In Chinese characters: others are half as wide."""
    return len(text) - len(text.encode("ascii", "ignore")) / 2


# Pages wrap by width, and programs often by count.
_MEASURES: tuple[Callable[[str], float], ...] = (_display_width, len)


def find_hard_wraps(text: str) -> list[tuple[int, int]]:
    """Each with the white space around it, in order."""
    if text.count("\n") < _MIN_LINES_IN_TEXT:
        return []
    lines = _read_lines(text)
    full = _full_lines(lines, _MIN_LINES_IN_TEXT)
    if not full:
        full = {
            start
            for run in _equal_width_runs(lines)
            for start in _full_lines(run, _MIN_LINES_IN_RUN)
        }
    return [
        (line.end, following.start)
        for line, following in pairwise(lines)
        if line.start in full and _continues(line, following)
    ]


def _read_lines(text: str) -> list[_TextLine]:
    spans = [match.span() for match in _LINE.finditer(text)]
    gaps = [text[end:start] for (_, end), (start, _) in pairwise([(0, 0), *spans])]
    newlines = [gap.count("\n") for gap in gaps[1:]]
    # OCR often leaves an empty line after every line.
    is_double = sum(count > 1 for count in newlines) > _DOUBLE_SPACED_SHARE * len(newlines)
    lines = []
    for (start, end), gap, count in zip(spans, gaps, [*newlines, 0], strict=False):
        content = text[start:end]
        is_followed = 1 <= count <= 1 + is_double
        is_unfinished = (
            is_followed
            and not _FINAL_PUNCTUATION.search(content[-8:])
            and bool(_HAN.search(content))
        )
        lines.append(_TextLine(content, start, end, len(gap) - gap.rfind("\n") - 1, is_unfinished))
    return lines


def _full_lines(lines: Sequence[_TextLine], min_lines: int) -> set[int]:
    """The starts of the unfinished lines that reach the margin, if these are wrapped prose."""
    unfinished = [line for line in lines if line.is_unfinished]
    if len(unfinished) < min_lines:
        return set()
    # Headings and the cells of tables seldom hold a pause.
    typical = [line for line in unfinished if _PUNCTUATION.search(line.text)] or unfinished
    full: dict[int, _TextLine] = {}
    for measure in _MEASURES:
        margin = median_high(measure(line.text) for line in typical)
        tolerance = max(_TOLERANCE, _TOLERANCE_SHARE * margin)
        aligned = [line for line in unfinished if abs(measure(line.text) - margin) <= tolerance]
        overlong = [line for line in lines if measure(line.text) > margin + 2 * tolerance]
        if (
            _MIN_WIDTH <= margin <= _MAX_WIDTH
            and len(aligned) >= min_lines
            and (
                len(aligned) >= _MIN_LINES_IN_RUN
                or _are_nearly_equal([measure(line.text) for line in aligned])
            )
            and _total_length(aligned) >= _MIN_FULL_SHARE * _total_length(unfinished)
            and _total_length(overlong) <= _MAX_OVERLONG_SHARE * _total_length(lines)
            and _is_prose(aligned, lines)
        ):
            min_width = margin - 2 * tolerance if margin > 4 * tolerance else margin - tolerance
            full |= {line.start: line for line in unfinished if measure(line.text) >= min_width}
    return set(full)


def _are_nearly_equal(widths: Sequence[float]) -> bool:
    """A few short lines are nearly as wide by chance, so these must agree closely."""
    return max(widths) - min(widths) <= _TOLERANCE_SHARE * max(widths)


def _is_prose(aligned: Sequence[_TextLine], lines: Sequence[_TextLine]) -> bool:
    """Whether its punctuation falls anywhere in the line."""
    marks = [_PUNCTUATION.search(line.text[:-1]) for line in aligned]
    positions = Counter(mark.start() for mark in marks if mark)
    max_count = 0.6 * len(aligned)
    ends_in_mark = sum(bool(_PUNCTUATION.match(line.text[-1])) for line in aligned)
    sentences = sum(len(_SENTENCE_END.findall(line.text)) for line in lines)
    return (
        positions.total() >= len(aligned) / 4
        and max(positions.values()) <= max_count
        and ends_in_mark <= max_count
        and sentences * _MAX_SENTENCE_LENGTH >= _total_length(lines)
    )


def _equal_width_runs(lines: Sequence[_TextLine]) -> Iterator[Sequence[_TextLine]]:
    first = 0
    widths = [_display_width(line.text) for line in lines]
    for at in range(1, len(lines) + 1):
        if at == len(lines) or abs(widths[at] - widths[first]) > 1:
            if at - first >= _MIN_LINES_IN_RUN:
                yield lines[first:at]
            first = at


def _continues(line: _TextLine, following: _TextLine) -> bool:
    """A break between Latin words stands for a space, so it stays."""
    is_latin = _LETTERS.match(line.text[-1] + following.text[0])
    is_item = _LIST_ITEM.match(following.text)
    return following.indent <= line.indent + 1 and not is_item and not is_latin


def _total_length(lines: Sequence[_TextLine]) -> int:
    return sum(len(line.text) for line in lines)
