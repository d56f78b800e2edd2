"""The report page, and the plain words of all pages."""
# ruff: noqa: F811

import io
import pickle
import re
from dataclasses import asdict
from types import SimpleNamespace

from browsers import MARKUP, browser, overflowing, page, press  # noqa: F401
from playwright.sync_api import expect
from spacy import displacy
from texts import NEWS, corpus

import spacy_uwd
from spacy_uwd.cli.findings import write_words
from spacy_uwd.cli.plain_words import explained, in_plain_words
from spacy_uwd.discovery.scoring.confirmation import CODES, Finding
from spacy_uwd.discovery.scoring.reasons import CohesionMeasures, MeasuredReason
from spacy_uwd.engine.entries import Verdict
from spacy_uwd.files.documents.masks import MaskedText
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.stages.verification.constants import GROUPS, Group
from spacy_uwd.stages.verification.unknown_word import UnknownWord


def test_report(page, cli, save, tmp_path):
    text = MARKUP + NEWS + "\n今天很好。" * 60 + NEWS
    cli("find", save("a.txt", text), "-f", "html", "-o", tmp_path / "a.html")
    page.goto((tmp_path / "a.html").as_uri())
    assert page.locator(".text").inner_text() == text
    first, last = page.locator("mark", has_text="陳柏勳").all()
    page.locator("td", has_text="陳柏勳").click()
    expect(page.locator("#evidence")).to_contain_text("mention 1 of 2Here, the model")
    assert not re.search("Nb|proposed by", page.content())
    expect(last).not_to_be_in_viewport()
    press(page, "Enter")
    expect(last).to_be_in_viewport()
    first.click()
    expect(page.locator("#evidence")).to_contain_text("mention 1 of 2")
    assert overflowing(page) == []
    for expected in (["科瓦連琴科", "陳柏勳"], ["陳柏勳", "科瓦連琴科"]):
        page.get_by_role("button", name="Kind").click()
        assert page.locator("td.word").all_inner_texts() == expected


def test_a_mention_is_explained_in_sentences():
    evidence = ("occurs 3 times in this text", "rules -1.5", "proposed by statistical U ?")
    assert explained(UnknownWord("雾岭", 0, 2, confidence=0.8, evidence=evidence)) == (
        "Here, the model takes it for a likely word. "
        "The string occurs 3 times in this text, also where it is not marked as a word. "
        "It is not built in a usual way for new words."
    )
    lines = tuple(f"{group} +1.0" for group in GROUPS[: Group.PRIOR])
    assert explained(UnknownWord("雾岭", 0, 2, evidence=lines)).count(".") == 1 + len(lines)


def test_a_reason_is_compared_and_stored_as_plain_text():
    verdict = Verdict("cohesion", 0.9, MeasuredReason(CohesionMeasures(1.0, 0.1)))
    assert verdict == Verdict("cohesion", 0.9, "cohesion 1.00, branching entropy 0.10")
    assert type(asdict(verdict)["reason"]) is str
    assert b"MeasuredReason" not in pickle.dumps(verdict)


def test_every_built_in_reason_has_plain_words(pku):
    verdicts = [
        Verdict("confirmation", 0.5, MeasuredReason(Finding(code, ["雾", "岭"]))) for code in CODES
    ]
    verdicts += spacy_uwd.discover(corpus("雾岭糕"), pku)[0].evidence
    for verdict in verdicts:
        assert not re.search(r"[KD]\d|entropy|mean confidence", in_plain_words(verdict)[1])


def test_displacy(nlp):
    doc = nlp("總統科瓦連琴科表示滿意。")
    html = displacy.render(doc, style="span", options={"spans_key": "unknown_words"}, jupyter=False)
    assert "transliteration" in html


def test_a_row_and_its_evidence_agree(page, save):
    mentions = [
        UnknownWord("雾岭", 0, 2, "place", "n", 0.5),
        UnknownWord("雾岭", 3, 5, "person", "n", 0.9),
    ]
    found = (
        SimpleNamespace(unknown_words=lambda: mentions),
        Passage(MaskedText("雾岭和雾岭"), "a", 1),
    )
    write_words(stream := io.StringIO(), "html", [found], False)
    page.goto(save("a.html", stream.getvalue()).as_uri())
    assert page.locator("td").all_inner_texts() == ["雾岭", "person", "2", "90%"]
    page.locator("mark").first.click()
    expect(page.locator("#evidence")).to_contain_text(
        "person, 90%, mention 1 of 2Here, the model is unsure"
    )
