"""Numbers in the capital numerals of cheques and contracts. Each function takes folded text.

Several of these numerals also spell names and words (陆, 伍佰, 收拾), so a run of them is a number
only if it is well formed, and a character in or after it rules out other readings.
"""

from __future__ import annotations

import re

from spacy_uwd.core.patterns import lazy_pattern
from spacy_uwd.core.strings import CharacterFilter

# These characters are almost always numerals.
_PLAIN = "壹贰叁叄柒捌玖"
_UNITS = "拾佰仟"
# Traditional 參 is three, and folds to 参.
_DIGIT = f"[{_PLAIN}肆伍陆参]"
_MONEY = "[元圆角]"
_ANY = f"{_PLAIN}肆伍陆{_UNITS}"
CAPITALS_FILTER = CharacterFilter(_ANY)
# A quick first test: every such number contains a match, and the full expression is slow.
_OPENING = re.compile(f"[{_ANY}参](?:(?<=[{_PLAIN}{_UNITS}])|[十百千万亿])")
# A last digit follows the tens or a zero, or else begins the next word: 壹万 伍先生.
_ONES = rf"(?:(?<=[拾十零])[{_PLAIN}肆伍陆]|{_DIGIT}(?=[万亿]|{_MONEY}))"
_GROUP = (
    rf"(?={_DIGIT}|拾)(?:{_DIGIT}[仟千]零?)?(?:{_DIGIT}[佰百]零?)?(?:{_DIGIT}[拾十]|拾)?{_ONES}?"
)
# Words that end in a numeral: 大陆, 队伍, 放肆, 人参, 收拾.
_WORD_END = (
    "(?<=[大内登着水海])陆|(?<=[队入退落行])伍|(?<=[大放])肆|(?<=[人海党丹])参|(?<=[收捡])拾"
)
_NUMBER = lazy_pattern(
    rf"[{_PLAIN}][{_PLAIN}肆伍陆零〇]{{2,15}}(?![{_UNITS}十百千万亿])"
    rf"|(?!{_WORD_END}){_GROUP}(?:(?<={_DIGIT}|[{_UNITS}十百千])(?:万?亿|万)(?:零?{_GROUP})?){{0,3}}"
)
_UNAMBIGUOUS = lazy_pattern(f"[{_PLAIN}]|[{_UNITS}].*[{_UNITS}万亿]|[万亿].*[{_UNITS}]")
_BEFORE_MONEY = re.compile(_MONEY)


def find_capital_numbers(folded: str) -> list[tuple[int, int]]:
    """Return the start and end of each capital number of two or more characters."""
    if not (CAPITALS_FILTER.may_match(folded) and _OPENING.search(folded)):
        return []
    return [
        match.span()
        for match in _NUMBER.finditer(folded)
        if len(match[0]) > 1
        and (_UNAMBIGUOUS.search(match[0]) or _BEFORE_MONEY.match(folded, match.end()))
    ]


def is_capital_number(folded: str) -> bool:
    """Whether a whole token is a capital number, such as 壹万贰仟 or 伍拾."""
    return len(folded) > 1 and find_capital_numbers(folded + "元") == [(0, len(folded))]
