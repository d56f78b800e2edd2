"""What each released format stored must still open. Never change the files in tests/releases.

Each folder has a pipeline trained on the invented corpus of texts.py, with a user's edits; a
dictionary; written detection rules; Docs; and, in expected.json, what those Docs held.
From format 2 on, it also has an adapted pipeline in one step, and in learned.json its words; a
host with a finder, entities and a proofreader; in typos.json, the last Doc's typos; and a pipeline
of the paper recipe. From format 3 on, the pipeline has rerankers, and mined.json has its verdicts.
phrases.json has its phrase classifier's log-odds for two labelled strings and one other.
From format 4 on, there is a fine-tuned pipeline.
"""

import json
import shutil
from dataclasses import asdict

import pytest
import spacy
from spacy.tokens import DocBin
from texts import RELEASES, summary, unknown, words

from spacy_uwd import Analyzer, InputError, confirm, load
from spacy_uwd.core.storage import FORMAT_VERSION
from spacy_uwd.engine.hosts import analyzer_of
from spacy_uwd.text.normalized import Text

TEXT = "记者黄澈璇表示，产品很好。他买了Nova Pad和桂花酿，编号AB-12/7。老师吃了面包。"
MINED = [f"{title}黄澈璇{verb}" for title in ("记者", "经理") for verb in ("表示", "买了面包")]


@pytest.fixture(params=range(1, FORMAT_VERSION + 1))
def release(request):
    return RELEASES / str(request.param)


@pytest.fixture(params=range(2, FORMAT_VERSION + 1))
def later_release(request):
    return RELEASES / str(request.param)


def stored_docs(release, vocab):
    return list(DocBin(store_user_data=True).from_disk(release / "docs.spacy").get_docs(vocab))


def plain(doc):
    return json.loads(json.dumps(summary(doc), default=asdict))


def test_the_pipeline_opens_with_its_edits(release):
    doc = spacy.load(release / "pipeline")(TEXT)
    assert "黄澈璇" in unknown(doc)
    assert {"Nova Pad", "桂花酿", "AB-12/7"} <= set(words(doc))
    assert "面包" not in words(doc)


def test_the_adapted_pipeline_opens_with_what_it_learned(later_release):
    nlp = spacy.load(later_release / "adapted")
    learned = [[entry.text, entry.count] for entry in nlp.tokenizer.learned]
    assert learned == json.loads((later_release / "learned.json").read_bytes())
    assert "编号" in nlp.tokenizer.lexicon
    assert nlp(TEXT)._.unknown_words[0].evidence[0].startswith("learned from a corpus")


def test_the_finder_opens_with_its_entities(later_release):
    nlp = spacy.load(later_release / "finder", exclude=["uwd_proofreader"])
    doc = nlp("黄澈璇的老师在学校开会。")
    assert unknown(doc) == ["黄澈璇"]
    assert {span.text: span.label_ for span in doc.ents} == {"黄澈璇": "PERSON", "学校": "LOC"}


def test_the_proofreader_opens_with_its_rules(later_release):
    doc = spacy.load(later_release / "finder")("他在开汇室开汇。")
    assert [(typo.start_char, typo.correction, typo.evidence) for typo in doc._.typos] == [
        (5, "开会", ("your own pair",))
    ]


def test_the_paper_recipe_opens_with_its_strict_rules(later_release):
    # Loose rules would also take 鼗鼙.
    doc = spacy.load(later_release / "paper")("他写鼗鼙。记者黄澈璇表示，产品很好。他买了雾甜糕。")
    assert unknown(doc) == ["黄澈璇", "雾甜糕"]


@pytest.mark.parametrize("number", range(3, FORMAT_VERSION + 1))
def test_the_reranker_opens_with_its_agents(number):
    folder = RELEASES / str(number)
    evidence = confirm("黄澈璇", MINED, spacy.load(folder / "pipeline")).evidence
    stored = dict(json.loads((folder / "mined.json").read_bytes()))
    assert {verdict.agent: verdict.confidence for verdict in evidence} == pytest.approx(stored)


@pytest.mark.parametrize("number", range(3, FORMAT_VERSION + 1))
def test_the_phrase_classifier_opens_with_its_labels(number):
    folder = RELEASES / str(number)
    phrases = analyzer_of(spacy.load(folder / "pipeline")).model.verifier.phrases
    stored = json.loads((folder / "phrases.json").read_bytes())
    odds = {text: phrases.log_odds(Text(text).codes, 0, len(text)) for text in stored}
    assert odds == pytest.approx(stored, abs=1e-4)


def test_the_docs_open_whole(release, pku):
    docs = stored_docs(release, pku.vocab)
    assert list(map(plain, docs)) == json.loads((release / "expected.json").read_bytes())


def test_stored_typos_open(later_release, pku):
    typos = json.dumps(stored_docs(later_release, pku.vocab)[-1]._.typos, default=asdict)
    assert json.loads(typos) == json.loads((later_release / "typos.json").read_bytes()) != []


def test_the_dictionary_and_rules_open(release, fresh):
    fresh.tokenizer.load_dictionary(release / "words.txt")
    fresh.get_pipe("uwd_detector").read_rules(release / "rules.txt")
    doc = fresh(TEXT)
    assert [token.tag_ for token in doc if token.text in ("Nova Pad", "桂花酿")] == ["nz", "n"]
    assert any(token._.proper_rule for token in doc)


def test_a_newer_format_asks_for_an_upgrade(tmp_path, pku):
    path = shutil.copytree(RELEASES / "1" / "pipeline", tmp_path / "p") / "tokenizer" / "user.bin"
    path.write_bytes(path.read_bytes().replace(b"user 1\n", b"user 99\n"))
    with pytest.raises(InputError, match=r"user\.bin has format 99.*upgrade"):
        spacy.load(tmp_path / "p")
    doc = pku(TEXT)
    doc.user_data["spacy_uwd"]["version"] = 99
    with pytest.raises(InputError, match="upgrade"):
        unknown(doc)


@pytest.mark.parametrize("name", ["pipeline", "adapted", "finder"])
def test_a_saved_copy_requires_a_release_that_opens_it(name, tmp_path):
    old = shutil.copytree(RELEASES / "3" / name, tmp_path / "old")
    meta = json.loads((old / "meta.json").read_bytes())
    meta["requirements"] = ["spacy-uwd>=0.1.0,<0.2.0", "spacy_uwd_tools"]
    (old / "meta.json").write_text(json.dumps(meta))
    copies = [spacy.load(old), Analyzer(old)] + [
        load(old, one_step=True) for _ in range(name == "pipeline")
    ]
    for number, copy in enumerate(copies):
        copy.to_disk(tmp_path / str(number))
        saved = json.loads((tmp_path / str(number) / "meta.json").read_bytes())
        assert saved["requirements"] == ["spacy_uwd_tools", "spacy_uwd>=0.4.0"]


def test_the_fine_tuned_pipeline_opens_with_its_corrections():
    nlp = spacy.load(RELEASES / "4" / "tuned")
    assert words(nlp("老师吃了3-5%饺子")) == ["老", "师吃", "了", "3-5%", "饺子"]
