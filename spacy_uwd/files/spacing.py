"""Finding the spaces that OCR puts between all characters."""

from __future__ import annotations

import re

from spacy_uwd.text.characters import HAN_RANGES

_SPACE = "[ \u00a0\u3000]"
_WIDE = f"[{HAN_RANGES}\u2014-\u2026\u3001-\u303f\uff01-\uff5e]"
_APART = re.compile(f"[{HAN_RANGES}]{_SPACE}{{1,2}}(?=[{HAN_RANGES}])")
_ANY_SPACE = re.compile(_SPACE)
_HAN_RUN = re.compile(f"[{HAN_RANGES}]+")
# A row of surnames or of radicals has neither punctuation nor function words.
_PROSE = re.compile("[，。！？；：,的了是在不我他]")
_GAP = re.compile(rf"(?<=\S){_SPACE}+(?=\S)")
_WIDE_CHARACTER = re.compile(_WIDE)
_LINE = re.compile(r"[^\r\n]+")
# Pairs of characters that must be apart. Segmented text seldom has so many single words in a row.
_LEAST_IN_TEXT = 6
_LEAST_IN_LINE = 12
# OCR misses a space now and then. In segmented text four pairs in ten are together.
_MOST_TOGETHER = 0.1


def stray_spaces(text: str) -> list[int]:
    """Their offsets, in order."""
    all_apart = len(_APART.findall(text))
    if all_apart < _LEAST_IN_TEXT:
        return []
    all_together = _together(text)
    lines = [
        (line, len(_APART.findall(line[0])), _together(line[0]))
        for line in _LINE.finditer(text)
        if _ANY_SPACE.search(line[0])
    ]
    if _is_spaced(text, all_apart, all_together):
        chosen = [line for line, apart, together in lines if together <= apart]
    else:
        chosen, other_apart = [], all_apart
        for line, apart, together in lines:
            if apart >= _LEAST_IN_LINE and not together and _is_spaced(line[0], apart, together):
                chosen.append(line)
                other_apart -= apart
        is_segmented = other_apart > all_together / 2
        if is_segmented:
            return []
    return [line.start() + at for line in chosen for at in _spaces_in(line[0])]


def _together(text: str) -> int:
    """How many pairs of Chinese characters touch."""
    runs = _HAN_RUN.findall(text)
    return sum(map(len, runs)) - len(runs)


def _is_spaced(text: str, apart: int, together: int) -> bool:
    return together <= _MOST_TOGETHER * apart and bool(_PROSE.search(text))


def _spaces_in(line: str) -> list[int]:
    found: list[int] = []
    for gap in _GAP.finditer(line):
        start, end = gap.span()
        around = line[start - 1] + line[end]
        if end - start > 2:
            # A space of the text's own, with a stray one on each side.
            found += [start, end - 1]
        elif _WIDE_CHARACTER.search(around) or _parts_letters(line, start, end):
            found += range(start, end)
    return found


def _parts_letters(line: str, start: int, end: int) -> bool:
    """As in `2 0 2 4`, but not in `iPhone 15`."""
    return not (line[max(start - 2, 0) : start - 1] + line[end + 1 : end + 2]).strip()
