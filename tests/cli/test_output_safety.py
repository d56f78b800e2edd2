"""No command destroys a user's file, or reads its own output back."""

import errno
import os
import shutil
import sqlite3
import stat
import subprocess
import sys
from pathlib import Path

import pytest
import spacy
from texts import ROOT

import spacy_uwd
from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import pack, replacing
from spacy_uwd.discovery.counting import candidates
from spacy_uwd.engine.storage.folders import save_pipeline
from spacy_uwd.files.own_outputs import without_outputs
from spacy_uwd.text.tables import DATA

pytestmark = pytest.mark.skipif(os.name != "posix", reason="links, modes and limits")
REVIEWS = (ROOT / "examples" / "reviews.txt").read_text("utf-8")
COMMANDS = ["find", "segment", "typos", "explain", "discover", "confirm 雾岭糕", "proofread"]


@pytest.fixture(autouse=True)
def corpus(save, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return save("corpus/a.txt", REVIEWS + "我们己经完成了今天的工作。\n")


@pytest.fixture
def shop():
    return Path(shutil.copytree(DATA / "pipelines" / "pku", "shop"))


def snapshot(folder="."):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def mode(path):
    return stat.S_IMODE(Path(path).stat().st_mode)


def shell(line, **options):
    line = line.replace("uwd", f"'{sys.executable}' -m spacy_uwd")
    return subprocess.run(line, shell=True, capture_output=True, text=True, **options)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_document_is_no_output(cli, corpus, command):
    Path("soft").symlink_to(corpus)
    os.link(corpus, "hard")
    before = snapshot()
    for given in (corpus, "corpus", "soft"):
        for output in (corpus, "soft", "hard", "corpus/../corpus/a.txt"):
            run = cli(*command.split(), given, "-o", output)
            assert (run.status, "would replace an input" in run.error) == (1, True)
    assert snapshot() == before


@pytest.mark.parametrize(
    "start",
    [
        *(f"{c} corpus {option}" for c in COMMANDS for option in ("-d", "--suggest", "--code")),
        *(
            f"{command} corpus {option}"
            for command in ("discover", "confirm 雾岭糕")
            for option in ("--reference", "--stop-first", "--stop-middle", "--stop-last")
        ),
        "discover corpus --known",
        "proofread corpus --pairs",
        "proofread corpus --ignore",
        "learned -p pku --code",
    ],
)
def test_a_list_is_no_output(cli, save, start):
    words = save("lists/words.txt", "雾岭糕\n")
    for given in (words, words.parent):
        assert "would replace an input" in cli(*start.split(), given, "-o", words).error
    assert words.read_text("utf-8") == "雾岭糕\n"


def test_the_pipeline_is_no_output(cli, shop):
    for name in ("meta.json", "tokenizer/lexicon.bin"):
        assert "would replace an input" in cli("learned", "-p", shop, "-o", shop / name).error
    assert [cli("learned", "-p", shop, "-o", shop / "list.txt").status for _ in "12"] == [0, 0]
    assert "would replace an input" in cli("adapt", shop / "meta.json", "-o", shop).error


def test_redirections(corpus):
    before = snapshot()
    assert "(standard input)" in shell("uwd segment - -o corpus/a.txt < corpus/a.txt").stderr
    assert "would change an input" in shell("uwd segment corpus >> corpus/a.txt").stderr
    assert snapshot() == before
    assert shell("uwd segment corpus > corpus/b.txt").stderr == ""
    assert shell("uwd segment corpus").stdout == Path("corpus/b.txt").read_text("utf-8")


@pytest.mark.parametrize(
    "command", ["segment", "discover -q -f jieba", "find -f csv", "proofread -f text"]
)
def test_output_in_the_corpus_folder_is_not_read_back(cli, command):
    assert cli(*command.split(), "corpus", "-o", "expected").status == 0
    for _ in range(2):
        assert cli(*command.split(), "corpus", "-o", "corpus/out.txt").status == 0
        assert Path("corpus/out.txt").read_bytes() == Path("expected").read_bytes()
    run = cli("segment", "corpus")
    assert run.out == cli("segment", "corpus/a.txt").out
    assert "own output was skipped: corpus/out.txt" in run.error
    assert cli("segment", "corpus/out.txt", "--input-format", "text").out


def test_an_edited_output_is_not_replaced(cli, save):
    cli("discover", "corpus", "-f", "list", "-o", "corpus/words.txt")
    words = save("corpus/words.txt", "审核过\n")
    assert "was edited" in cli("discover", "corpus", "-f", "list", "-o", words).error
    assert words.read_text("utf-8") == "审核过\n"


def test_output_in_another_folder_is_a_corpus(cli):
    Path("cut").mkdir()
    cli("segment", "corpus", "-o", "cut/a.txt")
    assert list(Path("cut").iterdir()) == [Path("cut/a.txt")]
    assert "雾岭" in cli("segment", "cut", "--separator", "").out


@pytest.mark.parametrize("command", ["find", "find --entities", "discover", "proofread"])
def test_reports_are_known_by_their_content(cli, corpus, save, command):
    for layout in ("table", "csv", "jsonl", "html"):
        assert cli(*command.split(), corpus, "-f", layout, "-o", f"corpus/b.{layout}").status == 0
    mine = [
        corpus,
        save("corpus/c.csv", "\ufefftext,start_char,end_char,label\r\n好,0,1,X\r\n"),
        save("corpus/c.jsonl", '{"text": "好", "count": 1}\n'),
    ]
    assert without_outputs(corpus.parent, sorted(corpus.parent.iterdir())) == mine


def test_a_pipeline_and_shards_in_the_corpus_folder(cli):
    arguments = ("adapt", "corpus", "-q", "-o", "corpus/shop", "--work-dir", "corpus/work")
    first, second = cli(*arguments), cli(*arguments)
    assert (first.status, second.status, second.out) == (0, 0, first.out)
    assert "the pipeline corpus/shop" in second.error


@pytest.mark.parametrize("bits", [0o600, 0o664])
def test_permissions_are_kept(cli, save, bits):
    output = save("out.txt", "old")
    output.chmod(bits)
    assert cli("segment", "corpus", "-o", output).status == 0
    assert (mode(output), output.read_bytes() != b"old") == (bits, True)
    with replacing(output) as temporary:
        assert mode(temporary) == 0o600


def test_adapt_replaces_only_our_pipelines(cli, save, shop):
    spacy.blank("en").to_disk("english")
    save("project/config.cfg", (shop / "config.cfg").read_bytes())
    save("project/meta.json", "{}")
    before = snapshot()
    for folder in ("english", "project", "corpus"):
        assert "is no pipeline of spacy_uwd" in cli("adapt", "corpus", "-o", folder).error
    assert snapshot() == before


def test_adapt_keeps_other_files_and_permissions(cli, save, shop):
    names = ["notes.txt", "vocab/a.txt", "tokenizer/old/b.txt", "uwd_verifier/.c", "texts/d/e.txt"]
    mine = [save(f"shop/{name}", name) for name in names]
    backup = Path(shutil.copy(shop / "tokenizer/user.bin", shop / "tokenizer/user-1.bin"))
    stale = save("shop/tokenizer/model.bin", pack("model", {}))
    (shop / "link").symlink_to("texts")
    modes = {shop: 0o700, shop / "vocab": 0o750, shop / "tokenizer/user.bin": 0o600, mine[0]: 0o640}
    for path, bits in modes.items():
        path.chmod(bits)
    assert cli("adapt", "corpus", "-p", shop, "-o", shop).status == 0
    assert [path.read_text() for path in mine] == names
    assert (backup.exists(), stale.exists()) == (True, False)
    assert (shop / "link").readlink() == Path("texts")
    assert {path: mode(path) for path in modes} == modes
    assert spacy_uwd.load(shop).tokenizer.learned


def test_a_file_in_the_way_of_a_new_component(fresh, save, shop):
    save("shop/entity_ruler/patterns.jsonl", "mine")
    fresh.add_pipe("entity_ruler")
    before = snapshot()
    with pytest.raises(InputError, match=r"patterns\.jsonl is in the way"):
        save_pipeline(fresh.to_disk, shop)
    assert snapshot() == before


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no device that is always full")
@pytest.mark.parametrize(("ending", "name"), [("-o", "/dev/full"), (">", "standard output")])
def test_a_full_device_is_named(ending, name):
    run = shell(f"uwd segment corpus {ending} /dev/full")
    cure = "free some space, or write to another disk"
    assert (run.returncode, run.stderr) == (1, f"error: {name}: No space left on device; {cure}\n")


@pytest.mark.parametrize(
    ("blocks", "command", "name", "cure"),
    [
        (0, "segment corpus -o out.txt", "out.txt", "another disk"),
        (0, "discover corpus -q --work-dir work", "work", "--work-dir"),
        (1000, "adapt corpus -q -o new", "new", "another disk"),
    ],
)
def test_a_failed_write_is_named(blocks, command, name, cure):
    before = snapshot()
    run = shell(f"ulimit -f {blocks}; uwd {command}")
    assert (run.returncode, run.stderr.count("\n")) == (1, 1)
    assert Path(run.stderr.split(": ")[1]).name == name
    assert cure in run.stderr
    assert snapshot() == before


def test_a_full_disk_under_sqlite(pku, monkeypatch):
    def merge(*_):
        raise sqlite3.OperationalError("database or disk is full")

    monkeypatch.setattr(candidates, "_merge", merge)
    with pytest.raises(OSError, match=r"TMPDIR.*spacy_uwd-") as caught:
        spacy_uwd.discover([REVIEWS], pku)
    assert caught.value.errno == errno.ENOSPC


def test_another_text_under_the_name_of_an_output_is_read(cli, save):
    cli("terms", "corpus", "-o", "corpus/new.txt")
    Path("corpus/new.txt").unlink()
    save("corpus/new.txt", "这是我的文件\n")
    assert "这是我的文件" in cli("segment", "corpus", "--separator", "").out


def test_the_working_folder_stays_itself(cli, save, tmp_path, monkeypatch):
    notes = save("here/notes/a.txt", "mine")
    shutil.copytree(DATA / "pipelines" / "pku", "here", dirs_exist_ok=True)
    inodes = [path.stat().st_ino for path in notes.parents[:2]]
    monkeypatch.chdir("here")
    assert cli("adapt", tmp_path / "corpus", "-p", "pku", "-o", ".").status == 0
    assert [path.stat().st_ino for path in notes.parents[:2]] == inodes
    assert Path("notes/a.txt").read_text() == "mine"
    assert "雾岭糕" in cli("learned", "-p", ".").out


@pytest.mark.parametrize("command", ["adapt", "segment"])
def test_an_output_may_have_the_longest_name(cli, command):
    name = "词" * 85
    assert cli(command, "corpus", "-o", name).status == 0
    assert Path(name).exists()


@pytest.mark.parametrize("content", [b"", b"\xff\x00 damaged", b"7"])
@pytest.mark.parametrize(
    "name",
    [
        "meta.json",
        *(
            f"vocab/{n}"
            for n in ("strings.json", "vectors", "vectors.cfg", "key2row", "lookups.bin")
        ),
    ],
)
def test_a_damaged_file_of_spacy_is_named(cli, name, content):
    shutil.copytree(ROOT / "tests" / "releases" / "3" / "pipeline", "broken")
    Path("broken", name).write_bytes(content)
    with pytest.raises(InputError, match=f"broken/{name} is damaged"):
        spacy_uwd.load("broken")
    assert f"broken/{name} is damaged" in cli("adapt", "corpus", "-p", "broken", "-o", "new").error
