"""Signs, capital numerals, identity numbers, reduplications and words of Latin and Han."""

import pytest
from texts import unknown, words

from spacy_uwd.text.capitals import find_capital_numbers
from spacy_uwd.text.characters import fold
from spacy_uwd.text.numbers import is_sign
from spacy_uwd.text.units import prefixed_unit_end
from spacy_uwd.training.data.word_lists import read_word_list


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("共计贰万柒仟元", "贰万柒仟"),
        ("參佰零陸萬圓", "參佰零陸萬"),
        ("壹亿贰仟万零伍拾元", "壹亿贰仟万零伍拾"),
        ("伍佰元和陆万元", "伍佰 陆万"),
        ("贰零贰肆年", "贰零贰肆"),
        ("收拾玖佰件", "玖佰"),
        ("壹万伍先生收", "壹万"),
        ("陆万顺爱听伍佰的歌", ""),
        ("大陆万元户的队伍拾级而上", ""),
    ],
)
def test_capital_numbers(text, numbers):
    assert [text[start:end] for start, end in find_capital_numbers(fold(text))] == numbers.split()


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        ("-5 气温是-5 同比-3.2% (-7) 3,-5 -5℃至-1℃", True),
        ("3-5 5%-8% 3月-5月 3万元-5万元 歼-20 a-1 --5 (1)-2", False),
    ],
)
def test_signs(texts, expected):
    assert {is_sign(text, text.rindex("-")) for text in texts.split()} == {expected}


@pytest.mark.parametrize("number", ["-4.5%", "－１２", "-3.5万", "贰万柒仟", "玖佰陸拾萬"])
def test_a_number_is_one_quiet_token(nlp, number):
    doc = nlp(f"结果是{number}，对吗")
    assert [(token.pos_, token.like_num) for token in doc if token.text == number] == [
        ("NUM", True)
    ]
    assert unknown(doc) == []


@pytest.mark.parametrize(
    "cut",
    [
        *("30/兆帕", "80/千米", "1.5/千瓦时", "47/千欧", "二十五/千克", "三十/兆赫", "100/兆字节"),
        *("500/ml", "2.4/GHz", "16/GB", "3/-/5/kg", "10/-/20/m", "500/g", "220/V", "100/-/200/g"),
        *("CO₂", "H₂SO₄", "Ca(OH)₂", "(NH₄)₂SO₄", "Fe³⁺", "10⁻³", "20/m²"),
        *(
            "13600KF",
            "7900XTX",
            "802.11ac",
            "802.11g",
            "6204-2RS",
            "6308-2Z",
            "608-2Z",
            "5G",
            "4K",
            "1080p",
            "5-HT",
            "2019-nCoV",
        ),
    ],
)
def test_units_formulas_and_model_numbers(nlp, cut):
    assert f"/{cut}/" in "/".join(words(nlp(f"结果是{cut.replace('/', '')}，对吗")))


@pytest.mark.parametrize(
    "text", ["三千米", "一万五千米", "5千卡车", "5千欧元", "2千克拉", "好兆头"]
)
def test_a_thousand_may_continue_a_chinese_number(text):
    assert not any(prefixed_unit_end(text, at) for at in range(len(text)))


def test_identity_number(nlp):
    assert "99999920000101123X" in words(nlp("号码99999920000101123X已登记"))


def test_like_num(nlp):
    assert all(nlp.vocab[word].like_num for word in ["两", "兩", "3.5万", "3.5萬", "三分之一"])
    assert not any(nlp.vocab[word].like_num for word in ["万一", "两岸", "伍佰哥", "-", "3-5"])


@pytest.mark.parametrize("word", ["B站", "K歌", "T恤", "微信", "住建部", "酥酥韧韧", "糯糯弹弹"])
def test_words_stay_whole(nlp, word):
    assert word in words(nlp(f"他说的是{word}，对吗"))


def test_two_doubled_words_stay_apart(nlp):
    assert "妈妈" in words(nlp("他想对大家说谢谢妈妈"))


def test_names_of_services_are_household_words(save):
    lines = [
        "雲聊 云聊 [Yun2 liao2] /Yunliao, a messaging app/",
        "嵐可 岚可 [Lan2 Ke3] /Lan Ke (1970-), founder of a website/",
        "Q站 Q站 [Q zhan4] /a stop/",
    ]
    listed = read_word_list("cedict", str(save("cedict.txt", "\n".join(lines))), "cedict", 1)
    assert listed.household == {"云聊"}
    assert listed.hints == {"云聊": "name", "岚可": "person", "q站": "other"}
