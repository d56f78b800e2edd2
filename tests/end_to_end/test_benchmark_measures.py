"""The accuracy benchmark's measures, on texts small enough to score on paper."""

import importlib
import sys

import pytest
from texts import ROOT

from spacy_uwd import InputError


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return importlib.import_module


@pytest.fixture
def files(tmp_path):
    (tmp_path / "shop.txt").write_text("我 买 雾岭糕\n" * 3 + "岚溪酥 三十 块\n", "utf-8")
    (tmp_path / "known.txt").write_text("我\n买\n块\n", "utf-8")
    return [str(tmp_path / "shop.txt"), str(tmp_path / "known.txt")]


def test_words_are_scored_by_their_places(script, files):
    gold = script("gold").read_gold("shop", *files)
    lines = ["我 买 雾岭糕", "我 买 雾岭糕", "我 买雾 岭糕", "岚溪 酥 三十 块"]
    found = [word for line in lines for word in (*line.split(), "\n")]
    scores = gold.score_words([found])
    assert (scores["word_p"], scores["word_r"]) == (9 / 13, 9 / 12)
    assert (scores["new_p"], scores["new_r"]) == (2 / 5, 2 / 4)


@pytest.mark.parametrize(
    ("listed", "precision", "recall"),
    [(["雾岭糕", "买雾", "三十"], 0.5, 1), (["岚溪酥"], 1, 0), ([], None, 0)],
)
def test_a_list_owes_only_the_frequent_words(script, files, listed, precision, recall):
    scores = script("gold").read_gold("shop", *files).score_list(listed)
    assert (scores["list_p"], scores["list_r"], scores["list_main"]) == (precision, recall, recall)


def test_an_entity_needs_its_edges_and_its_label(script):
    sentences = [("周雨桐在上海", {(0, 3, "PER"), (4, 6, "LOC")})]
    scores = script("names").score_entities([{(0, 3, "PER"), (4, 6, "ORG")}], sentences)
    assert (scores["ents_f"], scores["PER_f"], scores["LOC_f"]) == (0.5, 1, 0)


def test_a_peer_that_drops_characters_is_not_scored(script):
    with pytest.raises(InputError, match="lost or added characters"):
        script("gold").cut_like("我买糕", ["我", "买"])


def test_missing_peers_are_skipped_with_their_cure(script, files, monkeypatch, capsys):
    for module in ("jieba", "thulac", "wapic"):
        monkeypatch.setitem(sys.modules, module, None)
    script("accuracy").main(["--text", *files, "--pipelines", "open"])
    out, err = capsys.readouterr()
    assert out.count("| `open` |") == 2
    assert "wapic" not in out
    assert "pip install wapic" in err
    assert "--pkuseg" in err


def test_labelled_entities_are_read(script, save):
    path = save("a.iob2", "1\t周雨桐\tB-PER\n2\t来\tO\n")
    assert script("names").read_sentences(str(path)) == [("周雨桐来", {(0, 3, "PER")})]


def test_junk_leaves_out_unsure_and_unlabelled_strings(script):
    labels = {"雾岭糕": "word", "很香": "phrase", "好吃": "unsure"}
    assert script("tasks").junk([*labels, "岚溪酥"], labels) == 50


def test_search_ranks_the_rarer_word_first(script):
    texts = ["茶 糕", "茶 酥", "茶 茶"]
    index = script("tasks").Index([{"id": at, "text": t} for at, t in enumerate(texts)], str.split)
    assert index.search("茶 酥") == [1, 2, 0]
