"""The wrong Traditional forms that a conversion from Simplified leaves."""

import pytest

import spacy_uwd
from spacy_uwd.lexicon.soft_words import Learned
from spacy_uwd.text.characters import fold
from spacy_uwd.training.proofreading.traditional_forms import forms_state

HAIR = "她的頭發很長。"


def proofreading(**config):
    nlp = spacy_uwd.load("ckip", one_step=True)
    nlp.add_pipe("uwd_proofreader", config=config)
    return nlp


@pytest.fixture(scope="module")
def shared():
    return proofreading()


def forms(nlp, text):
    typos = [typo for typo in nlp(text)._.typos if fold(typo.text) == fold(typo.correction)]
    assert all(text[typo.start_char : typo.end_char] == typo.text for typo in typos)
    return [typo.correction for typo in typos]


@pytest.mark.parametrize(
    ("text", "corrections"),
    [
        (HAIR, ["頭髮"]),
        ("以后再討論", ["以後"]),
        ("兩\u200b國的關系很好。", ["關係"]),
        ("請復製這個檔案。", ["複製"]),
        ("皇後走了三公裡，買了面包。", ["皇后", "公里", "麵包"]),
        ("由于下雨，會議結束后大家都走了。", ["由於", "後"]),
    ],
)
def test_wrong_forms_are_corrected(shared, text, corrections):
    assert forms(shared, text) == corrections


@pytest.mark.parametrize(
    "text",
    [
        "皇后說，這個系統的發展還差三公里。",
        "台北和臺北，台灣和臺灣，這裡和這裏，公布和公佈，周末和週末都對。",
        "他們從頭發展，幾天後被封為后。",
        "以后再讨论头发和复制的关系。",
        "以后再来",
        "這個標題寫著「以后再讨论」，讓讀者覺得難懂。",
        "这个词的繁体写法不是頭發，这样写是错误的。",
    ],
)
def test_right_text_is_left_alone(shared, text):
    assert forms(shared, text) == []


def test_the_users_rules_come_first():
    assert not forms(proofreading(ignore=["頭發"]), HAIR)
    assert not forms(proofreading(threshold=0.95), HAIR)
    nlp = proofreading()
    nlp.tokenizer.base.user.learn("头发", Learned("頭發", 9, 1, 0.9, "compound", "Na", 0.0))
    assert forms(nlp, HAIR) == ["頭髮"]
    nlp.tokenizer.add_word("頭發")
    assert not forms(nlp, HAIR)


def test_the_table_comes_from_the_headwords():
    dictionary = (
        "頭髮 头发 [tou2 fa5] /hair/\n發展 发展 [fa1 zhan3] /to develop/\n"
        "這裡 这里 [zhe4 li3] /here/\n裏頭 里头 [li3 tou5] /inside/\n"
        "裏 里 [li3] /variant of 裡|里[li3]/\n學生 学生 [xue2 sheng5] /student/\n"
    )
    state = forms_state(dictionary, {"頭髮": 700, "頭發": 2, "發展": 900})
    assert set(state["spellings"]) == {"頭髮", "發展", "這裡", "裏頭"}
    assert state["variants"] == ["裏裡", "裡裏"]
