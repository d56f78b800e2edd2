"""The accurate mode, with the real base model, in every way in."""

import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
from spacy.tokens import DocBin
from texts import NEWS, RELEASES, corpus, summary, unknown, without_spacy, words

import spacy_uwd
from spacy_uwd import Analyzer, InputError
from spacy_uwd.engine.hosts import analyzer_of
from spacy_uwd.neural import progress

pytestmark = pytest.mark.usefixtures("accurate")
TEXTS = [
    NEWS,
    "我还没收到货。何沐晴版的主题曲太好听了！\n记者周雨桐在上海采访了复旦大学的教授。",
    "",
    " \n",
    "。！",
    "Nova Pad  於1998年3月\n售出7.5%👍🏽 𠮷野家的\U0002a6a5先生说 ",
    "经理陈\u200b柏勋\u200b\u200b表示，雾岭\u00ad糕很好。",
    "他们说周雨桐和欧阳瑞琪去了青芦镇" * 20,
]


@pytest.fixture(scope="module")
def staged():
    return spacy_uwd.load("open", mode="accurate")


def with_finder(**config):
    host = spacy.blank("zh")
    host.add_pipe("uwd_finder", config={"pipeline": "open", **config})
    return host


def entities(doc):
    return [(span.text, span.label_) for span in doc.ents]


@pytest.mark.parametrize(
    "cut",
    ["我/还/没/收到/货", "海关/没收/了/这/批/货", "何沐晴/版", "教練/科瓦連琴科/對/比賽/很/滿意"],
)
def test_the_context_decides(accurate, cut):
    assert "/".join(accurate.cut(cut.replace("/", ""))) == cut


def test_every_way_in_gives_the_same_results_with_exact_offsets(accurate, staged):
    ways = [spacy_uwd.load("open", mode="accurate", one_step=step) for step in (False, True)]
    ways.append(with_finder(mode="accurate"))
    for nlp in ways:
        nlp.add_pipe("uwd_entities")
    for text, batched in zip(TEXTS, staged.pipe(TEXTS), strict=True):
        five, one, found = (nlp(text) for nlp in ways)
        assert five.text == text
        assert summary(five) == summary(one) == summary(batched)
        assert five._.unknown_words == found._.unknown_words
        assert entities(five) == entities(one) == entities(found)
        analyzed = accurate.analyze(text)
        assert [(w.text, w.tag) for w in analyzed] == [
            (t.text, t.tag_) for t in five if not t.is_space
        ]
        assert [text[w.start_char : w.end_char] for w in analyzed] == accurate.cut(text)


def test_a_sentence_longer_than_the_network_reads_is_cut_alike_throughout(accurate):
    assert accurate.cut(TEXTS[-1]).count("欧阳瑞琪") == 20


def test_the_stages_run_as_always_and_need_no_cache(staged):
    pieces = staged(NEWS, disable=["uwd_merger"])
    assert {*"陳柏勳"} <= {token.text for token in pieces if token._.improper}
    word = pieces._.unknown_words[0]
    assert (word.text, word.kind, word.tag) == ("陳柏勳", "person", "PROPN")
    assert word.confidence > 0.9
    assert "proposed by character model" in word.evidence
    stored = DocBin(["ORTH"], store_user_data=True, docs=[staged.make_doc(NEWS)]).to_bytes()
    doc = next(DocBin(store_user_data=True).from_bytes(stored).get_docs(staged.vocab))
    assert summary(staged(doc)) == summary(staged(NEWS))


def test_entities_and_kinds_come_from_the_network():
    nlp = spacy_uwd.load("open", mode="accurate")
    nlp.add_pipe("uwd_entities")
    doc = nlp("周雨桐说，江苏浙江的房源很紧张。\n上海\n北京")
    places = [(place, "LOC") for place in ("江苏", "浙江", "上海", "北京")]
    assert entities(doc) == [("周雨桐", "PERSON"), *places]
    assert [word.text for word in doc._.unknown_words if word.kind == "person"] == ["周雨桐"]
    assert "person" not in [word.kind for word in nlp("房源不足影响了成交")._.unknown_words]


def test_the_users_words_keep_their_priority():
    analyzer = Analyzer("open", mode="accurate")
    analyzer.add_word("没收", "mine")
    analyzer.block_word("何沐晴")
    for word in ("和服", "岚溪酥饼干"):
        analyzer.suggest_word(word)
    assert ("没收", "mine") in [(w.text, w.tag) for w in analyzer.analyze("我还没收到货")]
    assert "何沐晴" not in analyzer.cut("何沐晴版")
    assert analyzer.cut("产品和服务") == ["产品", "和", "服务"]
    assert "岚溪酥饼干" in analyzer.cut("买一盒岚溪酥饼干")


def test_no_result_depends_on_threads(accurate):
    expected = [accurate.analyze(text) for text in TEXTS[:2]]
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(accurate.analyze, TEXTS[:2] * 3)) == expected * 3
    code = """
import sys, spacy_uwd
from spacy_uwd.neural.runtime import runtime
crf = spacy_uwd.Analyzer("open", mode="accurate").segment(sys.argv[1]).tokens.crf
print(runtime().threads, *crf.marginals)
"""
    one, three = (
        subprocess.run(
            [sys.executable, "-c", code, TEXTS[1] + TEXTS[-1]],
            env=os.environ | {"OMP_NUM_THREADS": threads},
            capture_output=True,
            check=True,
        ).stdout.split()
        for threads in "13"
    )
    assert (one[0], three[0], one[1:]) == (b"1", b"3", three[1:])


def test_worker_processes_give_the_same_results(staged):
    expected = [summary(doc) for doc in staged.pipe(TEXTS[:2])]
    assert [summary(doc) for doc in staged.pipe(TEXTS[:2], n_process=2, batch_size=1)] == expected
    texts = corpus("雾岭糕")
    assert spacy_uwd.discover(texts, staged, jobs=2) == spacy_uwd.discover(texts, staged) != []


@pytest.mark.parametrize("hard", ["何沐晴版的主题曲", "来两盒岚溪酥栗香卷"])
def test_only_doubtful_sentences_reach_the_network(accurate, hard, known_error):
    if hard.startswith("何"):
        known_error("the character model of open has no doubt about this sentence")
    scores = accurate.segment("我们喜欢学习。" + hard).tokens.network_scores
    assert scores.is_read.tolist() == [False] * 7 + [True] * len(hard)


@pytest.mark.parametrize("way", ["staged", "one step", "finder", "analyzer", "adapted"])
def test_a_saved_pipeline_keeps_its_mode_and_no_base_model(way, accurate, staged, tmp_path):
    saved = {
        "staged": lambda: staged,
        "one step": lambda: spacy_uwd.load("open", mode="accurate", one_step=True),
        "finder": lambda: with_finder(mode="accurate"),
        "analyzer": lambda: accurate,
        "adapted": lambda: spacy_uwd.adapt(corpus("雾岭糕"), accurate),
    }[way]()
    saved.to_disk(tmp_path / "saved")
    assert sum(path.stat().st_size for path in tmp_path.rglob("*")) < 15_000_000
    assert unknown(spacy.load(tmp_path / "saved")(NEWS)) == unknown(staged(NEWS))
    assert Analyzer(tmp_path / "saved").segmenter.network
    assert Analyzer(tmp_path / "saved", mode="standard").segmenter.network is None
    standard = spacy_uwd.load(tmp_path / "saved", mode="standard")
    assert analyzer_of(standard).segmenter.network is None
    assert analyzer_of(pickle.loads(pickle.dumps(saved))).segmenter.network


@pytest.mark.parametrize("name", ["pku", "ckip", RELEASES / "3" / "adapted"])
def test_other_pipelines_are_refused(name, cli, save):
    for open_it in (Analyzer, spacy_uwd.load):
        with pytest.raises(InputError, match="only with open"):
            open_it(name, mode="accurate")
    assert (
        "only with open" in cli("find", save("a.txt", NEWS), "-p", name, "--mode", "accurate").error
    )


def test_an_unknown_mode_is_refused():
    for open_it in (Analyzer, spacy_uwd.load):
        with pytest.raises(InputError, match=r"standard.*accurate"):
            open_it("open", mode="best")


def test_the_commands_take_the_mode(cli, save, tmp_path, staged, monkeypatch, known_error):
    given, news = ("-p", "open", "--mode", "accurate"), save("news.txt", TEXTS[1])
    assert cli("segment", news, *given).out.split() == [
        w for w in words(staged(TEXTS[1])) if w.strip()
    ]
    assert "复旦大学" in cli("find", news, "--entities", *given).out
    assert "何沐晴" in cli("explain", "何沐晴版", *given).out.split("Merger")[1].split()
    reviews = save("reviews.txt", "\n".join(corpus("雾岭糕")))
    monkeypatch.setattr(progress, "_DELAY_SECONDS", 0)
    assert "network" in cli("segment", save("hard.txt", "来两盒岚溪酥栗香卷"), *given).error
    assert cli("discover", reviews, *given, "-q", "-f", "list")[1:] == ("雾岭糕\n", "")
    assert cli("adapt", reviews, *given, "-q", "-o", tmp_path / "shop").status == 0
    assert "没 收到" in cli("segment", news, "-p", tmp_path / "shop").out
    known_error("the character model of open has no doubt about this text")
    assert "network" in cli("segment", news, *given).error


def test_it_needs_neither_spacy_nor_torch():
    code = """
import spacy_uwd
print(*spacy_uwd.Analyzer("open", mode="accurate").cut("何沐晴版"), "torch" in sys.modules)
"""
    assert without_spacy(code).split() == ["何沐晴", "版", "False"]
