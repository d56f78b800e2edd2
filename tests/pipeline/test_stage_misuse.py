"""Using the stages as spaCy allows: what must stay right, and what must be refused."""

import json
import pickle
import shutil

import pytest
import spacy
from spacy.cli.info import info
from spacy.pipeline import merge_entities
from spacy.tokens import Doc, DocBin, Span
from spacy.training import Example
from texts import NEWS, RELEASES, ROOT, summary, unknown, words

import spacy_uwd
from spacy_uwd import InputError
from spacy_uwd.pipeline.cache import recent

STAGES = ["uwd_tagger", "uwd_detector", "uwd_extractor", "uwd_verifier", "uwd_merger"]


def span_texts(doc):
    return [span.text for span in doc.spans["unknown_words"]]


@pytest.mark.parametrize("stage", STAGES)
def test_a_stage_after_another_tokenizer_names_the_finder(pku, stage, tmp_path):
    nlp = spacy.blank("zh")
    with pytest.raises(InputError, match="uwd_finder"):
        nlp.add_pipe(stage)
    nlp.add_pipe(stage, source=pku)
    with pytest.raises(InputError, match="uwd_finder"):
        nlp(NEWS)
    nlp.to_disk(tmp_path)
    with pytest.raises(InputError, match="uwd_finder"):
        spacy.load(tmp_path)


def test_the_stages_take_a_ready_made_doc_in_pieces(pku):
    pieces = words(pku.make_doc(NEWS))
    assert summary(pku(Doc(pku.vocab, pieces, [False] * len(pieces)))) == summary(pku(NEWS))


def test_no_result_depends_on_the_cache(pku, fresh, monkeypatch):
    for stage in STAGES:
        fresh.remove_pipe(stage)
        fresh.add_pipe(stage, source=pku)
    fresh.tokenizer.block_word("科瓦連琴科")
    fresh.tokenizer.add_word("柏勳", tag="MINE")
    cached = summary(fresh(NEWS))
    assert cached != summary(pku(NEWS))
    stored = Doc(fresh.vocab).from_bytes(fresh.make_doc(NEWS).to_bytes())
    monkeypatch.setattr(recent, "get", lambda doc: None)
    assert summary(fresh(NEWS)) == summary(fresh(stored)) == cached


@pytest.mark.parametrize("done", range(1, len(STAGES)))
def test_a_moved_cut_stays_though_the_tags_do(pku, done):
    doc = pku("研究生命，记者周雨桐报道", disable=STAGES[done:])
    tags = [token.tag_ for token in doc[:2]]
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:2])
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[0], ["研究生", "命"], [(doc[0], 0)] * 2, {"TAG": tags})
    assert words(pku(doc, disable=STAGES[:done])) == [
        "研究生",
        "命",
        "，",
        "记者",
        "周雨桐",
        "报道",
    ]


@pytest.mark.parametrize("one_step", [False, True])
def test_the_span_group_follows_other_components_merges(one_step):
    nlp = spacy_uwd.load(one_step=one_step)

    def merged():
        doc = nlp(NEWS)
        doc.ents = [Span(doc, 2, 9, "CLAUSE"), Span(doc, len(doc) - 5, len(doc), "CLAUSE")]
        return merge_entities(doc)

    stored = DocBin(docs=[merged()], store_user_data=True)
    for copy in (
        merged(),
        merged().copy(),
        Doc(nlp.vocab).from_bytes(merged().to_bytes()),
        pickle.loads(pickle.dumps(merged())),
        *stored.get_docs(nlp.vocab),
    ):
        assert span_texts(copy) == ["陳柏勳", "科瓦連琴科"]


def test_a_span_is_as_wide_as_the_tokens_that_cover_its_word(pku):
    doc = pku(NEWS)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:2])
    assert span_texts(doc) == ["經理陳柏勳", "科瓦連琴科"]
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[0], ["經理", "陳", "柏勳"], [(doc[0], 0)] * 3)
    assert span_texts(doc) == ["陳柏勳", "科瓦連琴科"]


@pytest.mark.parametrize("part", ["tokenizer/tags.bin", "tokenizer/rules.bin", *STAGES[1:4]])
def test_a_folder_that_mixes_two_pipelines_is_refused(pku, ckip, part, tmp_path):
    folder = shutil.copytree(pku.path, tmp_path / "mixed")
    for other in (ckip.path / part, RELEASES / "1" / "pipeline" / part):
        for file in other.glob("*") if other.is_dir() else [other]:
            shutil.copy(file, folder / part)
        for one_step in (False, True):
            with pytest.raises(InputError, match="belongs to another pipeline"):
                spacy_uwd.load(folder, one_step=one_step)


@pytest.mark.parametrize("name", ["pku", RELEASES / "1" / "pipeline"])
def test_another_pipelines_tokenizer_is_refused(name, ckip):
    nlp = spacy_uwd.load(name)
    nlp.tokenizer.from_bytes(ckip.tokenizer.to_bytes())
    with pytest.raises(InputError, match="belongs to another pipeline"):
        nlp(NEWS)
    assert unknown(nlp.from_bytes(ckip.to_bytes())(NEWS)) == unknown(ckip(NEWS))


@pytest.mark.parametrize(
    "damage",
    [
        {"improper": b"\1"},
        {"chances": b"\1\1"},
        {"proposals": b"\xff" * 12},
        {"sources": [["a"]]},
        {"verdicts": b"\7" * 12},
        {"words": [("陳柏勳", 200, 203, "person", "", 1.0, ())]},
        {"words": 3},
        {"length": None},
        {"version": "one"},
    ],
)
def test_a_damaged_doc_is_refused(pku, damage):
    doc = pku(NEWS)
    doc.user_data["spacy_uwd"].update(damage)
    with pytest.raises(InputError, match=r"damaged.*doc\.text"):
        summary(doc)


def test_training_on_pieces_is_refused(fresh):
    examples = [Example.from_dict(fresh(NEWS), {"entities": [(2, 5, "PERSON")]})]
    ner = fresh.add_pipe("ner")
    with pytest.warns(UserWarning, match="annotating_components"):
        fresh.initialize(lambda: examples)
    fresh.config["training"]["frozen_components"] = STAGES
    with pytest.raises(InputError, match=r"annotating_components.*WordTokenizer"):
        fresh.initialize(lambda: examples)
    fresh.config["training"]["annotating_components"] = STAGES
    fresh.initialize(lambda: examples)
    assert ner.labels == ("PERSON",)


def test_spacy_info(ckip):
    assert info("spacy_uwd", silent=True)["name"] == ckip.meta["name"]
    assert (ROOT / "spacy_uwd" / "meta.json").read_bytes() == (ckip.path / "meta.json").read_bytes()


def test_json_round_trip(pku):
    doc = pku(NEWS)
    data = json.loads(json.dumps(doc.to_json(underscore=["unknown_words_json"])))
    assert data["_"]["unknown_words_json"][0]["text"] == "陳柏勳"
    assert Doc(pku.vocab).from_json(data)._.unknown_words == doc._.unknown_words
