import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from texts import NEWS, unknown, words

import spacy_uwd
from spacy_uwd import InputError

FRAGMENTS = [
    "陳柏勳",
    "表示",
    "的",
    "·",
    "，",
    " ",
    "\n",
    "3",
    ".",
    "十",
    "年",
    "a",
    "👍🏽",
    "\u200d",
    "𩽾",
]
TEXTS = st.lists(st.sampled_from(FRAGMENTS) | st.text(max_size=4), max_size=30).map("".join)


@settings(max_examples=400)
@given(TEXTS)
def test_text_and_offsets_survive(nlp, text):
    doc = nlp(text)
    assert doc.text == text
    end = 0
    for word, span in zip(doc._.unknown_words, doc.spans["unknown_words"], strict=True):
        assert text[word.start_char : word.end_char] == word.text == span.text
        assert len(span) == 1
        assert word.start_char >= end
        end = word.end_char
    assert all("".join(token._.pieces) == token.text for token in doc)


@pytest.mark.parametrize(
    "atom",
    [
        *("1,280.5", "7.5%", "２０２４", "2024-03-01", "iPhone15", "ＡＰＰ", "don't", "C++"),
        *("https://example.com/a_b?id=7", "help@example.org", "👨‍👩‍👧", "👍🏽", "🇸🇬", "三千五百"),
    ],
)
def test_atoms_stay_whole_and_are_not_unknown(nlp, atom):
    doc = nlp(f"他写的是{atom}，对吗")
    assert atom in words(doc)
    assert unknown(doc) == []


@pytest.mark.parametrize(
    "text", ["建于19世纪的房子", "我们6月份去的", "下午4点半开会", "1998年3月5日到达"]
)
def test_dates_are_not_unknown(nlp, text):
    assert unknown(nlp(text)) == []


@pytest.mark.parametrize("text", ["醫院將擴建急診大樓", "医院将扩建急诊大楼", "醫院将擴建急诊大樓"])
def test_scripts_are_cut_alike(nlp, text):
    assert [len(token) for token in nlp(text)] == [2, 1, 2, 2, 2]


def test_tokenizer_emits_only_known_words_and_characters(nlp):
    doc = nlp.make_doc(NEWS)
    assert all(len(token) == 1 or token.text in nlp.tokenizer.lexicon for token in doc)


def test_lexicon_has_everyday_words_of_both_sides_and_no_phrases(nlp):
    lexicon = nlp.tokenizer.lexicon
    assert all(
        word in lexicon for word in ["软件", "軟體", "手機", "快递", "捷運", "出租车", "粵語"]
    )
    assert not any(word in lexicon for word in ["今天天气", "我的朋友", "很好吃", 7])
    assert len(lexicon) > 50_000


@pytest.mark.parametrize(
    "unit", ["哈", "好吃", "9", ".", "a", " ", "\u0301", "龘靐齉", "卡維洛·", "十"]
)
def test_no_giant_token(nlp, unit):
    assert max(map(len, nlp(unit * 2000))) <= 100


@pytest.mark.parametrize(
    ("scorer", "expected"),
    [
        ("max_match", "研究生 命 的 起源"),
        ("unigram", "研究 生命 的 起源"),
        ("previous_length", "研究 生命 的 起源"),
        ("word_tag", "研究 生命 的 起源"),
    ],
)
def test_path_scorers(scorer, expected):
    nlp = spacy_uwd.load("pku", config={"nlp.tokenizer.path_scorer": scorer})
    assert words(nlp("研究生命的起源")) == expected.split()
    assert nlp(NEWS + " a  1\n").text == NEWS + " a  1\n"


def test_tags_and_universal_pos(ckip, pku):
    assert [(t.tag_, t.pos_) for t in ckip("我喜歡音樂")] == [
        ("Nh", "PRON"),
        ("VK", "VERB"),
        ("Na", "NOUN"),
    ]
    assert [(t.tag_, t.pos_) for t in pku("我喜欢音乐")] == [
        ("r", "PRON"),
        ("v", "VERB"),
        ("n", "NOUN"),
    ]


def test_a_character_that_is_never_a_word_is_bound_and_improper(nlp):
    token = nlp("他写了𩽾。", disable=["uwd_merger"])[-2]
    assert (token.tag_, token._.improper) == ("BOUND", True)


def test_stop_words_and_numbers_in_traditional_script(nlp):
    assert nlp.vocab["我們"].is_stop
    assert nlp.vocab["兩"].like_num == nlp.vocab["两"].like_num


def test_a_subclass_of_str_is_text(nlp):
    assert words(nlp(np.str_(NEWS))) == words(nlp(NEWS))


def test_lone_surrogate_is_refused(nlp):
    with pytest.raises(InputError, match="offset 1"):
        nlp("好\ud800")
