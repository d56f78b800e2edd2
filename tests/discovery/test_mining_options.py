"""Each option of `discover` and `confirm` changes the result, and the evidence explains it."""

import math

import pytest
from texts import RELEASES, corpus

import spacy_uwd
from spacy_uwd import confirm, discover
from spacy_uwd.cli.plain_words import in_plain_words

TEXTS = corpus("雾岭糕", "岚溪酥")
REVIEWS = [
    f"{dish}{opinion}，{ending}"
    for dish in ("米饭", "面条", "饺子", "雾岭糕", "这个汤", "今天的菜")
    for opinion in ("太咸", "都凉了", "很香", "挺好", "也是热的")
    for ending in ("送过来太慢", "我住得不远", "下次再买")
]
PHRASES = {"太咸", "都凉", "很香", "挺好", "也是", "送过来", "太慢", "我住"}


def by_text(entries):
    return {entry.text: entry for entry in entries}


@pytest.mark.parametrize("known", [None, ()])
def test_no_phrase_is_listed(nlp, known, known_error):
    listed = by_text(discover(REVIEWS, nlp, known))
    assert "雾岭糕" in listed
    assert not (PHRASES - {"挺好"}) & listed.keys()
    if nlp.meta["name"] == "uwd_ckip" and known == ():
        known_error("ckip lists 挺好 if no word is known")
    assert not PHRASES & listed.keys()


def test_a_string_that_lies_inside_a_longer_word_is_no_word(nlp):
    assert confirm("雾岭", TEXTS, nlp).confidence < 0.45 < confirm("雾岭糕", TEXTS, nlp).confidence


@pytest.mark.parametrize("text", ["雾岭糕", "太咸", "米饭"])
def test_the_confidence_follows_from_the_verdicts(nlp, text):
    entry = confirm(text, REVIEWS, nlp)
    *agents, decision = entry.evidence
    assert (decision.agent, decision.confidence) == ("reranker", entry.confidence)
    terms = decision.reason.values.log_odds
    assert terms.keys() == {"statistics", *(verdict.agent for verdict in agents)}
    assert entry.confidence == pytest.approx(1 / (1 + math.exp(-sum(terms.values()))), abs=1e-4)
    for verdict in agents:
        assert (terms[verdict.agent] > 0) == (verdict.confidence > 0.5)
        assert f"{verdict.agent} {terms[verdict.agent]:+.1f}" in decision.reason


def test_the_review_page_says_what_decided(open_pipeline):
    word, phrase = (confirm(text, REVIEWS, open_pipeline) for text in ("雾岭糕", "太咸"))
    assert in_plain_words(word.evidence[-1])[1].startswith("For a word")
    assert "how it is built" in in_plain_words(phrase.evidence[-1])[1].partition("Against it")[2]


@pytest.mark.parametrize(
    ("name", "word"), [("stop_first", "雾"), ("stop_middle", "岭"), ("stop_last", "糕")]
)
def test_a_stop_list_rules_strings_out(pku, cli, save, name, word):
    lists = {name: save("stop.txt", f"很 {word}\n")}
    assert by_text(discover(TEXTS, pku, stop_lists=lists)).keys() == {"岚溪酥"}
    entry = confirm("雾岭糕", TEXTS, pku, stop_lists=lists)
    assert (entry.confidence, entry.evidence[-1].reason) == (0, f"{word} is in your stop list")
    given = save("c.txt", "\n".join(TEXTS)), "-p", "pku", f"--{name.replace('_', '-')}", lists[name]
    assert cli("discover", *given, "-q", "-f", "list").out == "岚溪酥\n"
    assert "is not a word" in cli("confirm", "雾岭糕", *given).out


def test_a_stop_list_replaces_the_bundled_one(pku, save):
    lists = {"stop_first": save("stop.txt", "很")}
    usual, freed = (confirm("太咸", REVIEWS, pku, stop_lists=each) for each in (None, lists))
    assert usual.confidence < freed.confidence


def test_a_reference_corpus_changes_the_confidence(pku):
    usual, other = (by_text(discover(TEXTS, pku, reference=each)) for each in (None, ["你好"]))
    assert usual["雾岭糕"].evidence[1].reason.startswith("K4")
    assert other["雾岭糕"].evidence[1].reason.startswith("D0")
    assert other["雾岭糕"].confidence < usual["雾岭糕"].confidence
    alone, helped = (confirm("雾岭糕", [], pku, reference=each) for each in (None, TEXTS))
    assert alone.confidence < helped.confidence


def test_the_threshold_cuts_the_list(pku):
    every = discover(REVIEWS, pku, threshold=0)
    assert discover(REVIEWS, pku, threshold=0.6) == [e for e in every if e.confidence >= 0.6]
    assert PHRASES & by_text(every).keys()


def test_confirm_takes_compounds_on_request(pku):
    usual, asked = (
        confirm("食品公司", corpus("食品公司"), pku, compounds=c) for c in (False, True)
    )
    assert usual.confidence < 0.45 < asked.confidence


def test_progress_is_shown_on_request(pku, capsys):
    discover(TEXTS, pku)
    assert capsys.readouterr().err == ""
    discover(TEXTS, pku, progress=True)
    assert capsys.readouterr().err


def test_a_later_agents_name_is_free(pku):
    spacy_uwd.register_agent("grammar", lambda entry: 0.5)
    try:
        assert confirm("雾岭糕", TEXTS, pku).evidence[-1].agent == "grammar"
    finally:
        spacy_uwd.register_agent("grammar", None)


@pytest.mark.parametrize("release", ["1", "2"])
def test_a_pipeline_with_other_tags_borrows_the_phrase_classifier(release, known_error):
    nlp = spacy_uwd.load(RELEASES / release / "pipeline")
    listed = by_text(discover(REVIEWS, nlp, threshold=0))
    phrase, word = (listed[text].evidence[3] for text in ("太咸", "雾岭糕"))
    assert phrase.confidence < word.confidence
    if release == "2":
        known_error("format 2 has its own trees and no phrase classifier, and they give 太咸 0.99")
    assert phrase.confidence < 0.5 < word.confidence


def test_confirm_agrees_with_discover(nlp):
    entries = discover(TEXTS, nlp)
    assert (
        [confirm(e.text, TEXTS, nlp).confidence for e in entries]
        == [e.confidence for e in entries]
        != []
    )
