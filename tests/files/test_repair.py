"""Wrapped lines and spaced characters are repaired, unless they are intentional."""

import pytest
from texts import corpus, unknown

import spacy_uwd
from spacy_uwd import InputError, repair

PROSE = (
    "这家公司的总部设在南方一座小城，经理陈柏勋表示，新产品将在下个月上市，价格比去年略低。"
    "他还说，工厂已经招了两百名工人，明年打算再建一条生产线，把货卖到更远的地方去。"
    "当地居民对此看法不一，有人担心交通更挤，也有人盼着孩子能回乡工作，不必再到外地谋生"
)


def wrapped(text, width, newline="\n"):
    return newline.join(text[at : at + width] for at in range(0, len(text), width))


@pytest.mark.parametrize("width", [12, 20, 27, 35])
@pytest.mark.parametrize("newline", ["\n", "\r\n", " \n", "\n\n"])
def test_wrapped_lines_are_joined(width, newline):
    repaired = repair(wrapped(PROSE, width, newline))
    assert repaired.text == PROSE
    assert (repaired.unwrapped, repaired.unspaced) == ((len(PROSE) - 1) // width, 0)


def test_paragraphs_stay_apart():
    paragraph = wrapped(PROSE + "。", 20)
    assert repair(f"{paragraph}\n{paragraph}\n").text == f"{PROSE}。\n{PROSE}。\n"


@pytest.mark.parametrize("space", [" ", "\u3000", "\u00a0"])
def test_spaced_characters_are_closed_up(space):
    assert repair(space.join(PROSE)).text == PROSE


def test_both_at_once():
    lines = wrapped(PROSE, 20).split("\n")
    assert repair("\n".join(map(" ".join, lines))).text == PROSE


def test_offsets_lead_back_to_the_original(pku):
    original = wrapped(PROSE, 20)
    repaired = repair(original)
    doc = pku(repaired.text)
    assert unknown(doc) == ["陈柏勋"]
    word = doc._.unknown_words[0]
    start, end = repaired.span(word.start_char, word.end_char)
    assert original[start:end] == "陈柏\n勋"


@pytest.mark.parametrize(
    "text",
    [
        "",
        PROSE,
        "山前一片雨\n湖上几只船\n客去灯犹在\n春来草自眠\n",
        "江头细雨湿春衣，野岸无人燕子飞\n一树梨花开又落，半山云气去还归\n十年客路书难寄，千里乡心梦亦稀\n",
        "1. 先把电源线插好再按开关\n2. 等指示灯变绿以后再放纸\n3. 用完以后请记得关掉电源\n",
        "物流很快，包装也不错\n味道一般般，不会再买了吧\n还行\n给妈妈买的，她说很好用\n",
        "经理 陈柏勋 表示 ， 新 产品 下个 月 上市 。\n他 说 ， 我 不 去 了 ， 你 也 别 去 。\n",
        "赵 钱 孙 李 周 吴 郑 王 冯 陈 褚 卫 蒋 沈 韩 杨\n",
        "\n".join(line.rstrip("。？") for line in corpus("雾岭糕")),
    ],
    ids=["empty", "prose", "verse", "couplets", "list", "reviews", "segmented", "names", "lines"],
)
def test_other_texts_are_left_alone(text):
    assert repair(text).text == text


def test_it_takes_one_string():
    with pytest.raises(InputError, match="one string"):
        spacy_uwd.repair(["文本"])


TITLES = [
    "秋冬新款加绒卫衣女宽松，包邮！连帽外套学生",
    "不锈钢保温杯大容量男女士便携,车载泡茶水杯",
    "儿童书包小学生一到三年级护脊，减负双肩背包",
]


@pytest.mark.parametrize("count", [3, 6, 60])
def test_titles_of_one_length_stay_apart(count):
    text = "\n".join((TITLES * 20)[:count]) + "\n"
    assert repair(text).text == text


def test_a_chance_run_in_a_file_of_items_stays_apart():
    items = ["好吃，下次还来" + "啊" * (7 * number % 30) for number in range(30)]
    text = "\n".join([*items, wrapped(PROSE, 20), *items])
    assert repair(text).text == text


def test_one_paragraph_of_three_lines_is_joined():
    assert repair(wrapped(PROSE + "。", 45)).text == PROSE + "。"
