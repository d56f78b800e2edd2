"""What a number is. Each function takes folded text."""

from __future__ import annotations

import re

NUMERALS = "〇零一二两三四五六七八九十廿卅百千万亿兆几"
# With the forms written on cheques. Those also spell names, like 陆 and 伍, so they make no number.
CHINESE_DIGITS = NUMERALS + "壹贰叁肆伍陆柒捌玖拾"
_ORDINAL, _LINKS, _DATE_UNITS = "第", "点分之多余", "年月日时"
# What stands among numerals in ordinals, fractions, estimates, dates and times.
COUNTING = _ORDINAL + _LINKS + _DATE_UNITS + "号秒"

_DIGIT = re.compile(rf"[\d{NUMERALS}]")
_NUMBER = re.compile(rf"{_ORDINAL}?{_DIGIT.pattern}[\d{NUMERALS}{_LINKS}]*[{_DATE_UNITS}]?")
_NUMERIC = re.compile(rf"[\da-z{NUMERALS}{COUNTING}]+(?:世纪|[代度份半钟])?")


def is_number(folded: str) -> bool:
    """A cardinal, ordinal or fraction, with one unit of a date at most: 三十多, 第五, 十二月."""
    return bool(_NUMBER.fullmatch(folded))


def is_numeric(folded: str) -> bool:
    """A number, or any other run of digits and units: 3月5日, 19世纪, 两点半.

    Everyday words like 一度 and 之一 fit too, so this suits only strings that no lexicon has.
    """
    return bool(_NUMERIC.fullmatch(folded) and _DIGIT.search(folded))


def is_digits(folded: str) -> bool:
    """Digits of any kind and their separators, with no unit: 1,500, 叁拾."""
    return not folded.strip(CHINESE_DIGITS + "0123456789.,")
