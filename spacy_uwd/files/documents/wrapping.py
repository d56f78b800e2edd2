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
_CLOSED = re.compile(rf"(?:[。！？!?…]|[{HAN_RANGES}][.．])[」』”’）)]*$")
_PAUSE = re.compile("[，。！？；、：,]")
_ITEM = re.compile(
    r"[•●■◆▪*#|>-]|\d{1,3}[.、)）](?!\d)|[(（][\d一二三四五六七八九十]{1,3}[)）]"
    r"|[一二三四五六七八九十]{1,3}、|第[\d一二三四五六七八九十百]{1,6}[章节節条條回]\s"
)
_LETTERS = re.compile("[A-Za-z,.;:][A-Za-z0-9]|[0-9][A-Za-z]")
# In characters.
_NARROWEST, _WIDEST = 8, 120
# A full line may fall short by an indent, or by punctuation that may not open the next line.
_SLACK, _SLACK_SHARE = 2.5, 0.07
# Of the characters in unfinished lines; the rest are headings, captions and tables.
_MIN_FULL_SHARE = 0.7
_MAX_OVERLONG_SHARE = 0.1
_MAX_SENTENCE_LENGTH = 300
# How many full and unfinished lines it takes: in a whole text, and amid lines of another kind.
_MIN_IN_TEXT, _MIN_IN_RUN = 2, 5
_DOUBLE_SPACED_SHARE = 0.9


class _Line(NamedTuple):
    text: str
    start: int
    end: int
    indent: int
    # Whether it stops in mid-sentence, with a next line to go on in.
    is_open: bool


def _columns(text: str) -> float:
    """In Chinese characters: others are half as wide."""
    return len(text) - len(text.encode("ascii", "ignore")) / 2


# Pages wrap by width, and programs often by count.
_MEASURES: tuple[Callable[[str], float], ...] = (_columns, len)


def wrapping_breaks(text: str) -> list[tuple[int, int]]:
    """Each with the white space around it, in order."""
    if text.count("\n") < _MIN_IN_TEXT:
        return []
    lines = _read_lines(text)
    full = _full_lines(lines, _MIN_IN_TEXT)
    if not full:
        full = {start for run in _even_runs(lines) for start in _full_lines(run, _MIN_IN_RUN)}
    return [
        (line.end, following.start)
        for line, following in pairwise(lines)
        if line.start in full and _goes_on(line, following)
    ]


def _read_lines(text: str) -> list[_Line]:
    spans = [match.span() for match in _LINE.finditer(text)]
    gaps = [text[end:start] for (_, end), (start, _) in pairwise([(0, 0), *spans])]
    feeds = [gap.count("\n") for gap in gaps[1:]]
    # OCR often leaves an empty line after every line.
    is_double = sum(count > 1 for count in feeds) > _DOUBLE_SPACED_SHARE * len(feeds)
    lines = []
    for (start, end), gap, count in zip(spans, gaps, [*feeds, 0], strict=False):
        own = text[start:end]
        is_followed = 1 <= count <= 1 + is_double
        is_open = is_followed and not _CLOSED.search(own[-8:]) and bool(_HAN.search(own))
        lines.append(_Line(own, start, end, len(gap) - gap.rfind("\n") - 1, is_open))
    return lines


def _full_lines(lines: Sequence[_Line], least: int) -> set[int]:
    """The starts of the unfinished lines that reach the margin, if these are wrapped prose."""
    unfinished = [line for line in lines if line.is_open]
    if len(unfinished) < least:
        return set()
    # Headings and the cells of tables seldom hold a pause.
    typical = [line for line in unfinished if _PAUSE.search(line.text)] or unfinished
    full: dict[int, _Line] = {}
    for measure in _MEASURES:
        margin = median_high(measure(line.text) for line in typical)
        slack = max(_SLACK, _SLACK_SHARE * margin)
        even = [line for line in unfinished if abs(measure(line.text) - margin) <= slack]
        overlong = [line for line in lines if measure(line.text) > margin + 2 * slack]
        if (
            _NARROWEST <= margin <= _WIDEST
            and len(even) >= least
            and (len(even) >= _MIN_IN_RUN or _is_flush([measure(line.text) for line in even]))
            and _size(even) >= _MIN_FULL_SHARE * _size(unfinished)
            and _size(overlong) <= _MAX_OVERLONG_SHARE * _size(lines)
            and _is_prose(even, lines)
        ):
            reach = margin - 2 * slack if margin > 4 * slack else margin - slack
            full |= {line.start: line for line in unfinished if measure(line.text) >= reach}
    return set(full)


def _is_flush(widths: Sequence[float]) -> bool:
    """A few short lines are nearly as wide by chance, so these must agree closely."""
    return max(widths) - min(widths) <= _SLACK_SHARE * max(widths)


def _is_prose(even: Sequence[_Line], lines: Sequence[_Line]) -> bool:
    """Whether its punctuation falls anywhere in the line."""
    pauses = [_PAUSE.search(line.text[:-1]) for line in even]
    places = Counter(pause.start() for pause in pauses if pause)
    most = 0.6 * len(even)
    ends_in_pause = sum(bool(_PAUSE.match(line.text[-1])) for line in even)
    sentences = sum(len(_SENTENCE_END.findall(line.text)) for line in lines)
    return (
        places.total() >= len(even) / 4
        and max(places.values()) <= most
        and ends_in_pause <= most
        and sentences * _MAX_SENTENCE_LENGTH >= _size(lines)
    )


def _even_runs(lines: Sequence[_Line]) -> Iterator[Sequence[_Line]]:
    first = 0
    widths = [_columns(line.text) for line in lines]
    for at in range(1, len(lines) + 1):
        if at == len(lines) or abs(widths[at] - widths[first]) > 1:
            if at - first >= _MIN_IN_RUN:
                yield lines[first:at]
            first = at


def _goes_on(line: _Line, following: _Line) -> bool:
    """A break between Latin words stands for a space, so it stays."""
    is_latin = _LETTERS.match(line.text[-1] + following.text[0])
    is_item = _ITEM.match(following.text)
    return following.indent <= line.indent + 1 and not is_item and not is_latin


def _size(lines: Sequence[_Line]) -> int:
    return sum(len(line.text) for line in lines)
