"""The teacher's texts, training arrays and stored labels."""

import json
import re
from collections import Counter
from dataclasses import replace

import pytest
from texts import ROOT

from spacy_uwd import Analyzer, InputError
from spacy_uwd.core.storage import unpack
from spacy_uwd.files.corpora.samples import make_samples
from spacy_uwd.neural.inputs import BertVocabulary
from spacy_uwd.neural.scores import TextScores
from spacy_uwd.stages.segmentation.constants import Label
from spacy_uwd.training.augmentation.written_lines import (
    augment_with_written_lines,
    written_entities,
)
from spacy_uwd.training.data.annotated import Annotated, NamedSpan, as_iob2
from spacy_uwd.training.data.assets import Asset, read_recipe
from spacy_uwd.training.data.extras import Entity, read_labelled
from spacy_uwd.training.data.raw_text import documents
from spacy_uwd.training.data.standard import WordStandard
from spacy_uwd.training.data.word_lists import WordList
from spacy_uwd.training.data.written import WRITTEN_FILE, Writer
from spacy_uwd.training.teacher.encoding import NO_LABEL, encode, packed_rows
from spacy_uwd.training.teacher.labels import (
    choose_sentences,
    labels_path,
    read_labels,
    write_labels,
)
from spacy_uwd.training.teacher.teaching import doubted_lines, label
from spacy_uwd.training.trainers.lexicons import Document

WORDS = [("周雨桐", "PROPN"), ("在", "ADP"), ("雾岭", "PROPN"), ("大学", "NOUN"), ("Nova", "X")]
SENTENCE = Annotated([*WORDS, ("Pad", "X")], [NamedSpan(0, 3, "PER"), NamedSpan(4, 8, "ORG")])
LINE = "周雨桐在雾岭大学Nova Pad"


@pytest.fixture
def asset(save, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def make(layout, content):
        save("assets/a.txt", content)
        return Asset("a.txt", "A", "", "", layout=layout)

    return make


@pytest.mark.parametrize(
    ("layout", "content", "prose"),
    [
        ("luxun", "　　他⑴走\n了。\n　　好。\n□注释\n⑴本篇是注。", ["他走了。\n好。"]),
        ("cold", "label,TEXT\n1,坏话\n0,好话\n", ["好话"]),
        ("diaasq", json.dumps([{"sentences": ["买 了 12 x"]}]), ["买了12x"]),
        ("manual", "- 看[手册](a.md)吧\n```\n代码\n```", ["看手册吧\n"]),
        ("latex", r"\bb{编号：}一\label{a}", ["编号：一"]),
    ],
)
def test_only_prose_is_read(asset, layout, content, prose):
    assert documents(asset(layout, content)) == prose


def test_sentences_are_distinct_and_come_from_all_over_the_source(asset):
    lines = [f"这是{a}{b}的句子" for a in "甲乙丙丁" for b in "子丑寅卯辰"]
    chosen, others = choose_sentences(
        asset("lines", "\n".join([*lines, *lines, "only English"])), 35
    )
    assert chosen == lines[::4]
    assert others == [line for line in lines if line not in chosen]


def test_the_network_labels_lines_without_their_spaces(accurate):
    first, second = label(["“好！” 周雨桐在复旦大学用 Nova Pad", "上海 北京"], accurate.segmenter)
    assert [word for word, _ in first.words] == [
        *"“好！”",
        "周雨桐",
        "在",
        "复旦",
        "大学",
        "用",
        "Nova",
        "Pad",
    ]
    assert first.words[4:6] == [("周雨桐", "PROPN"), ("在", "ADP")]
    assert first.entities[0] == NamedSpan(4, 7, "PER")
    assert second.entities == [NamedSpan(0, 2, "LOC"), NamedSpan(2, 4, "LOC")]


def test_examples_are_packed_with_their_targets(open_pipeline):
    vocabulary = BertVocabulary(["[CLS]", "[SEP]", "[UNK]", *"，！？：；（）-⋯周"])
    (example,) = encode(SENTENCE, vocabulary, open_pipeline.tokenizer.base.lexicon)
    assert example.ids[:3].tolist() == [0, 12, 2]
    assert example.targets[:5].T.tolist()[::2] == [[NO_LABEL, 0, 1, 2, 3], [NO_LABEL, 1, 2, 2, 0]]
    assert example.lists[7:9].any(axis=1).all()
    first, second = packed_rows([example] * 3, 2 * len(example.ids) + 1)
    assert first.positions.tolist() == [*example.positions, *example.positions, 0]
    assert second.weights.sum() == pytest.approx(example.weights.sum())


@pytest.fixture
def writer(save):
    names = {"chinese": ["王高峰"], "japanese": ["中岛悠太"], "district": ["青芦镇"]}
    tags = {"周雨桐": "nr", "高峰": "n", "学习": "v", "漂亮": "a", "不以为然": "i"}
    tags |= {"王雨桐": "nr", "手表": "n", "打火机": "n", "吃": "v"}
    cedict = WordList(
        "cedict",
        Counter(
            [
                *(word for word in tags if tags[word] != "nr"),
                "马克·吐温",
                "李白",
                "杰克·伦敦",
                "维克多·雨果",
            ]
        ),
        {"李白": "person"},
    )
    lists = [cedict, WordList("jieba", Counter(dict.fromkeys(tags, 500)), tags)]
    return lambda path: Writer(names, lists, path)


def test_written_patterns_give_words_and_entities(writer, save):
    path = save("a.txt", "{given} = 芳\n{city} = 上海\n{organization} = {city}/大学\n")
    sentence = writer(path).sentence("{organization} _ 很/好 {city}+话 {city}")
    assert [word for word, _ in sentence.words] == [
        "上海",
        "大学",
        " ",
        "很",
        "好",
        "上海话",
        "上海",
    ]
    assert sentence.entities == [NamedSpan(0, 4, "ORG"), NamedSpan(10, 12, "LOC")]
    other = writer(path).with_other_people(SENTENCE)
    assert other.words[1:] == SENTENCE.words[1:] and other.words[0] != SENTENCE.words[0]
    assert [other.text[a:b] for a, b, _ in other.entities] == [other.words[0][0], "雾岭大学"]
    with pytest.raises(InputError, match=r"line 2.*define \{town\}"):
        writer(save("b.txt", "好\n在 {town}"))


def test_every_committed_pattern_gives_a_sentence(writer):
    own = writer(ROOT / WRITTEN_FILE)
    sentences = [own.sentence(pattern) for pattern in own.patterns for _ in range(20)]
    assert all(word and not {*word} & {*"{}|+"} for each in sentences for word, _ in each.words)


def test_a_preposition_is_told_from_a_verb_by_its_clause():
    standard = WordStandard(ROOT / "labels")
    clause = [("他", "PRON"), ("在", "VERB"), ("北京", "PROPN")]
    assert standard.convert([*clause, ("工作", "VERB")])[1] == ("在", "ADP")
    assert standard.convert([*clause, ("，", "PUNCT"), ("工作", "VERB")])[1] == ("在", "VERB")


def test_labels_are_stored_without_their_text(tmp_path):
    path = tmp_path / "a.bin"
    write_labels(path, [SENTENCE, SENTENCE], [1])
    assert read_labels(path, [LINE], ["别的句子", LINE]) == [SENTENCE, SENTENCE]
    assert "雾岭" not in repr(unpack("labels", path.read_bytes(), dict, ""))
    for others in (["别的句子", LINE.replace("周", "黄")], [LINE]):
        with pytest.raises(InputError, match="another text"):
            read_labels(path, [LINE], others)


def test_entities_are_written_as_training_reads_them(save):
    (read,) = read_labelled(str(save("a.iob2", as_iob2([SENTENCE]))))
    assert read.entities == [Entity(0, 1, "PER"), Entity(2, 4, "ORG")]


def test_the_committed_labels_cover_enough_text(monkeypatch):
    monkeypatch.chdir(ROOT)
    paths = [labels_path(asset) for asset, _ in read_recipe("open").teacher_texts]
    states = [unpack("labels", path.read_bytes(), dict, "") for path in paths]
    assert sum(w // len(s["tag_names"]) for s in states for w in s["words"]) > 1_500_000


def test_the_teacher_keeps_atoms_whole_whatever_the_scores(accurate, monkeypatch):
    read = TextScores.read

    def prefer_single_characters(scores, windows):
        read(scores, windows)
        scores.positions[:] = -50
        scores.positions[:, Label.ALONE] = 0

    monkeypatch.setattr(TextScores, "read", prefer_single_characters)
    monkeypatch.setattr("spacy_uwd.neural.network.MIN_DOUBT", -1)
    (sentence,) = label(["大学Nova Pad"], accurate.segmenter)
    assert [word for word, _ in sentence.words] == ["大", "学", "Nova", "Pad"]


def test_the_teacher_reads_the_shortest_doubted_lines_first():
    student = Analyzer("open").segmenter
    odd = "".join(map(chr, range(0x5000, 0x7000, 131)))
    lines = [odd * 2, "我们今天去北京。", odd]
    assert doubted_lines(lines, student, 1) == [2]
    assert doubted_lines(lines, student, 1000) == [0, 2]
    assert doubted_lines(lines, student, 0) == []


def test_written_lines_stay_in_the_fold_of_their_clauses(writer, open_pipeline):
    clause = [("昨天", "NOUN"), ("他", "PRON"), ("来", "VERB")]
    (sample,) = make_samples([clause] * 100)
    own, lexicon = writer(ROOT / WRITTEN_FILE), open_pipeline.tokenizer.base.lexicon
    written = augment_with_written_lines([Document(sample, 3, False)], lexicon, own)
    assert {each.fold for each in written} == {3}
    assert len(re.findall("昨天[^他\n]+来\n", "".join(each.sample.text for each in written))) > 4
    lines = list(written_entities([Document(sample, 3, False)] * 20, own))
    assert {entity.label for line in lines for entity in line.entities} == {"PER", "LOC", "ORG"}
    assert not any(line.is_gold for line in lines)


def test_patterns_name_the_lists_that_they_lack():
    with pytest.raises(InputError, match="needs the names"):
        Writer({}, [], ROOT / WRITTEN_FILE)


def test_a_file_without_a_checksum_is_checked_by_its_sentences(asset, save):
    rows = "".join(f"{n}\t好" + "\t_" * 8 + "\n" for n in (1, 2))
    whole = replace(asset("", f"# text = 好好\n{rows}\n" * 2), sentences=2)
    whole.fetch()
    for damaged in (f"{rows}\n{rows[:-9]}", "<html>Not found</html>"):
        save("assets/a.txt", damaged)
        with pytest.raises(InputError, match=r"a\.txt has \d whole sentences, and not 2"):
            whole.fetch()
