"""The teacher's texts, arrays and stored labels. The neural model itself is not run."""

import json

import numpy as np
import pytest
from texts import ROOT

from spacy_uwd import InputError
from spacy_uwd.core.storage import unpack
from spacy_uwd.training.data.annotated import Annotated, NamedSpan, as_iob2
from spacy_uwd.training.data.assets import Asset, read_recipe
from spacy_uwd.training.data.extras import Entity, read_labelled
from spacy_uwd.training.data.raw_text import documents
from spacy_uwd.training.teacher.encoding import ENTITY_STATES, TAGS, decode, targets
from spacy_uwd.training.teacher.labels import (
    choose_sentences,
    labels_path,
    read_labels,
    write_labels,
)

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
    chosen = choose_sentences(asset("lines", "\n".join([*lines, *lines, "only English"])), 35)
    assert chosen == lines[::4]


def test_decoding_gives_back_the_targets_and_keeps_atoms_whole():
    sizes = (4, len(TAGS), ENTITY_STATES)
    scores = [np.eye(size)[column] for size, column in zip(sizes, targets(SENTENCE).T, strict=True)]
    assert decode(LINE, *scores) == SENTENCE
    scores[0][8:] = np.eye(4)[3]
    assert decode(LINE, *scores) == SENTENCE


def test_labels_are_stored_without_their_text(tmp_path):
    path = tmp_path / "a.bin"
    write_labels(path, [SENTENCE, SENTENCE])
    assert read_labels(path, [LINE, LINE]) == [SENTENCE, SENTENCE]
    assert "雾岭" not in repr(unpack("labels", path.read_bytes(), dict, ""))
    with pytest.raises(InputError, match="another text"):
        read_labels(path, [LINE, LINE.replace("周", "黄")])


def test_entities_are_written_as_training_reads_them(save):
    (read,) = read_labelled(str(save("a.iob2", as_iob2([SENTENCE]))))
    assert read.entities == [Entity(0, 1, "PER"), Entity(2, 4, "ORG")]


def test_the_committed_labels_cover_enough_text(monkeypatch):
    monkeypatch.chdir(ROOT)
    paths = [labels_path(asset) for asset, _ in read_recipe("open").teacher_texts]
    states = [unpack("labels", path.read_bytes(), dict, "") for path in paths]
    assert sum(w // len(s["tag_names"]) for s in states for w in s["words"]) > 1_500_000
