"""Each filter overrules the score of a real corpus's entry, and is named in its evidence."""

import pytest
from texts import corpus

import spacy_uwd
from spacy_uwd import Analyzer, confirm, discover
from spacy_uwd.discovery.adaptation import words_to_learn
from spacy_uwd.discovery.scoring.filters import ADAPTATION_FILTERS

TEXTS = corpus("雾岭糕", "岚溪酥")


@pytest.fixture(scope="module")
def analyzer():
    return Analyzer("open")


def ruling(entry):
    return entry.evidence[-1].agent


def refused(texts, analyzer, **options):
    learned, others = words_to_learn(texts, analyzer, **options)
    return {e.text: None for e in learned} | {e.text: ruling(e) for e in others}


def test_the_names_differ():
    assert len({each.name for each in ADAPTATION_FILTERS}) == len(ADAPTATION_FILTERS)


def test_term(analyzer):
    entry = confirm("食品公司", corpus("食品公司"), analyzer, compounds=True)
    assert (ruling(entry), entry.kind) == ("term", "compound")
    assert entry.evidence[-2].confidence < entry.confidence <= 0.85


def test_proofreader():
    analyzer = Analyzer("pku")
    frames = ("他@走了。", "我们@到了学校。", "天@黑了。", "东西@收到了。")
    texts = TEXTS + [frame.replace("@", w) for frame in frames for w in ["己经", *["已经"] * 3]]
    entry = confirm("己经", texts, analyzer)
    assert (ruling(entry), entry.correction) == ("proofreader", "已经")
    assert "己经" not in [e.text for e in discover(texts, analyzer, threshold=0)]


def test_own_agents(analyzer):
    spacy_uwd.register_agent("no cakes", lambda entry: 0.0 if "糕" in entry.text else None)
    try:
        cake, pastry = (confirm(word, TEXTS, analyzer) for word in ("雾岭糕", "岚溪酥"))
    finally:
        spacy_uwd.register_agent("no cakes", None)
    assert (ruling(cake), ruling(pastry)) == ("no cakes", "reranker")
    assert cake.confidence < cake.evidence[-2].confidence


def test_fragment(analyzer):
    texts = corpus("岚溪酥饼")
    entry = confirm("岚溪", texts, analyzer)
    assert (ruling(entry), entry.confidence) == ("fragment", 0)
    assert "岚溪酥饼" in entry.evidence[-1].reason
    assert entry.evidence[-2].confidence > 0.45
    assert "岚溪" not in [e.text for e in discover(texts, analyzer, threshold=0)]


def test_stop_list(analyzer, save):
    entry = confirm("雾岭糕", TEXTS, analyzer, stop_lists={"stop_last": save("stop.txt", "糕")})
    assert (ruling(entry), entry.confidence) == ("stop list", 0)


@pytest.mark.parametrize("threshold", [None, 0.1, 0.5])
def test_phrase(analyzer, threshold):
    texts = ["这样才能解决问题", "努力才能成功", "怎么才能买到", "早去才能排上队"] * 3
    assert refused(texts, analyzer, threshold=threshold)["才能"] == "phrase"


@pytest.mark.parametrize(("text", "word"), [("他很有才能。", "才能"), ("他是个人才。", "人才")])
def test_ambiguous(analyzer, text, word):
    rulings = refused([text] * 30 + TEXTS, analyzer)
    assert (rulings[word], rulings["苹果"]) == ("ambiguous", None)


def test_doubtful(analyzer):
    texts = corpus("雾岭山泉水")
    assert refused(texts, analyzer)["雾岭山泉水"] == "doubtful"
    assert refused(texts, analyzer, threshold=0.5)["雾岭山泉水"] is None
