"""Sentence boundaries, on strings and in pipelines."""

from itertools import pairwise

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.training import Example

import spacy_uwd
import spacy_uwd.pipeline.factories
from spacy_uwd.text.sentence_boundaries import sentence_starts

# A bar stands between two sentences.
CASES = [
    "今天下雨。|“带伞吧。”",
    "会议结束了。|（详见附件。）",
    "1. 打开电源。|2. 按下开关。",
    "J.K.罗琳写了这本书。|很好看。",
    "他走了。|「等等！」",
    "真的吗？！|我不信。",
    "他说：“好的。”|我们就出发了。",
    "他说“好的。”|我们就出发了。",
    "他说：“好的。|走吧！”|“去哪？”",
    "他说：“她问：‘谁？’”|没人回答。",
    '他说："好的。"|"走吧。"',
    "他喊了一声“快跑！”就走了。",
    "“为什么？”的问题很多。",
    "“好！”，他说。",
    "我读了《你好！世界》。|《谁？》也不错。",
    "这个方案（真的吗？见附件。)很好。",
    "“第一段没有后引号。|还有一句。\n|“第二段。”",
    "一.总则\n|2.1. 范围\n|（3）附则",
    "Dr. Wang 来了。|价格是3.5元，见 Fig. 2。",
    "It rained. |We left.",
    "很好用.|下次再来!|谢谢",
    "打开 https://example.com/a?b=1 看看。",
    "我……不知道。|“那就……”|他走了。",
    "好吃！😀 |下次再来。",
    "\n\n标题\r\n\r\n\u3000|床前明月光，\n疑是地上霜。\n",
    "好。\u200b|走。",
    "。",
    "",
]


@pytest.mark.parametrize("case", CASES)
def test_boundaries(case):
    text = case.replace("|", "")
    edges = pairwise([0, *sentence_starts(text), len(text)])
    assert "|".join(text[start:end] for start, end in edges) == case


@given(st.text('好a1。！?.…“”"《》（)，： \n\u200b😀', max_size=30))
def test_starts_rise_and_no_sentence_is_blank(text):
    starts = sentence_starts(text)
    assert not starts or all(text[a:b].strip() for a, b in pairwise([0, *starts, len(text)]))


@pytest.mark.parametrize("way", ["before", "after", "one_step", "finder"])
def test_every_way_in(way):
    nlp = spacy.blank("zh") if way == "finder" else spacy_uwd.load(one_step=way == "one_step")
    nlp.add_pipe("uwd_sentencizer", before="uwd_merger" if way == "before" else None)
    if way == "finder":
        nlp.add_pipe("uwd_finder", config={"merge": True})
    cases = ["记者周雨桐来了。|陳柏勳走了。", *CASES[:-1]]
    for case, doc in zip(cases, nlp.pipe(case.replace("|", "") for case in cases), strict=True):
        assert "|".join(sentence.text_with_ws for sentence in doc.sents) == case
    assert list(nlp("").sents) == []


def test_it_keeps_earlier_boundaries_and_is_saved_and_scored(tmp_path):
    nlp = spacy.blank("zh")
    nlp.add_pipe("uwd_sentencizer")
    nlp.to_disk(tmp_path)
    nlp = spacy.load(tmp_path)
    doc = nlp.make_doc("好。走；来。")
    doc[2].is_sent_start, doc[4].is_sent_start = False, True
    assert [sentence.text for sentence in nlp(doc).sents] == ["好。走；", "来。"]
    assert nlp.evaluate([Example(nlp.make_doc("好。走。"), nlp("好。走。"))])["sents_f"] == 1


@pytest.mark.parametrize(
    "expected",
    [
        ["水在零度结冰。[3][4-6]", "盐水不同。【2】", "见下文。[^a]"],
        ["先看这里。", "[1](http://a.b)是链接。"],
        ["**不要断电！**", "然后等待。", "*可能要很久。*", "~~旧的说法。~~", "<b>完。</b>", "好。"],
        ["第一步完成。", "**第二步**还没有。"],
        ["参数写成name=?就好。", "3!的值是6。", "用`a ? b : c`判断。", "图见![图](a.png)。"],
        ["我给100!", "太好了。"],
        ['买了32"的电视。', '又买了24"的显示器。'],
        ["在(0,1]上递增。", "在[1,+∞)上递减。"],
        ["没买到:(真难过。", "后来买到了:)很开心。"],
    ],
)
def test_markup_and_formulas_mislead_no_boundary(expected):
    text = "".join(expected)
    edges = [0, *sentence_starts(text), len(text)]
    assert [text[start:end] for start, end in pairwise(edges)] == expected
