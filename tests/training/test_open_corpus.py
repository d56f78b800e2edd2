"""The corpus of `open`, on invented sentences, and what may feed that pipeline."""

import pytest
import spacy
from texts import ROOT, corpus, unknown

from spacy_uwd import InputError, discover
from spacy_uwd.engine.storage.parts import parts_from_folder
from spacy_uwd.training.data.affixes import join_affixes, join_names
from spacy_uwd.training.data.annotated import Annotated
from spacy_uwd.training.data.assets import read_recipe
from spacy_uwd.training.data.extras import Entity
from spacy_uwd.training.data.open_corpus import OpenSources, build_corpus
from spacy_uwd.training.data.phrases import split_phrases
from spacy_uwd.training.data.standard import WordStandard

OPEN_LICENCES = {"CC BY-SA 4.0", "CC BY-SA 3.0", "CC BY-SA", "MIT", "Apache 2.0", "WTFPL"}
OPEN_LICENCES |= {"CC0", "Unlicense", "Outside copyright", "MIT; libtabe is under a BSD licence"}
STANDARD = WordStandard(ROOT / "labels")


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


def tagged(sentences):
    return [pair for sentence in sentences for pair in sentence.words]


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


@pytest.mark.parametrize(
    ("given", "converted"),
    [
        ("為/ADP 什麼/PRON 都是/VERB 岛上/NOUN", "為什麼/ADV 都/ADV 是/AUX 岛/NOUN 上/ADP"),
        ("2010年/NOUN 初/ADP 朋友们/NOUN", "2010/NUM 年/NOUN 初/ADP 朋友/NOUN 们/PART"),
        ("岚可/PROPN ·/PUNCT 雾岭/PROPN 也/SCONJ", "岚可·雾岭/PROPN 也/ADV"),
        ("图1/X 第1/NUM 社會/NOUN 主義/NOUN", "图/NOUN 1/NUM 第1/NUM 社會主義/NOUN"),
        ("我们/PRON 才/ADV 能/AUX", "我们/PRON 才/ADV 能/AUX"),
    ],
)
def test_conversion_to_the_standard(given, converted):
    assert STANDARD.convert(parse(given)) == parse(converted)


def test_a_decision_needs_a_tag_for_each_word(save):
    with pytest.raises(InputError, match=r"words\.txt.*2.*很/好"):
        WordStandard(save("words.txt", "# Apart\nADV 很/好\n").parent)


def test_the_teachers_phrases_and_long_fragments_are_split():
    common = [Annotated(parse("很/ADV 香/ADJ 老板/NOUN 人/NOUN 吃/VERB 完/VERB"))] * 5
    joined = Annotated(parse("很香/ADJ 老板人/NOUN 香人/NOUN 吃完/VERB"))
    labels = {"很香": "phrase", "老板人": "fragment", "香人": "fragment", "吃完": "phrase"}
    assert split_phrases([*common, joined], labels)[-1].words == parse(
        "很/ADV 香/ADJ 老板/NOUN 人/NOUN 香人/NOUN 吃完/VERB"
    )


def test_the_bundled_pipeline_follows_the_standard(open_pipeline):
    cut = "你 为什么 说 汤 太 咸 ？ 我们 都 住 过 这 家 店 ， 因此 花 了 八百 美元 。"
    assert [token.text for token in open_pipeline(cut.replace(" ", ""))] == cut.split()


def test_untagged_sentences_are_labelled_and_held_out_ones_stay_unseen(save):
    stems = ["图书", "体育", "美术", "天文", "科技", "文化"]
    gold = [f"他/PRON 去/VERB {stem}/NOUN 馆/SFN 。/PUNCT" for stem in stems]
    gold += ["哇/INTJ 。/PUNCT", "哇/INTJ ！/PUNCT"]
    words = save("words.iob2", iob2(["他/_ 去/_ 陶艺/_ 馆/_ 。/_", "哇/_ 哇/_", *gold]))
    tags = save("tags.conllu", conllu(gold))
    sources = OpenSources([words], [tags], untagged=["他 去 书法馆"])
    train, held_out = map(tagged, build_corpus(sources, [], STANDARD, 0.25))
    assert train[-3:] == parse("他/PRON 去/VERB 书法馆/NOUN")
    assert train[:3] == parse("他/PRON 去/VERB 陶艺馆/NOUN")
    assert [word for word, _ in train].count("哇") == 2
    assert "INTJ" not in dict(train).values()
    assert held_out.count(("哇", "INTJ")) == 2
    with pytest.raises(InputError, match="smaller share"):
        build_corpus(sources, [], STANDARD, 1)
    with pytest.raises(InputError, match="two tags"):
        build_corpus(OpenSources([words], [words]), [], STANDARD, 0.25)


def test_the_recipe_names_only_open_and_checksummed_files(monkeypatch):
    monkeypatch.chdir(ROOT)
    recipe = read_recipe("open")
    paths = spacy.util.load_config("configs/open.cfg")["paths"].values()
    lists = [recipe.files[path.removeprefix("assets/")] for path in paths if path]
    corpora = [*recipe.corpora, *recipe.tags, *recipe.treebanks, *recipe.untagged]
    assert recipe.helper is None
    for asset in [*corpora, *recipe.extras(False), *lists]:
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
