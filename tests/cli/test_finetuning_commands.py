import json
import shutil

import pytest
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab
from texts import RELEASES

from spacy_uwd import Analyzer

WORDS = ["我们", "去", "北京大学医院", "看病"]
VERBS = ("看病", "上班", "开会", "实习", "体检", "参观", "住院", "报到", "挂号", "复查")


def report(cli, path, *options):
    run = cli("evaluate", path, "-p", "open", "-f", "json", *options)
    assert run.status == 0, run.error
    return json.loads(run.out)["pipelines"]


def test_finetune_scores_a_held_out_part_and_saves(cli, save, tmp_path):
    path = save("a.txt", "".join(f"我们/r 去/v 北京大学医院/n {verb}/v\n" for verb in VERBS))
    run = cli("finetune", path, "-p", "open", "-o", tmp_path / "tuned")
    assert run.out.startswith("word F on 2 held-out sentences: ")
    assert run.out.endswith(" before, 100.0 after\n")
    assert "has tags, which are ignored" in run.error
    assert "warning" not in run.error
    assert Analyzer(tmp_path / "tuned").cut("".join(WORDS)) == WORDS
    before, after = report(cli, path, "-p", tmp_path / "tuned")
    assert before["scores"]["word_f"] < after["scores"]["word_f"] == 1
    assert (before["errors"][0]["true"], before["errors"][0]["count"]) == (["北京大学医院"], 10)
    assert after["errors"] == []


@pytest.mark.filterwarnings("default")
def test_finetune_warns_if_the_score_fell_and_names_lines(cli, save, tmp_path):
    lines = [
        f"他 在 {'博物馆' if at % 5 == 4 else '博物 馆'} {verb}" for at, verb in enumerate(VERBS)
    ]
    path = save("a.txt", "\n".join([*lines, "", "买 iPh one"]))
    run = cli("finetune", path, "-p", "open", "-o", tmp_path / "tuned")
    assert "warning: the score fell from 100.0 to " in run.error
    assert f"warning: {path}, line 12: 'iPh one' cannot be learned" in run.error


def test_finetune_has_the_guards_of_adapt(cli, save, tmp_path):
    path = save("texts/a.txt", " ".join(WORDS))
    assert "is no pipeline" in cli("finetune", path, "-o", path.parent).error
    assert "does not exist" in cli("finetune", path, "-o", tmp_path / "no" / "where").error
    folder = shutil.copytree(RELEASES / "3" / "pipeline", tmp_path / "own")
    notes = save("own/notes.txt", "mine")
    run = cli("finetune", path, "-p", folder, "-o", folder)
    assert (run.status, run.out, notes.read_text()) == (0, "", "mine")
    assert "none is held out" in run.error
    assert Analyzer(folder).cut("".join(WORDS)) == WORDS


def test_evaluate_gives_the_right_scores(cli, save):
    # The pipeline finds 记者/周雨桐/表示 and 我们/喜欢/北京, and knows neither 周雨桐 nor 喜欢北京.
    path = save("a.txt", "记者 周雨桐 表示\n\n我们 喜欢北京\n")
    (result,) = report(cli, path)
    rates = {"word_p": 4 / 6, "word_r": 4 / 5, "word_f": 8 / 11, "new_p": 1, "new_r": 1 / 2}
    assert result["scores"] == pytest.approx(rates | {"new_f": 2 / 3, "detect_p": 1, "detect_r": 1})
    assert result["errors"] == [
        {
            "true": ["喜欢北京"],
            "found": ["喜欢", "北京"],
            "count": 1,
            "place": f"{path}, line 3",
            "example": "我们喜欢北京",
        }
    ]
    table = cli("evaluate", path, "-p", "open", "-p", "pku").out.splitlines()
    assert table[0].split() == ["measure", "open", "pku"]
    assert table[3].split()[:3] == ["words:", "F", "72.7"]
    assert "would replace an input" in cli("evaluate", path, "-o", path).error


def test_the_output_of_segment_is_scored_as_right(cli, save):
    text = save(
        "text.txt", "他在New York买了iPhone 15，花了5,999元。\n男/女，红/黄/蓝\n\n2024\t年 好\n"
    )
    path = save("cut.txt", cli("segment", text, "-p", "open").out)
    assert report(cli, path)[0]["scores"]["word_f"] == 1


@pytest.mark.parametrize(
    "content",
    [
        "1\u3000号\u3000店\u3000开业 \u3000了",
        "1\t号\t店\t开业\t了\r\n",
        "1/m 号/q 店/n 开业/v 了/y",
        "1(Neu) 号(Nf) 店(Nc) 开业(VH) 了(T)",
        "".join(f"{n}\t{w}\t_\tX\n" for n, w in enumerate(["1", "号", "店", "开业", "了"], 1)),
    ],
)
def test_every_format_gives_the_same_scores(cli, save, content):
    plain = report(cli, save("a.txt", "1 号 店 开业 了"))
    assert report(cli, save("a.txt", content)) == plain


def test_a_doc_bin_is_read(cli, save):
    docs = DocBin(docs=[Doc(Vocab(), words=WORDS)]).to_bytes()
    scores = [
        report(cli, save(*file))[0]["scores"]
        for file in (("a.spacy", docs), ("a.txt", " ".join(WORDS)))
    ]
    assert scores[0] == scores[1]


@pytest.mark.parametrize("command", ["evaluate", "finetune"])
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (" \n", " is empty; name a segmented"),
        ("\n没收到货\n快递太慢", ", line 2: this text is not segmented; put spaces"),
        ("好 吃\n冬季加绒厚底真皮雪地靴 包邮", ", line 2: this text is not segmented"),
        ("没 收到 货\n没收到货，很生气", ", line 2: this line is not segmented"),
        ("没 收到 货\n没/d 收到/v\n快递 太 慢", ", line 2: this line has tags"),
        ("没 收到 货\n1\t没\t没\tADV\n快递 太 慢", ", line 2: this line has tags"),
        ("没/d 收到/v 货/n\n太 慢", ", line 2: '太' has no tag"),
        ("没 收到 货\n快递/太/慢", ", line 2: '快递/太/慢' has a mark between words; put spaces"),
        ("快递／太／慢", ", line 1: '快递／太／慢' has a mark"),
        ("快递/ 太/ 慢", ", line 1: '快递/' has a mark"),
        ("快递 / 太 / 慢", ", line 1: '/' stands between the words"),
    ],
)
def test_a_faulty_file_is_named_with_its_line(cli, save, tmp_path, command, content, message):
    path = save("a.txt", content)
    run = cli(command, path, "-p", RELEASES / "3" / "pipeline", "-o", tmp_path / "out")
    assert f"{path}{message}" in run.error
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("word", ["caf\u00e9", "cafe\u0301"])
def test_two_latin_words_stay_apart_after_an_accent(cli, save, word):
    run = cli("evaluate", save("a.txt", f"他 喜欢 {word} latte"), "-p", "open", "-f", "json")
    assert json.loads(run.out)["pipelines"][0]["scores"]["word_f"] == 1
