import pickle

import numpy as np
import pytest
import spacy
from hypothesis import given, strategies
from texts import RELEASES, ROOT

import spacy_uwd
from spacy_uwd import Analyzer, InputError, jieba

FAST = Analyzer("open", mode="fast")


@pytest.fixture
def fast():
    return Analyzer("open", mode="fast")


@pytest.mark.parametrize(
    "text",
    [
        "记者周雨桐从现场发回报道",
        "他在B站花了三千五百元，买了500g和iPhone15。",
        "网址是https://a.b/c?d=1 ，图书\u200b馆\n在第3层",
        "",
    ],
)
def test_it_cuts_as_the_standard_mode_does(text):
    assert FAST.cut(np.str_(text)) == Analyzer("open").cut(text)


@given(strategies.text("我们的图书馆周雨桐一二3aB·，。 \n\u200b😀-", max_size=30))
def test_the_words_are_the_text(text):
    assert "".join("".join(FAST.cut(text)).split()) == "".join(text.split())


def test_it_honours_dictionaries(fast):
    fast.add_word("们的")
    fast.suggest_word("和服")
    fast.suggest_word("岚溪酥")
    fast.block_word("图书馆")
    fast.protect(r"A-\d/\d")
    words = pickle.loads(pickle.dumps(fast)).cut(
        "我们的图书馆，产品和服务A-1/2，来两盒岚溪酥栗香卷"
    )
    assert {"们的", "服务", "A-1/2", "岚溪酥"} <= set(words)
    assert "图书馆" not in words


def test_it_honours_adapting_and_fine_tuning(tmp_path):
    lines = [
        ["去", "北京大学医院", "看病"],
        ["一共", "三", "千", "五", "百", "人"],
        ["约", "3-5%", "吧"],
    ]
    texts = (ROOT / "examples" / "reviews.txt").read_text("utf-8").splitlines()
    spacy_uwd.finetune(lines, spacy_uwd.adapt(texts, Analyzer("open"))).to_disk(tmp_path / "a")
    fast = Analyzer(tmp_path / "a", mode="fast")
    assert [fast.cut("".join(words)) for words in lines] == lines
    assert fast.cut("来两盒岚溪酥雾岭糕")[-2:] == ["岚溪酥", "雾岭糕"]


def test_it_is_saved_whole_in_the_standard_mode(fast, tmp_path):
    fast.add_word("们的")
    fast.to_disk(tmp_path / "a")
    doc = spacy.load(tmp_path / "a")("我们的记者周雨桐")
    assert (doc[1].text, doc._.unknown_words[0].text) == ("们的", "周雨桐")


def test_it_reads_no_later_stage(tmp_path):
    FAST.to_disk(tmp_path / "a")
    for name in ("tokenizer/tags.bin", "uwd_verifier/verifier.bin"):
        (tmp_path / "a" / name).write_bytes(b"damaged")
    assert Analyzer(tmp_path / "a", mode="fast").cut("我们的") == ["我们", "的"]


@pytest.mark.parametrize(
    "call",
    [
        lambda: FAST.analyze("文本"),
        lambda: spacy_uwd.discover(["文本"], FAST),
        lambda: spacy_uwd.keywords(["文本"], FAST),
        lambda: spacy_uwd.adapt(["文本"], FAST),
        lambda: spacy_uwd.finetune([["文", "本"]], FAST),
        lambda: spacy_uwd.load("open", mode="fast"),
        lambda: spacy_uwd.load("open", config={"nlp.tokenizer.mode": "fast"}),
        lambda: spacy.blank("zh").add_pipe("uwd_finder", config={"mode": "fast"}),
        lambda: jieba.posseg.POSTokenizer(jieba.Tokenizer(mode="fast")).lcut("文本"),
        lambda: Analyzer(RELEASES / "3" / "paper", mode="fast"),
    ],
)
def test_what_needs_the_later_stages_is_refused(call):
    with pytest.raises(InputError, match="use the standard mode"):
        call()


def test_the_command_and_the_adapter_use_it(cli, save):
    path = save("a.txt", "记者周雨桐 报道\n\n你好\n")
    assert cli("segment", path, "-p", "open", "--mode", "fast").out == "记者 周雨桐 报道\n\n你好\n"
    for more in (["segment", "--tags"], ["segment", "--marks"], ["find"], ["discover"]):
        assert "only cuts" in cli(*more, path, "--mode", "fast").error
    tokenizer = jieba.Tokenizer()
    tokenizer.initialize(mode="fast")
    assert (tokenizer.analyzer.is_fast, tokenizer.lcut("你好 世界")) == (
        True,
        ["你好", " ", "世界"],
    )
