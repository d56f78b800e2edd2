"""Radicals and invisible characters change no word."""

import re

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc
from texts import NEWS, corpus, summary, unknown, words

import spacy_uwd

HIDDEN = "\u200b\u00ad\ufeff\u2060\u200d\u200e"
TEXT = "经理陈柏勋表示，记者周雨桐在北京大学买了Nova手机。"


def seen(text):
    return re.sub(f"[{HIDDEN}]", "", text)


@pytest.fixture(scope="module")
def ways():
    finder = spacy.blank("zh")
    finder.add_pipe("uwd_finder", config={"pipeline": "pku", "merge": True})
    every = [spacy_uwd.load("pku"), spacy_uwd.load("pku", one_step=True), finder]
    for nlp in every:
        nlp.add_pipe("uwd_entities")
    for nlp in every[:2]:
        nlp.tokenizer.add_word("雨桐", tag="MINE")
    return every


@pytest.mark.parametrize(
    ("text", "token"),
    [
        ("打开⽂件", "⽂件"),
        ("他在银⾏上班", "银⾏"),
        ("我们的⺠族", "⺠族"),
        ("⻢上就到", "⻢上"),
        ("打开文\u200b件", "文\u200b件"),
        ("打开文\u00ad\u200d件", "文\u00ad\u200d件"),
        ("安装 Py\u00adthon 吧", "Py\u00adthon"),
        ("一家👨\u200d👩\u200d👧来了", "👨\u200d👩\u200d👧"),
    ],
)
def test_the_word_is_one_token(nlp, text, token):
    doc = nlp(text)
    assert doc.text == text
    assert token in words(doc)
    assert unknown(doc) == []


@given(st.lists(st.tuples(st.integers(1, len(TEXT) - 1), st.sampled_from(HIDDEN[:4])), max_size=30))
def test_every_way_in_gives_the_clean_text_s_results(ways, insertions):
    text = TEXT
    for at, character in sorted(insertions, reverse=True):
        text = text[:at] + character + text[at:]
    for nlp in ways:
        doc, clean = nlp(text), nlp(TEXT)
        assert doc.text == text
        shown = [(seen(t.text), t.tag_, t._.improper, t._.improper_prob) for t in doc]
        expected = [(t.text, t.tag_, t._.improper, t._.improper_prob) for t in clean]
        assert [row for row in shown if row[0]] == expected
        assert [(seen(w.text), w.confidence) for w in doc._.unknown_words] == [
            (w.text, w.confidence) for w in clean._.unknown_words
        ]
        assert [s.text for s in doc.spans["unknown_words"]] == unknown(doc)
        assert [seen(e.text) for e in doc.ents] == [e.text for e in clean.ents]
        assert [seen(c.text) for c in doc._.uwd_candidates] == [
            c.text for c in clean._.uwd_candidates
        ]
    assert summary(ways[0](text)) == summary(ways[1](text))


@given(st.text(f"陈柏勋经理雨桐a1， \n{HIDDEN}", max_size=30))
def test_stages_agree_on_any_mixture_and_on_a_stored_doc(ways, text):
    staged, one_step, _ = ways
    doc = staged.make_doc(text)
    for _, component in staged.pipeline:
        doc = component(Doc(staged.vocab).from_bytes(doc.to_bytes()))
    assert doc.text == text
    assert summary(doc) == summary(staged(text)) == summary(one_step(text))


def test_a_run_between_words_is_a_token_of_its_own(ckip):
    doc = ckip(NEWS.replace("表示", "\u200b\u200b表示"))
    assert [(token.text, token.tag_) for token in doc][2] == ("\u200b\u200b", "_SP")


def test_dictionaries_match_either_spelling(fresh, save):
    fresh.tokenizer.load_dictionary(save("words.txt", "云\u200b栖茶\n⻰井⼭泉\n"))
    assert {"云栖茶", "龙井山泉"} <= set(words(fresh("用龙井山泉泡云栖茶")))
    assert "云栖\u00ad茶" in words(fresh("喝云栖\u00ad茶"))
    assert "云\u2060栖茶" in fresh.tokenizer.lexicon


def test_discovery_counts_all_spellings_as_the_plain_one(pku):
    lines = corpus("雾山糕")
    spellings = ("雾⼭糕", "雾\u200b山糕", "雾山\u00ad糕")
    mixed = [line.replace("雾山糕", spellings[n % 3]) for n, line in enumerate(lines)]
    assert spacy_uwd.discover(mixed, pku) == spacy_uwd.discover(lines, pku)
    assert [entry.text for entry in spacy_uwd.discover(mixed, pku)] == ["雾山糕"]
