"""Lemmas and noun chunks, and a keyword component that reads them."""

import pickle

import pytest
import spacy
from spacy.tokens import Doc
from texts import NEWS

import spacy_uwd
import spacy_uwd.pipeline.factories
from spacy_uwd import InputError

ARTICLE = (
    "神经网络是一种数学模型。神经网络需要大量的数据，也需要很快的计算机。"
    "我们用这些数据训练了一个神经网络，它的效果很好。"
)


@pytest.fixture(scope="module", params=[False, True], ids=["staged", "one_step"])
def either(request):
    nlp = spacy_uwd.load("pku", one_step=request.param)
    nlp.add_pipe("uwd_sentencizer")
    return nlp


def chunks(doclike):
    return [chunk.text for chunk in doclike.noun_chunks]


@pytest.mark.parametrize("text", ["", "记者周雨桐买了\u200b iPhone。", NEWS * 3])
def test_a_lemma_is_the_text(either, text):
    doc = either(text)
    assert [token.lemma_ for token in doc] == [token.text for token in doc]


def test_a_given_lemma_stands(either):
    doc = Doc(either.vocab, ["朋友们", "来"], [False, False], lemmas=["朋友", ""])
    assert [token.lemma_ for token in either(doc)] == ["朋友", "来"]


def test_chunks_leave_out_classifiers_and_localizers(nlp):
    assert chunks(nlp("这位老师在桌子上放了三个苹果。")) == ["老师", "桌子", "苹果"]


def test_where_a_chunk_ends(pku):
    words = ["重要", "经济", "问题", "新", "政策", "苹果", "Nova", "手机", "标题", "好"]
    pos = ["ADJ", "NOUN", "NOUN", "ADJ", "NOUN", "NOUN", "X", "NOUN", "NOUN", "ADJ"]
    spaces = [word in ("政策", "苹果", "Nova") for word in words]
    doc = Doc(pku.vocab, words, spaces, pos=pos, sent_starts=[word == "标题" for word in words])
    assert chunks(doc) == ["重要经济问题", "新政策", "苹果 Nova 手机", "标题"]
    assert chunks(doc[3:5]) == ["新政策"]


def test_chunks_survive_pickling(either):
    assert chunks(pickle.loads(pickle.dumps(either("我的朋友")))) == ["朋友"]
    assert chunks(either("")) == []


def test_chunks_need_the_tagger(pku):
    with pytest.raises(InputError, match="uwd_tagger"):
        chunks(pku.make_doc("我的朋友"))


def test_other_chinese_pipelines_stay_as_they_are(pku):
    host = spacy.blank("zh")
    host.add_pipe("uwd_finder", config={"pipeline": "pku", "merge": True})
    doc = host("记者周雨桐报道。")
    assert not doc.has_annotation("LEMMA")
    with pytest.raises(NotImplementedError):
        chunks(doc)


@pytest.mark.parametrize(("name", "one_step"), [("open", False), ("ckip", True)])
def test_pytextrank(name, one_step):
    pytest.importorskip("pytextrank")
    nlp = spacy_uwd.load(name, one_step=one_step)
    nlp.add_pipe("uwd_sentencizer")
    nlp.add_pipe("textrank")
    phrases = [phrase.text for phrase in nlp(ARTICLE)._.phrases]
    assert "神经网络" in phrases[:2]
    assert {"数学模型", "数据"} <= set(phrases)
    assert not set("".join(phrases)) & set("的了，。我它种个")
