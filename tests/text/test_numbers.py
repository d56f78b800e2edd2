import pytest

from spacy_uwd.text.characters import fold
from spacy_uwd.text.numbers import is_digits, is_number, is_numeric

# Strings, and whether they are digits, a number, and numeric.
TABLE = [
    ("三 二〇〇八 兩萬 幾十 1998 ３０ 3萬", True, True, True),
    ("第五 第3 三十多 三點五 三分之一 十二月 1998年", False, True, True),
    ("3月5日 19世紀 兩點半 五號 12月份 一度 之一 5G", False, False, True),
    ("叁拾 陸 1,500 7.5", True, False, False),
    ("第 多餘 多年 分之 年代 三明治 第一名 abc", False, False, False),
]


@pytest.mark.parametrize(
    ("text", "expected"), [(text, row) for texts, *row in TABLE for text in texts.split()]
)
def test_what_a_number_is(text, expected):
    assert [test(fold(text)) for test in (is_digits, is_number, is_numeric)] == expected


@pytest.mark.parametrize(
    ("text", "joined"), [("天下第一07集", "第一07"), ("电影1990一个人", "1990一")]
)
def test_digits_and_chinese_digits_are_two_numbers(nlp, text, joined):
    assert not [token.text for token in nlp(text) if joined in token.text]


def test_a_zero_may_stand_among_chinese_digits(nlp):
    assert nlp("二00八年的奥运会")[0].text.startswith("二00八")
    assert any("三0五" in token.text for token in nlp("他住在三0五房间"))
