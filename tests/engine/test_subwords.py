"""Search tokens, and the subwords of a token."""

import gc
import pickle

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokenizer import Tokenizer
from spacy.tokens import DocBin

import spacy_uwd
from spacy_uwd import InputError


@pytest.fixture(scope="module")
def analyzer():
    return spacy_uwd.Analyzer("open")


def subwords(doc):
    found = [subword for token in doc for subword in token._.subwords]
    assert all(doc.text[each.start_char : each.end_char] == each.text for each in found)
    return [each.text for each in found]


def way_in(way):
    if way != "finder":
        nlp = spacy_uwd.load("open", one_step=way == "one_step")
        return nlp, nlp.tokenizer
    nlp = spacy.blank("zh")
    nlp.tokenizer = Tokenizer(nlp.vocab)
    return nlp, nlp.add_pipe("uwd_finder", config={"pipeline": "open"})


@pytest.mark.parametrize(
    ("text", "part"), [("洗发水", "洗发"), ("圖書館", "圖書"), ("图\u200b书馆", "图\u200b书")]
)
def test_a_word_is_followed_by_the_words_inside_it(analyzer, text, part):
    assert analyzer.cut_for_search(text)[:2] == [text, part]


def test_latin_words_and_numbers_stay_whole(analyzer):
    assert analyzer.cut_for_search("iPhone 2024", characters=True) == ["iPhone", "2024"]
    assert "十五" not in analyzer.cut_for_search("三十五")


def test_a_new_word_hides_none_of_its_known_pieces(analyzer):
    assert [subword.text for subword in analyzer.subwords("图书糕")] == ["图书", "糕"]
    protecting = spacy_uwd.Analyzer("open")
    protecting.protect("图书糕")
    assert protecting.cut_for_search("图书糕", True) == ["图书糕", "图书", "糕", "图", "书"]


def test_characters_are_given_once(analyzer):
    assert analyzer.cut_for_search("我的朋友", characters=True) == ["我", "的", "朋友", "朋", "友"]


@given(st.text("图书馆洗发水三十五年 aB1.。\u200b\n😀", max_size=20), st.booleans())
def test_the_ordinary_words_are_among_the_tokens(analyzer, text, characters):
    tokens = iter(analyzer.cut_for_search(text, characters))
    assert all(word in tokens for word in analyzer.cut(text))


def test_only_a_string_is_cut(analyzer):
    with pytest.raises(InputError, match="one string"):
        analyzer.cut_for_search(["图书馆"])


@pytest.mark.parametrize("way", ["staged", "one_step", "finder"])
def test_subwords_honour_the_dictionary(way):
    nlp, owner = way_in(way)
    text = "好 雾岭糕图书馆"
    owner.add_word("雾岭糕图书馆")
    assert {"图书", "图书馆"} <= set(subwords(nlp(text)))
    assert "雾岭糕" not in subwords(nlp(text))
    owner.add_word("雾岭糕")
    owner.suggest_word("岭糕")
    owner.block_word("图书")
    found = subwords(nlp(text))
    assert {"雾岭糕", "岭糕", "图书馆"} <= set(found)
    assert "图书" not in found
    if way != "staged":
        assert owner.analyzer.cut_for_search(text) == [*text.split(), *found]

    (stored,) = DocBin(docs=[nlp(text)]).get_docs(nlp.vocab)
    doc = pickle.loads(pickle.dumps(nlp))(text)
    gc.collect()
    assert subwords(stored) == subwords(doc) == found


def test_a_finder_is_in_charge_while_it_is_there(fresh, pku):
    fresh.add_pipe("uwd_finder", config={"pipeline": "pku"}).block_word("图书")
    assert "图书" not in subwords(fresh.make_doc("图书馆"))
    assert "图书" in subwords(pku("图书馆"))
    fresh.remove_pipe("uwd_finder")
    assert "图书" in subwords(fresh("图书馆"))


def test_a_doc_of_another_pipeline_has_no_dictionary(pku):
    with pytest.raises(InputError, match=r"nlp\.vocab"):
        subwords(spacy.blank("zh")("图书馆"))
