"""`uwd_entities`. Most tests use a small model of invented sentences, on the bundled `pku`."""

import csv
import io
import json
import pickle
import shutil
from itertools import product

import pytest
import spacy
from spacy.tokens import Doc, Span
from spacy.training import Example
from texts import NEWS, tagged_corpus

import spacy_uwd
from spacy_uwd import InputError
from spacy_uwd.core.native import as_packed
from spacy_uwd.core.storage import pack, unpack
from spacy_uwd.engine.defaults import BUNDLED
from spacy_uwd.engine.storage.loading import pipeline_folder, read_bundle
from spacy_uwd.engine.storage.parts import STAMP
from spacy_uwd.entities.labels import join_company_names, one_label_each, with_dictionary_entities
from spacy_uwd.files.corpora.samples import make_samples
from spacy_uwd.lexicon.rules import BUNDLED_RULES, read_rules
from spacy_uwd.training.data.extras import Entity, Extras, Labelled
from spacy_uwd.training.settings import StageSettings, TrainingSettings
from spacy_uwd.training.stages import train_stages, train_with_folds
from spacy_uwd.training.trainers.entities import train_entities
from spacy_uwd.training.unseen import UnseenModels

TEXT = "记者周雨桐在上海采访了南京食品公司的经理。"
EXPECTED = [("周雨桐", "PERSON"), ("上海", "LOC"), ("南京食品公司", "ORG")]
WAYS = ("staged", "unmerged", "one_step", "finder", "merging_finder")


def named(doc):
    return [(entity.text, entity.label_) for entity in doc.ents]


def labelled():
    people = ("陈柏勋", "林晓岚", "王思远", "赵明轩", "李若溪")
    places = ("北京", "广州", "天津", "杭州")
    entities = [Entity(1, 2, "PER"), Entity(3, 4, "LOC"), Entity(6, 9, "ORG")]
    for person, place, seat, trade in product(people, places, places, ("食品", "汽车")):
        words = f"记者 {person} 在 {place} 采访 了 {seat} {trade} 公司 的 经理 。"
        yield Labelled(words.split(), entities)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = shutil.copytree(pipeline_folder("pku"), tmp_path_factory.mktemp("entities") / "pku")
    model = read_bundle(folder, {}).model
    lexicon = model.segmenter.lexicon
    state = train_entities(Extras(entities=list(labelled())), lexicon, lambda text: model)
    stamped = state | {STAMP: lexicon.state[STAMP]}
    (folder / "tokenizer" / "entities.bin").write_bytes(pack("entities", stamped))
    return folder


def with_entities(source, way):
    if way.endswith("finder"):
        nlp = spacy.blank("zh")
        nlp.add_pipe("uwd_finder", config={"pipeline": str(source), "merge": way != "finder"})
    else:
        disabled = ["uwd_merger"] * (way == "unmerged")
        nlp = spacy_uwd.load(source, one_step=way == "one_step", disable=disabled)
    nlp.add_pipe("uwd_entities")
    return nlp


@pytest.fixture(scope="module")
def ways(folder):
    return {way: with_entities(folder, way) for way in WAYS}


@pytest.mark.parametrize("name", BUNDLED)
def test_bundled_pipelines_find_entities(name):
    doc = with_entities(name, "one_step")("記者陳柏勳在日本訪問了東京大學的教授。")
    assert named(doc) == [("陳柏勳", "PERSON"), ("日本", "LOC"), ("東京大學", "ORG")]
    assert (pipeline_folder(name) / "tokenizer" / "entities.bin").stat().st_size < 2_000_000


@pytest.mark.parametrize("text", [TEXT, NEWS * 3, "", " ", "上海\n\n 北京 Nova  Pad👍🏽 ", "𠮷"])
def test_every_way_in_gives_the_same_entities(ways, text):
    expected = named(ways["one_step"](text))
    assert text != TEXT or expected == EXPECTED
    for nlp in ways.values():
        assert named(nlp(text)) == expected
        # A copy has no analysis in the cache.
        copy = nlp(text, disable=["uwd_entities"]).copy()
        assert named(nlp.get_pipe("uwd_entities")(copy)) == expected


@pytest.mark.parametrize("name", BUNDLED)
@pytest.mark.parametrize("space", [" ", "  ", "\t", "\u3000"])
def test_spaces_separate_names(name, space):
    doc = with_entities(name, "one_step")("成员：" + space.join(["张伟", "刘洋", "赵敏"]))
    assert named(doc) == [("张伟", "PERSON"), ("刘洋", "PERSON"), ("赵敏", "PERSON")]


@pytest.mark.parametrize("way", WAYS)
def test_a_dictionary_tag_makes_an_entity(folder, way):
    nlp = with_entities(folder, way)
    dictionary = nlp.get_pipe("uwd_finder") if way.endswith("finder") else nlp.tokenizer
    dictionary.add_word("雾岭快送", tag="nt")
    dictionary.add_word("周雨桐", tag="LOC")
    dictionary.suggest_word("桂花酿", tag="PERSON")
    doc = nlp("记者周雨桐说，\u200b雾岭快送卖桂花酿。")
    assert named(doc) == [("周雨桐", "LOC"), ("雾岭快送", "ORG"), ("桂花酿", "PERSON")]


def test_a_dictionary_entity_gives_way_only_to_a_longer_organization_or_address():
    person, place, organization = range(3)
    found = [(0, 4, organization), (5, 9, place), (10, 14, person), (15, 17, place)]
    matches = [(0, 2, "ns"), (5, 7, "ns"), (10, 12, "nr"), (16, 18, "nt"), (20, 22, "n")]
    expected = [*found[:2], (10, 12, person), (16, 18, organization)]
    assert with_dictionary_entities(found, matches) == expected


def test_a_name_has_one_label_in_a_document():
    found = [(0, 2, 1), (2, 4, 0), (4, 6, 0), (6, 8, 2), (8, 10, 1)]
    assert [label for *_, label in one_label_each(found, "岚溪岚溪岚溪雾岭雾岭")] == [0, 0, 0, 2, 2]


def test_earlier_entities_and_blocked_tokens_stand(ways):
    doc = ways["finder"].make_doc(TEXT)
    doc.set_ents([Span(doc, 13, 15, "TRADE", kb_id="Q1")], blocked=[doc[6:7]], default="missing")
    doc = ways["finder"](doc)
    assert named(doc) == [("周雨桐", "PERSON"), ("食品", "TRADE")]
    assert doc.ents[1].kb_id_ == "Q1"


def test_an_entity_takes_the_tokens_that_cover_it(ways):
    words = ["记者周", "雨", "桐在上", "海", "采访了", "南京食品公司的", "经理。"]
    doc = ways["finder"](Doc(ways["finder"].vocab, words, [False] * len(words)))
    assert named(doc) == [("记者周雨桐在上", "PERSON"), ("南京食品公司的", "ORG")]


@pytest.mark.parametrize("way", ["staged", "one_step", "finder"])
def test_saving_pickling_and_processes(ways, way, tmp_path):
    nlp = ways[way]
    nlp.to_disk(tmp_path)
    assert named(spacy.load(tmp_path)(TEXT)) == EXPECTED
    assert named(spacy_uwd.load(tmp_path, one_step=way != "finder")(TEXT)) == EXPECTED
    assert named(pickle.loads(pickle.dumps(nlp))(TEXT)) == EXPECTED
    assert named(nlp.from_bytes(nlp.to_bytes())(TEXT)) == EXPECTED
    assert list(map(named, nlp.pipe([TEXT] * 3, n_process=2))) == [EXPECTED] * 3


def test_scores_and_display(ways):
    nlp = ways["staged"]
    gold = nlp(TEXT)
    assert "ORG" in spacy.displacy.render(gold, style="ent")
    gold.ents = gold.ents[:2]
    scores = nlp.evaluate([Example(nlp.make_doc(TEXT), gold)])
    assert (scores["ents_p"], scores["ents_r"]) == (pytest.approx(2 / 3), 1)


def test_misuse_is_refused(ways):
    with pytest.raises(InputError, match="uwd_finder"):
        spacy.blank("zh").add_pipe("uwd_entities")
    with pytest.raises(InputError, match="after uwd_finder"):
        ways["finder"](TEXT, disable=["uwd_finder"])
    with pytest.raises(InputError, match="uwd_verifier"):
        ways["staged"](TEXT, disable=["uwd_verifier", "uwd_merger"])


def test_a_pipeline_without_the_model_loads_and_refuses(folder, tmp_path):
    older = shutil.copytree(folder, tmp_path / "older")
    (older / "tokenizer" / "entities.bin").unlink()
    overwritten = shutil.copytree(folder, tmp_path / "overwritten")
    spacy_uwd.load(older).to_disk(overwritten)
    with pytest.raises(InputError, match="no entity model"):
        with_entities(overwritten, "one_step")(TEXT)


@pytest.mark.parametrize(
    "change",
    [
        {"weights": as_packed([1])},
        {"gate": as_packed([1])},
        {"likeness": as_packed([1])},
        {"links": as_packed([1 << 30] * 169)},
        {"features": [[[1, 3]]]},
        {"gate_features": [[[99, 0]]]},
        {STAMP: "another"},
    ],
    ids=lambda change: next(iter(change)),
)
def test_damage_is_refused(folder, tmp_path, change):
    file = shutil.copytree(folder, tmp_path / "copy") / "tokenizer" / "entities.bin"
    file.write_bytes(pack("entities", unpack("entities", file.read_bytes(), dict, "") | change, 0))
    nlp = with_entities(tmp_path / "copy", "staged")
    assert nlp(TEXT, disable=["uwd_entities"])._.unknown_words
    with pytest.raises(InputError, match=r"entities\.bin (is damaged|belongs to another)"):
        nlp(TEXT)


def test_find_prints_entities_in_every_format(folder, cli, save):
    file = save("news.txt", f"<b>\n{TEXT}")
    table, jsonl, rows, page = (
        cli("find", file, "--entities", "-p", folder, "-f", layout).out
        for layout in ("table", "jsonl", "csv", "html")
    )
    assert [tuple(line.split()[1:3]) for line in table.splitlines()[1:]] == EXPECTED
    records = list(map(json.loads, jsonl.splitlines()))
    assert [(record["text"], record["label"]) for record in records] == EXPECTED
    assert (records[0]["start_char"], records[0]["line"]) == (6, 2)
    assert [(row[0], row[3]) for row in csv.reader(io.StringIO(rows))][1:] == EXPECTED
    assert 'title="ORG">南京食品公司</mark>' in page and "<b>" not in page


def test_training_reads_its_own_sentences_with_held_out_models():
    own = [("独一无二", "n"), ("的", "u"), ("雾岭糕", "n"), ("。", "w")]
    samples = list(make_samples([own, *tagged_corpus()]))
    given = samples, [], [], StageSettings(read_rules(BUNDLED_RULES)), TrainingSettings()
    trained = train_with_folds(*given)
    readers = UnseenModels(trained.states, given[3], trained.documents, trained.held_out)
    assert readers.unseen_model("獨一無二的 霧嶺糕.") is trained.held_out.model(0)
    assert readers.unseen_model("没见过的雾岭糕").segmenter.lexicon is readers.lexicon
    sentences = [Labelled([word for word, _ in own], [Entity(2, 3, "LOC")]), *labelled()]
    assert "entities" in train_stages(*given, Extras(entities=sentences))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("雾岭(天津)食品公司", [(0, 10, 2)]),
        ("雾岭(天津)食品展会", [(0, 2, 0), (3, 5, 1), (6, 10, 2)]),
        ("雾岭,天津,食品公司", [(0, 2, 0), (3, 5, 1), (6, 10, 2)]),
    ],
)
def test_a_company_name_with_its_place_in_brackets(text, expected):
    assert join_company_names([(0, 2, 0), (3, 5, 1), (6, 10, 2)], text) == expected
