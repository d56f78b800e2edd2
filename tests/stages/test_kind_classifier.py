"""The classifier of kinds."""

import pytest
from texts import RELEASES, corpus, tagged_corpus

import spacy_uwd
from spacy_uwd.discovery.scoring.scorer import known_word_kind
from spacy_uwd.files.corpora.samples import make_samples
from spacy_uwd.lexicon.constants import Role
from spacy_uwd.lexicon.rules import NAME_KIND_NAMES
from spacy_uwd.stages.verification.constants import KindFeature
from spacy_uwd.text.constants import WordKind
from spacy_uwd.training.data.extras import Entity, Extras, Labelled, read_labelled, read_names
from spacy_uwd.training.folds import HeldOut
from spacy_uwd.training.trainers.kinds import train_kinds
from spacy_uwd.training.trainers.lexicons import Document
from spacy_uwd.training.trainers.people import PersonSorter

PEOPLE = ("person", "transliteration")


def kinds(doc):
    return {word.text: word.kind for word in doc._.unknown_words}


@pytest.mark.parametrize(
    ("text", "word", "kind"),
    [
        ("教授魏承泽指出，资料还不完整。", "魏承泽", "person"),
        ("他们搬到了卡维洛斯克州。", "卡维洛斯克州", "place"),
    ],
)
def test_kinds_of_names(nlp, text, word, kind):
    assert kinds(nlp(text))[word] == kind


@pytest.mark.parametrize(
    ("text", "word", "kind"),
    [
        ("总统科瓦连琴科表示满意。", "科瓦连琴科", "transliteration"),
        ("队长欧阳瑞琪表示满意。", "欧阳瑞琪", "person"),
        ("队长司马莉娜表示满意。", "司马莉娜", "person"),
    ],
)
def test_long_names(news_nlp, text, word, kind):
    assert kinds(news_nlp(text))[word] == kind


@pytest.mark.parametrize("text", ["市场上罗非鱼的价格又涨了", "患者自述腹部钝痛三天"])
def test_terms_are_no_people(nlp, text):
    assert not set(kinds(nlp(text)).values()) & set(PEOPLE)


def test_the_mentions_of_a_word_share_their_kind(nlp):
    doc = nlp("总统卡维洛表示满意。他们到卡维洛去。记者问卡维洛，卡维洛说很好。")
    found = [word.kind for word in doc._.unknown_words if word.text == "卡维洛"]
    assert len(found) > 2
    assert set(found) == {"transliteration"}


def test_discovery_names_a_word_that_the_pipeline_cuts(pku):
    (entry,) = spacy_uwd.discover(corpus("雾岭糕"), pku)
    assert (entry.kind, entry.tag) == ("compound", "n")


def test_an_older_pipeline_keeps_its_rules():
    nlp = spacy_uwd.load(RELEASES / "1" / "pipeline")
    assert kinds(nlp("记者黄澈璇表示，产品很好。")) == {"黄澈璇": "person"}


def test_people_are_sorted_by_their_characters(pku):
    extras = Extras(names={"japanese": [f"高桥{given}" for given in "悠真翔太辅" * 20]})
    people = ["陈柏勋", "周雨桐", "科瓦连琴科", "卡维洛·门泽尔", "斯特拉斯"]
    sorter = PersonSorter(pku.tokenizer.stored.lexicon, extras, people)
    assert [sorter.kind(name) for name in ("陈雨桐", "高桥悠真", "司马拉")] == [WordKind.PERSON] * 3
    assert [sorter.kind(name) for name in ("卡斯特", "周·雨桐")] == [WordKind.TRANSLITERATION] * 2


def test_training_needs_names_and_entities():
    model = spacy_uwd.load("pku", one_step=True).tokenizer.analyzer.model
    held_out, sentences = HeldOut({(0, False): model}), tagged_corpus(200)
    documents = [Document(sample, 0, False) for sample in make_samples(sentences)]
    labelled = [
        Labelled([w for w, _ in s], [Entity(i, i + 1, "PER") for i, x in enumerate(s) if "nr" in x])
        for s in sentences
    ]
    extras = Extras(names={"chinese": ["陈柏勋"], "term": ["雾岭糕"]}, entities=labelled)
    assert train_kinds(documents, held_out, [], Extras()) == {}
    state = train_kinds(documents, held_out, [], extras)["kinds"]
    assert max(state["weights"]) > 0
    assert state["features"] == sorted(KindFeature)


def test_lists_and_labelled_text_are_read(save):
    names = save("a.csv", 'code,name\n1,"東城區",11\n阿部公江\t5\nBy@萌名NameMoe\n')
    assert read_names(names) == ["东城区", "阿部公江"]
    text = save("a.iob2", "# one\n1\t台北\tB-LOC\n2\t市\tI-LOC\n3\t好\tO\n\n1\t他\tO\n")
    expected = [(["台北", "市", "好"], [(0, 2, "LOC")], True), (["他"], [], True)]
    assert list(read_labelled(text)) == expected


def test_the_kinds_of_names():
    assert NAME_KIND_NAMES == ("person", "transliteration", "place", "organization")


@pytest.mark.parametrize(
    ("roles", "kind"),
    [
        (Role.NOUN, "other"),
        (Role.NAME | Role.PLACE, "place"),
        (Role.NAME | Role.PLACE | Role.PERSON, "person"),
        (Role.NAME | Role.PERSON | Role.ORGANIZATION, "organization"),
    ],
)
def test_a_known_word_gets_its_kind_from_its_tag(roles, kind):
    assert known_word_kind(roles) == kind


def test_discovery_tells_known_names_apart_under_one_tag():
    texts = ["他们下个月要搬到杭州去。", "我们在杭州住了三年。", "这趟车从杭州开来。"] * 4
    entries = spacy_uwd.discover(texts, spacy_uwd.Analyzer("open"), known=())
    assert [(e.kind, e.tag) for e in entries if e.text == "杭州"] == [("place", "PROPN")]
