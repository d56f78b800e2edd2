"""The corpus of `open`, on invented sentences, and what may feed that pipeline."""

import pytest
import spacy
from texts import ROOT, corpus, unknown

from spacy_uwd import InputError, discover
from spacy_uwd.engine.parts import parts_from_folder
from spacy_uwd.training.data.affixes import build_corpus, join_affixes, join_names
from spacy_uwd.training.data.assets import read_recipe
from spacy_uwd.training.data.extras import Entity

OPEN_LICENCES = {"CC BY-SA 4.0", "MIT", "Apache 2.0", "WTFPL"}


def parse(line):
    return [tuple(item.split("/")) for item in line.split()]


def conllu(lines):
    rows = []
    for line in lines:
        for number, (word, tag) in enumerate(parse(line), 1):
            universal = "PART" if tag[:2] in ("SF", "PF") else tag
            rows.append(f"{number}\t{word}\t_\t{universal}\t{tag}")
    return "\n".join(rows)


def iob2(lines):
    rows = (enumerate(parse(line), 1) for line in lines)
    return "\n".join(f"{number}\t{word}\tO" for row in rows for number, (word, _) in row)


def tagged(samples):
    return [pair for s in samples for pair in zip(s.folded_words(), s.tags, strict=True)]


@pytest.mark.parametrize(
    ("apart", "joined"),
    [
        ("副/PFA 研究/VERB 员/SFN 来/VERB", "副研究员/NOUN 来/VERB"),
        ("岚溪/PROPN 镇/SFN 岚溪/PROPN 語/SFN", "岚溪镇/PROPN 岚溪語/NOUN"),
        ("现代/NOUN 化/SFV", "现代化/VERB"),
        ("馆/SFN ，/PUNCT NBA/X 队/SFN 总/PFA", "馆/PART ，/PUNCT NBA/X 队/PART 总/PART"),
    ],
)
def test_affixes_join_their_stems(apart, joined):
    assert join_affixes(parse(apart)) == parse(joined)


def test_a_surname_joins_its_given_name_but_no_title():
    sentence = parse("黄/PROPN 澈璇/PROPN 和/CCONJ 黄/PROPN 先生/NOUN")
    joined = join_names(sentence, [Entity(0, 2, "PER"), Entity(3, 5, "PER")])
    assert joined == [("黄澈璇", "PROPN"), *sentence[2:]]


def test_untagged_sentences_are_labelled_and_held_out_ones_stay_unseen(save):
    stems = ["图书", "体育", "美术", "天文", "科技", "文化"]
    gold = [f"他/PRON 去/VERB {stem}/NOUN 馆/SFN 。/PUNCT" for stem in stems]
    gold += ["哇/INTJ 。/PUNCT", "哇/INTJ ！/PUNCT"]
    words = save("words.iob2", iob2(["他/_ 去/_ 陶艺/_ 馆/_ 。/_", "哇/_ 哇/_", *gold]))
    tags = save("tags.conllu", conllu(gold))
    train, held_out = map(tagged, build_corpus([words], [tags], [], 0.25))
    assert train[:3] == parse("他/PRON 去/VERB 陶艺馆/NOUN")
    assert [word for word, _ in train].count("哇") == 2
    assert "INTJ" not in dict(train).values()
    assert held_out.count(("哇", "INTJ")) == 2
    with pytest.raises(InputError, match="smaller share"):
        build_corpus([words], [tags], [], 1)
    with pytest.raises(InputError, match="two tags"):
        build_corpus([words], [words], [], 0.25)


def test_the_recipe_names_only_open_and_checksummed_files(monkeypatch):
    monkeypatch.chdir(ROOT)
    recipe = read_recipe("open")
    paths = spacy.util.load_config("configs/open.cfg")["paths"].values()
    lists = [recipe.files[path.removeprefix("assets/")] for path in paths if path]
    assert recipe.helper is None
    for asset in [*recipe.corpora, *recipe.tags, *recipe.extras(False), *lists]:
        assert asset.license in OPEN_LICENCES
        assert asset.sha256


def test_the_bundled_pipeline_is_open_and_has_its_own_rerankers(open_pipeline):
    assert {source["license"] for source in open_pipeline.meta["sources"]} <= OPEN_LICENCES
    assert "commercial too" in open_pipeline.meta["license"]
    parts = parts_from_folder(open_pipeline.path / "uwd_verifier", ["verifier"])
    assert {"corpus_judge", "document_judge"} <= parts.read("verifier", set)


def test_the_bundled_pipeline_finds_names_and_new_terms(open_pipeline):
    assert unknown(open_pipeline("經理陳柏勳表示，新產品下個月上市。")) == ["陳柏勳"]
    assert "雾岭糕" in {entry.text for entry in discover(corpus("雾岭糕"), open_pipeline)}
