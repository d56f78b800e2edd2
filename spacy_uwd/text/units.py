"""Units of measure, which are not part of the number before them. Patterns read folded text."""

from __future__ import annotations

from spacy_uwd.core.patterns import lazy_pattern
from spacy_uwd.text.numbers import NUMERALS
from spacy_uwd.text.tables import bundled_table

# Any single letter counts as a unit.
LATIN_UNIT = rf"(?:{'|'.join(bundled_table('units'))}|\p{{L}})(?!\p{{L}})"

# The look-aheads keep 5千欧元 and 2千克拉 as a number and another word.
_BASE_UNIT = (
    "米|克(?![拉朗])|瓦[时特]?|伏[安特]?|安(?:培|(?![置排装保全]))|欧(?:姆|(?![元洲盟美]))|帕(?:斯卡)?"
    "|焦耳?|卡(?![车路])|赫兹?|牛(?:顿|(?![肉仔羊奶]))|字节|比特|电子伏特?"
)
# 三千米 may be three thousand metres, so 千 starts a unit only where it cannot continue a number.
_SMALL_DIGIT = "[〇零一二三四五六七八九]"
_BEFORE_KILO = rf"(?<=[\d十百])|(?<=[十点]{_SMALL_DIGIT})|(?<=点{_SMALL_DIGIT}{{2}})"
_PREFIXED_UNIT = lazy_pattern(
    rf"(?:(?:{_BEFORE_KILO})千|(?<=[\d{NUMERALS}])兆|(?<=\d )[千兆])(?:{_BASE_UNIT})"
)


def prefixed_unit_end(folded: str, start: int) -> int:
    """Return the end of a unit like 千米 or 兆帕 that starts here after a number, or 0."""
    match = _PREFIXED_UNIT.match(folded, start)
    return match.end() if match else 0
