"""Tests for numbers and dates. Each function takes folded text."""

from __future__ import annotations

import re

from spacy_uwd.core.patterns import lazy_pattern
from spacy_uwd.text.capitals import is_capital_number

NUMERALS = "〇零一二两三四五六七八九十廿卅百千万亿兆几"
# This adds the capital numerals of cheques. They also spell names: see capitals.py.
CHINESE_DIGITS = NUMERALS + "壹贰叁肆伍陆柒捌玖拾"
_ORDINAL, _LINKS, _DATE_UNITS = "第", "点分之多余", "年月日时"
# The characters that occur among numerals in ordinals, fractions, estimates, dates and times.
COUNTING = _ORDINAL + _LINKS + _DATE_UNITS + "号秒"

_DIGIT = re.compile(rf"[\d{NUMERALS}]")
_NUMBER = re.compile(rf"{_ORDINAL}?{_DIGIT.pattern}[\d{NUMERALS}{_LINKS}]*[{_DATE_UNITS}]?")
_NUMERIC = re.compile(rf"[\da-z{NUMERALS}{COUNTING}]+(?:世纪|[代度份半钟])?")
SIGNS = "-+−±"
_CARDINAL = rf"{_DIGIT.pattern}{{1,32}}(?:[,.点]{_DIGIT.pattern}{{1,32}}){{0,8}}"
# 万一 is "in case", and 一一 "one by one".
_VALUE = lazy_pattern(
    rf"(?!万一$|一一$|万万$)[{SIGNS}]?(?:{_CARDINAL}分之)?{_CARDINAL}(?:[多余][万亿]*)?[%‰]?"
)
# After a letter, a digit or a closing mark, a dash is a hyphen or joins a range: 3-5, 5%-8%.
_JOINING = re.compile(rf"[\da-z{SIGNS}%‰°℃)\]）」』》_/.—]")
# The same holds after a number and its unit: 3月-5月, 3 -5.
_RANGE_START = re.compile(rf"[\d{NUMERALS}][%‰°℃]?[^\W\d为是至到]{{0,3}} ?\Z")
_RANGE_REACH = 6
_ONE_TO_NINE = "[一二两三四五六七八九]"
_BETWEEN_NUMBERS = lazy_pattern(
    rf"(?<={_ONE_TO_NINE})(?=0*[1-9])|(?:(?<=[1-9])|(?<=[1-9]0)|(?<=[1-9]00))(?={_ONE_TO_NINE})"
)
_BESIDE_INNER_ZEROS = lazy_pattern(
    rf"(?<={_ONE_TO_NINE})(?=00?{_ONE_TO_NINE})"
    rf"|(?:(?<={_ONE_TO_NINE}0)|(?<={_ONE_TO_NINE}00))(?={_ONE_TO_NINE})"
)
# After other words, a dash may be part of a name, as in 歼-20, unless a quantity follows.
_BEFORE_QUANTITY = "为是至到达约于在从有了得温率值额长降减加乘以和与或即共计仅"
_QUANTITY = re.compile(r"\d[\d,]{0,20}(?:\.\d|[%‰°℃度元万亿分])")


def is_sign(folded: str, at: int) -> bool:
    """Whether the character at `at`, which a digit follows, is that number's sign."""
    if folded[at] not in SIGNS:
        return False
    before = folded[at - 1] if at else " "
    if _JOINING.match(before) or _RANGE_START.search(folded, max(at - _RANGE_REACH, 0), at):
        return False
    follows_word = before.isalpha() and before not in _BEFORE_QUANTITY
    return not follows_word or bool(_QUANTITY.match(folded, at + 1))


def is_value(folded: str) -> bool:
    """Whether the text is a number for `like_num`: 两, 3.5万, -3.2%, 三分之一, 壹佰."""
    return bool(_VALUE.fullmatch(folded)) or is_capital_number(folded)


def is_number(folded: str) -> bool:
    """Match a cardinal, ordinal or fraction, with at most one date unit: 三十多, 第五, 十二月."""
    return bool(_NUMBER.fullmatch(folded))


def is_numeric(folded: str) -> bool:
    """Match a number, or any other run of digits and units: 3月5日, 19世纪, 两点半.

    Everyday words like 一度 and 之一 match too, so use this only on strings that no lexicon has.
    """
    return bool(_NUMERIC.fullmatch(folded) and _DIGIT.search(folded))


def is_digits(folded: str) -> bool:
    """Match digits of any kind and their separators, with no unit: 1,500, 叁拾."""
    return not folded.strip(CHINESE_DIGITS + "0123456789.,")


def starts_second_number(folded: str, at: int) -> bool:
    """Digits and a Chinese digit are two numbers, as in 1990一."""
    return _BETWEEN_NUMBERS.match(folded, at) is not None


def is_beside_inner_zeros(folded: str, at: int) -> bool:
    """Between Chinese digits, 0 stands for 〇, as in 二00八."""
    return _BESIDE_INNER_ZEROS.match(folded, at) is not None
