import csv
import io
import json
import os
import re
import shutil
import subprocess
import sys

import jieba
import pytest
from texts import NEWS, ROOT, corpus, words
from wcwidth import wcswidth

import spacy_uwd
from spacy_uwd.cli.entries import write_entries
from spacy_uwd.cli.exports import ruler_patterns
from spacy_uwd.engine.entries import Entry
from spacy_uwd.text.tables import DATA

COMMAND = [sys.executable, "-m", "spacy_uwd"]


@pytest.fixture
def news(save):
    return save("news.txt", "\n" + NEWS + "\n")


@pytest.fixture
def reviews(save):
    return save("reviews.txt", "\n".join(corpus("雾岭糕", "岚溪酥")))


def test_find_as_json_lines(cli, news):
    first, _ = map(json.loads, cli("find", news, "--format", "jsonl").out.splitlines())
    place = {
        "text": "陳柏勳",
        "start_char": 3,
        "end_char": 6,
        "kind": "person",
        "tag": "Nb",
        "line": 2,
    }
    assert first.items() >= place.items()
    assert first["confidence"] > 0.9


def test_tables_line_up(cli, news):
    lines = cli("find", news).out.splitlines()
    columns = zip(lines, ["kind", "person", "transliteration"], strict=True)
    assert len({wcswidth(line[: line.index(cell)]) for line, cell in columns}) == 1


def test_csv_suits_excel(cli):
    out = cli("find", "-", "-f", "csv", stdin=f"=1+1{NEWS}".encode("big5")).out
    assert out.startswith("\ufefftext,")
    assert next(csv.DictReader(io.StringIO(out)))["context"].startswith("'=1+1經理")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ([], "记者 周雨桐 报道\n\n再见\n"),
        (["--tags"], "记者/n 周雨桐/nr 报道/v\n\n再见/v\n"),
        (["--marks", "--separator", "|"], "记者|周(?)|雨(?)|桐(?)|报道\n\n再见\n"),
    ],
)
def test_segment(cli, options, expected):
    assert (
        cli("segment", "-", "-p", "pku", *options, stdin="记者周雨桐报道\n\n再见".encode()).out
        == expected
    )


def test_explain_takes_a_text_or_a_file(cli, save):
    out = cli("explain", NEWS).out
    assert all(
        part in out for part in ["proper, by", "personal name 1", "rejected: ", "character model +"]
    )
    assert cli("explain", save("a.txt", NEWS)).out == out


def test_explain_gives_the_confidence_of_rejected_candidates(cli, pku):
    text = "听说岚溪酥已经卖完了，妈妈把雾岭糕放在冰箱里"
    section = cli("explain", text, "-p", "pku").out.split("Extractor")[1].split("Verifier")[0]
    rows = [re.split(" {2,}", line.strip()) for line in section.strip().splitlines()[1:]]
    shown = {(row[0], int(row[1])): row[2] for row in rows}
    candidates = pku(text)._.uwd_candidates
    weighed = [c for c in candidates if c.rejected == "confidence below the threshold"]
    struck = [c for c in candidates if c.rejected == "the character model rules it out"]
    assert weighed
    assert all(float(shown[c.text, c.start_char]) == c.confidence for c in weighed)
    assert {shown[c.text, c.start_char] for c in struck} == {"not scored"}


@pytest.mark.parametrize(
    ("order", "expected"),
    [(None, "丙甲乙"), ("confidence", "丙甲乙"), ("count", "乙丙甲"), ("keyness", "甲乙丙")],
)
def test_orders_break_ties_by_count(order, expected):
    numbers = [("甲", 3, 0.9, 8.0), ("乙", 9, 0.5, 2.0), ("丙", 5, 0.9, 2.0)]
    entries = [Entry(text, n, n, sure, "other", "n", (), (), key) for text, n, sure, key in numbers]
    stream = io.StringIO()
    write_entries(stream, "list", entries, order)
    assert stream.getvalue().split() == list(expected)


def test_discover_sorts_and_keeps_the_released_columns(cli):
    reviews = ROOT / "examples" / "reviews.txt"
    out = cli("discover", reviews, "-p", "pku", "--sort", "count", "-f", "csv").out
    header, *rows = csv.reader(io.StringIO(out.removeprefix("\ufeff")))
    released = "text count document_count confidence kind tag examples evidence"
    assert " ".join(header[:8]) == released
    assert [row[0] for row in rows] == ["雾岭糕", "岚溪酥", "周雨桐"]


def test_typos(cli):
    assert cli("typos", "-", "-p", "pku", stdin="他的成积非常好".encode()).out.split()[-3] == "积"


def test_confirm(cli, reviews):
    assert cli("confirm", "雾岭糕", reviews).out.startswith("雾岭糕 is a word")
    assert cli("confirm", "的雾岭", reviews).out.startswith("的雾岭 is not a word")


def test_a_dictionary_takes_effect_whatever_the_documents_encoding(cli, save):
    document, dictionary = save("a.txt", NEWS.encode("big5")), save("words.txt", "陈柏勋\n")
    out = cli("find", document, "--encoding", "big5", "--dictionary", dictionary, "-f", "jsonl").out
    assert [json.loads(line)["text"] for line in out.splitlines()] == ["科瓦連琴科"]


@pytest.mark.parametrize("pipeline", ["ckip", "pku"])
def test_jieba_loads_the_list(cli, reviews, tmp_path, pipeline):
    cli("discover", reviews, "-p", pipeline, "-f", "jieba", "-o", tmp_path / "list.txt")
    segmenter = jieba.Tokenizer()
    segmenter.tmp_dir = str(tmp_path)
    with (tmp_path / "list.txt").open("rb") as stream:
        segmenter.load_userdict(stream)
    assert segmenter.lcut("雾岭糕和岚溪酥", HMM=False) == ["雾岭糕", "和", "岚溪酥"]


@pytest.mark.parametrize("one_step", [False, True])
@pytest.mark.parametrize("ruler", ["entity_ruler", "span_ruler"])
def test_ruler_patterns_match_however_the_word_is_cut(one_step, ruler):
    words = ["雾岭糕", "陈柏勋", "云栖茶", "欧阳震华", "食品公司", "阿凡达里斯"]
    entries = [spacy_uwd.Entry(word, 3, 1, 0.9, "other", "n", (), ()) for word in words]
    nlp = spacy_uwd.load("pku", one_step=one_step)
    config = {"annotate_ents": True} if ruler == "span_ruler" else {}
    nlp.add_pipe(ruler, config=config).add_patterns(list(ruler_patterns(entries)))
    for word in words:
        for text in (word, f"经理{word}表示，下个月上市。", f"他买了{word}。"):
            assert [entity.text for entity in nlp(text).ents] == [word]


def test_the_ruler_loads_the_list(cli, reviews, tmp_path, fresh):
    cli("discover", reviews, "-f", "ruler", "-o", tmp_path / "list.jsonl")
    fresh.add_pipe("entity_ruler", first=True).from_disk(tmp_path / "list.jsonl")
    assert [entity.text for entity in fresh("他买雾岭糕").ents] == ["雾岭糕"]


@pytest.mark.parametrize(
    ("layout", "name"), [("list", "a.txt"), ("jieba", "a.txt"), ("csv", "a.csv")]
)
def test_a_list_feeds_back(cli, reviews, tmp_path, fresh, layout, name):
    cli("discover", reviews, "-f", layout, "-o", tmp_path / name)
    fresh.tokenizer.load_dictionary(tmp_path / name)
    assert words(fresh.make_doc("雾岭糕岚溪酥")) == ["雾岭糕", "岚溪酥"]
    assert cli("discover", reviews, "-f", "list", "-d", tmp_path / name).out == ""
    relative = cli("discover", reviews, "-f", "list", "--known", tmp_path / name).out.split()
    assert ("面包" in relative, "雾岭糕" in relative) == (True, False)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["find", "missing.txt"], "missing.txt: no such file"),
        (["find", "-", "-f", "xml"], "--format"),
        (["find", "-", "-p", "nothing"], "no pipeline"),
        (["find", "-", "--threshold", "7"], "threshold"),
        (["find", "-", "-o", "missing/a.txt"], "does not exist"),
        (["segment", "-", "--encoding", "klingon"], "no encoding"),
        (["discover", "-", "--memory-limit", "lots"], "--memory-limit"),
        (["discover", "-", "--sort", "length"], "keyness"),
    ],
)
def test_errors_take_one_line(cli, arguments, cause):
    run = cli(*arguments)
    assert run.status == 1
    assert cause in run.error
    assert "\n" not in run.error


@pytest.mark.parametrize(
    "name", ["config.cfg", "meta.json", "tokenizer/lexicon.bin", "vocab/strings.json"]
)
def test_a_damaged_pipeline(cli, news, tmp_path, name):
    folder = shutil.copytree(DATA / "pipelines" / "pku", tmp_path / "mine")
    (folder / name).write_bytes((folder / name).read_bytes()[:30])
    assert "damaged" in cli("find", news, "-p", folder).error


def test_a_failed_run_keeps_the_old_output(cli, save):
    output = save("out.txt", "old")
    assert cli("segment", save("a.jsonl", '{"text": "甲"}\n{'), "-o", output).status == 1
    assert output.read_text() == "old"
    assert len(list(output.parent.iterdir())) == 2


def test_a_closed_pipe_and_an_ascii_locale(save):
    arguments = [*COMMAND, "segment", save("a.txt", (NEWS + "\n") * 9000), "--unit", "line"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        arguments, env=os.environ | {"PYTHONIOENCODING": "ascii"}, **pipes
    ) as process:
        assert process.stdout.readline().decode().startswith("經理 陳柏勳")
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 1
