"""Find hard wraps: line breaks that exist only because a line reached the page's margin.

Wrapped lines are equally wide and stop in mid-sentence. Lines of verse are equally wide too, but
their punctuation is absent or always in the same positions. Lines of lists and reviews differ in
width.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from statistics import median_high
from typing import NamedTuple

from spacy_uwd.core.patterns import lazy_pattern
from spacy_uwd.text.characters import HAN_CHARACTER, HAN_RANGES

_LINE = re.compile(r"\S(?:[^\r\n]*\S)?")
# Titles and posts have many marks of exclamation, so only a full stop shows prose.
_FULL_STOP = lazy_pattern(rf"。|(?<=[{HAN_RANGES}])[.．]")
_FINAL_PUNCTUATION = lazy_pattern(rf"(?:[。！？!?…]|[{HAN_RANGES}][.．])[」』”’）)]*$")
_PUNCTUATION = re.compile("[，。！？；、：,]")
_LIST_ITEM = lazy_pattern(
    r"[•●■◆▪*#|>-]|\d{1,3}[.、)）](?!\d)|[(（][\d一二三四五六七八九十]{1,3}[)）]"
    r"|[一二三四五六七八九十]{1,3}、|第[\d一二三四五六七八九十百]{1,6}[章节節条條回]\s"
)
_LETTERS = re.compile("[A-Za-z,.;:][A-Za-z0-9]|[0-9][A-Za-z]")
# The range of plausible page widths, in characters.
_MIN_WIDTH, _MAX_WIDTH = 8, 120
# A full line can be a little short, because of an indent or because punctuation cannot start the
# next line.
_TOLERANCE, _TOLERANCE_SHARE = 2.5, 0.07
# The share of the unfinished lines' characters that must be in full lines. The rest are headings,
# captions and tables.
_MIN_FULL_SHARE = 0.7
_MAX_OVERLONG_SHARE = 0.1
_MAX_SENTENCE_LENGTH = 300
# How many full, unfinished lines prove wrapping: in a whole text, and in a run of lines inside a
# text that is not wrapped elsewhere.
_MIN_LINES_IN_TEXT, _MIN_LINES_IN_RUN = 2, 5
# Fewer lines than this may be of similar width by chance, so most must be of nearly the same.
_MANY_LINES = 20
_MIN_EXACT_SHARE = 0.75
# Short items are often equally long.
_MIN_WIDTH_OF_FEW = 18
_DOUBLE_SPACED_SHARE = 0.9


class _TextLine(NamedTuple):
    text: str
    start: int
    end: int
    indent: int
    # True if the line stops in mid-sentence and another line follows it.
    is_unfinished: bool


def _display_width(text: str) -> float:
    """Return the width in Chinese characters. An ASCII character counts as half."""
    return len(text) - len(text.encode("ascii", "ignore")) / 2


# Printed pages wrap by display width, but programs often wrap by character count.
_MEASURES: tuple[Callable[[str], float], ...] = (_display_width, len)


def find_hard_wraps(text: str) -> list[tuple[int, int]]:
    """Return the range of each hard wrap, with the white space around it, in order."""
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
        # Where many other lines lack a full stop, each line is an item, such as a title.
        items = [line for line in lines if line.is_unfinished and line.start not in full]
        if _total_length(items) > (1 - _MIN_FULL_SHARE) * _total_length(lines):
            return []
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
            and bool(HAN_CHARACTER.search(content))
        )
        lines.append(_TextLine(content, start, end, len(gap) - gap.rfind("\n") - 1, is_unfinished))
    return lines


def _full_lines(lines: Sequence[_TextLine], min_lines: int) -> set[int]:
    """Return the starts of the unfinished lines that reach the margin of wrapped prose."""
    unfinished = [line for line in lines if line.is_unfinished]
    if len(unfinished) < min_lines:
        return set()
    # Headings and table cells rarely have punctuation.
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
            and _is_beyond_chance(aligned, lines, measure)
            and _total_length(aligned) >= _MIN_FULL_SHARE * _total_length(unfinished)
            and _total_length(overlong) <= _MAX_OVERLONG_SHARE * _total_length(lines)
            and _is_prose(aligned, lines)
        ):
            min_width = margin - 2 * tolerance if margin > 4 * tolerance else margin - tolerance
            full |= {line.start: line for line in unfinished if measure(line.text) >= min_width}
    return set(full)


def _is_beyond_chance(
    aligned: Sequence[_TextLine], lines: Sequence[_TextLine], measure: Callable[[str], float]
) -> bool:
    """Return whether the widths agree closely enough. The fewer the lines, the closer they must."""
    if len(aligned) >= _MANY_LINES:
        return True
    widths = [measure(line.text) + line.indent for line in aligned]
    margin, is_few = median_high(widths), len(aligned) < _MIN_LINES_IN_RUN
    slack = 0.5 if len(aligned) == _MIN_LINES_IN_TEXT else 1
    exact = sum(abs(width - margin) <= slack for width in widths)
    # The first line may be a heading.
    unfinished = sum(line.is_unfinished for line in lines[1:])
    # No item starts with a mark of punctuation.
    is_wide = margin >= _MIN_WIDTH_OF_FEW or any(_PUNCTUATION.match(line.text) for line in lines)
    return (
        exact >= (max(len(aligned), unfinished) if is_few else _MIN_EXACT_SHARE * len(aligned))
        and (is_wide or not is_few)
        and all(measure(line.text) <= margin + (slack if is_few else _TOLERANCE) for line in lines)
        and 2 * sum(bool(_PUNCTUATION.match(line.text[-1])) for line in aligned) < len(aligned)
        and (len(aligned) > _MIN_LINES_IN_TEXT or bool(_FINAL_PUNCTUATION.search(lines[-1].text)))
        # Titles use the ASCII dot as a separator.
        and any("。" in line.text or "．" in line.text for line in lines)
    )


def _is_prose(aligned: Sequence[_TextLine], lines: Sequence[_TextLine]) -> bool:
    """Return whether the punctuation is at varied positions in the lines, unlike in verse."""
    marks = [_PUNCTUATION.search(line.text[:-1]) for line in aligned]
    positions = Counter(mark.start() for mark in marks if mark)
    max_count = 0.6 * len(aligned)
    ends_in_mark = sum(bool(_PUNCTUATION.match(line.text[-1])) for line in aligned)
    sentences = sum(len(_FULL_STOP.findall(line.text)) for line in lines)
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
    """Return whether the next line continues this one, so that the break can be removed."""
    # A break between Latin words stands for a space, so it is kept.
    is_latin = _LETTERS.match(line.text[-1] + following.text[0])
    is_item = _LIST_ITEM.match(following.text)
    return following.indent <= line.indent + 1 and not is_item and not is_latin


def _total_length(lines: Sequence[_TextLine]) -> int:
    return sum(len(line.text) for line in lines)
