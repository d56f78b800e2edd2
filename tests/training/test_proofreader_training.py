"""The workflow's step builds a proofreader from its sources, however they are packed."""

import gzip
import io
import itertools
import json
import tarfile
from pathlib import Path

import pytest
import srsly
from texts import corpus

import spacy_uwd
from spacy_uwd import InputError
from spacy_uwd.training import workflow
from spacy_uwd.training.data.assets import Asset
from spacy_uwd.training.proofreading import examples, fitting

COMMIT = "a" * 40
LINES = corpus(*(first + second for first in "红绿白黑甜咸大小" for second in "豆米茶糖瓜果"))
DICTIONARY = "".join(
    f"{old} {new} [{sound}] /a word/\n"
    for old, new, sound in [("喜歡", "喜欢", "xi3 huan1"), ("洗", "洗", "xi3"), ("夕", "夕", "xi1")]
)


def archive(files):
    path = Path("local", "texts.tar.gz")
    path.parent.mkdir(exist_ok=True)
    with tarfile.open(path, "w:gz") as tarred:
        for name, text in files.items():
            item = tarfile.TarInfo(f"texts-{COMMIT}/{name}")
            item.size = len(text.encode())
            tarred.addfile(item, io.BytesIO(text.encode()))


@pytest.fixture(autouse=True)
def in_a_project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("assets").mkdir()


def test_members_are_kept_in_order_of_name_and_checked():
    archive({"b/2.md": "二", "a/1.md": "一", "a/skipped.txt": "三"})
    url = f"https://example.org/owner/texts/archive/{COMMIT}.tar.gz"
    asset = Asset("texts.txt", "Texts", "", "", url=url, members=["a/*.md", "b/*"])
    asset.fetch("local")
    assert asset.member_texts() == ["一", "二"]
    with pytest.raises(InputError, match="wrong checksum"):
        Asset("other.txt", "Texts", "", "", "0", url, members=["a/*.md"]).fetch("local")


def test_the_step_learns_the_typos_of_its_sources(monkeypatch):
    for module in (examples, fitting):
        monkeypatch.setattr(module, "FOLDS", 2)
    meant = [one + other for one, other in itertools.pairwise(LINES)]
    written = [line.replace("喜欢", "洗欢") if n % 4 else line for n, line in enumerate(meant)]
    posts = [{"src": wrong, "tgt": right} for wrong, right in zip(written, meant, strict=True)]
    files = {
        "texts": ("lines", "\n".join("".join(LINES[at : at + 30]) for at in range(0, 600, 30))),
        "typos": ("cscd", json.dumps(posts)),
        "mainland": ("", "喜欢 900 v\n洗 50 v\n孩子 400 n\n"),
        "taiwan": ("", "喜歡 90\n"),
        "terms": ("", "红豆\t12s\n"),
        "dictionary": ("", ""),
        "shapes": ("", "U+6D17\tkCangjie\tEHGU\n"),
    }
    terms = {"name": "", "author": "", "license": ""}
    listing = {name: {"layout": layout, **terms} for name, (layout, _) in files.items()}
    roles = {name: [name] for name in files}
    srsly.write_yaml("assets/sources.yml", {"files": listing, "proofreader": roles})
    for name, (_, text) in files.items():
        Path("assets", name).write_text(text, "utf-8")
    Path("assets", "dictionary").write_bytes(gzip.compress(DICTIONARY.encode()))
    Path("spacy_uwd", "data").mkdir(parents=True)
    workflow.proofreader()
    assert srsly.read_json("metrics/proofreader.json")["sources"]["typos"]["fix_r"] > 0.9
    nlp = spacy_uwd.load("open", one_step=True)
    model = Path("spacy_uwd/data/proofreader.bin").resolve()
    nlp.add_pipe("uwd_proofreader", config={"model": str(model)})
    typos = nlp("孩子们都洗欢吃面包和水果。")._.typos
    assert [(typo.text, typo.correction) for typo in typos] == [("洗欢", "喜欢")]
