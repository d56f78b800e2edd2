"""Finding the spaces that OCR puts between all characters."""

from __future__ import annotations

import re
from itertools import islice

from spacy_uwd.core.patterns import lazy_pattern
from spacy_uwd.text.characters import HAN_RANGES

_SPACE = "[ \u00a0\u3000]"
_WIDE = f"[{HAN_RANGES}\u2014-\u2026\u3001-\u303f\uff01-\uff5e]"
# The pattern starts with the space, because spaces are rarer and the search is then faster.
_SPACED_PAIR = lazy_pattern(f"{_SPACE}(?<=[{HAN_RANGES}].){_SPACE}?(?=[{HAN_RANGES}])")
_ANY_SPACE = re.compile(_SPACE)
_ADJACENT_PAIR = lazy_pattern(f"[{HAN_RANGES}](?=[{HAN_RANGES}])")
# A row of surnames or of radicals has neither punctuation nor function words.
_PROSE = re.compile("[，。！？；：,的了是在不我他]")
_GAP = re.compile(rf"(?<=\S){_SPACE}+(?=\S)")
_WIDE_CHARACTER = lazy_pattern(_WIDE)
_LINE = re.compile(r"[^\r\n]+")
# How many pairs of characters must have a space between them. Segmented text rarely has so many
# one-character words in a row.
_MIN_SPACED_IN_TEXT = 6
_MIN_SPACED_IN_LINE = 12
# OCR sometimes misses a space. In segmented text, four pairs in ten have no space.
_MAX_ADJACENT_RATIO = 0.1


def find_stray_spaces(text: str) -> list[int]:
    """Return the offsets of the spaces to remove, in order."""
    total_spaced = len(_SPACED_PAIR.findall(text))
    if total_spaced < _MIN_SPACED_IN_TEXT:
        return []
    lines = [
        (line, len(_SPACED_PAIR.findall(line[0])))
        for line in _LINE.finditer(text)
        if _ANY_SPACE.search(line[0])
    ]
    if _has_few_adjacent(text, _MAX_ADJACENT_RATIO * total_spaced) and _PROSE.search(text):
        chosen = [line for line, spaced in lines if _has_few_adjacent(line[0], spaced)]
    else:
        chosen, other_spaced = [], total_spaced
        for line, spaced in lines:
            if (
                spaced >= _MIN_SPACED_IN_LINE
                and _has_few_adjacent(line[0], 0)
                and _PROSE.search(line[0])
            ):
                chosen.append(line)
                other_spaced -= spaced
        is_segmented = other_spaced > 0 and _has_few_adjacent(text, 2 * other_spaced - 1)
        if is_segmented:
            return []
    return [line.start() + at for line in chosen for at in _spaces_in(line[0])]


def _has_few_adjacent(text: str, limit: float) -> bool:
    """Return whether at most `limit` pairs of Chinese characters have no space between them."""
    return next(islice(_ADJACENT_PAIR.finditer(text), int(limit), None), None) is None


def _spaces_in(line: str) -> list[int]:
    found: list[int] = []
    for gap in _GAP.finditer(line):
        start, end = gap.span()
        around = line[start - 1] + line[end]
        if end - start > 2:
            # This is a real space, with a stray one on each side.
            found += [start, end - 1]
        elif _WIDE_CHARACTER.search(around) or _separates_single_characters(line, start, end):
            found += range(start, end)
    return found


def _separates_single_characters(line: str, start: int, end: int) -> bool:
    """Return whether the gap is between single characters, as in `2 0 2 4` but not `iPhone 15`."""
    return not (line[max(start - 2, 0) : start - 1] + line[end + 1 : end + 2]).strip()
