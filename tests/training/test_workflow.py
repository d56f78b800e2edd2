"""The whole workflow, on an invented corpus and invented word lists."""

import hashlib
import json
import os
import random
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import spacy
import srsly
import typer
from spacy.cli.debug_config import debug_config
from texts import ROOT, tagged_corpus, unknown
from weasel.util import load_project_config

from spacy_uwd import InputError
from spacy_uwd.discovery.scoring.agents import read_fitted
from spacy_uwd.training import workflow
from spacy_uwd.training.data.assets import Asset
from spacy_uwd.training.data.corpus import read_samples, write_samples

LISTS = {
    "cedict.txt.gz": "醫院 医院 [yi1 yuan4] /hospital/\n",
    "jieba.txt": "医院 90 n\n面包店 9 n\n",
    "mcbopomofo.txt": "捷運 90\n",
}


def spacy_command(folder, *arguments):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = [sys.executable, "-m", "spacy", *arguments]
    run = subprocess.run(
        command, cwd=folder, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout + run.stderr


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("my project")
    shutil.copy(ROOT / "project.yml", folder)
    for name in ("configs", "scripts"):
        shutil.copytree(ROOT / name, folder / name)
    sources = srsly.read_yaml(ROOT / "assets" / "sources.yml")
    # The optional sources would be downloaded.
    sources |= {"teacher": {}, "names": {}, "entities": []}
    for name in ("assets", "local"):
        (folder / name).mkdir()
    for name, content in LISTS.items():
        (folder / "local" / name).write_bytes(content.encode())
        sources["files"][name]["sha256"] = hashlib.sha256(content.encode()).hexdigest()
    srsly.write_yaml(folder / "assets" / "sources.yml", sources)
    lines = [" ".join(f"{word}/{tag}" for word, tag in sentence) for sentence in tagged_corpus()]
    (folder / "my corpus.txt").write_bytes("\r\n".join(lines).encode("gbk"))
    (folder / "words.txt").write_bytes("桂花酿\n".encode())
    return folder


def run_project(folder, step, *variables):
    spacy_command(folder, "project", "run", step, ".", "--vars.corpus", "my corpus.txt", *variables)


def test_train_package_and_evaluate(project):
    run_project(
        project,
        "train",
        "--vars.local",
        "local",
        "--vars.lexicon",
        "words.txt",
        "--vars.name",
        "mine",
    )
    nlp = spacy.load(project / "training" / "mine")
    assert unknown(nlp("记者黄澈澈表示，产品很好。")) == ["黄澈澈"]
    assert all(word in nlp.tokenizer.lexicon for word in ["桂花酿", "医院"])
    # This list only gives features.
    assert "捷运" not in nlp.tokenizer.lexicon
    assert nlp.meta["performance"]["word_f"] > 0.95
    assert "my corpus.txt" in [source["name"] for source in nlp.meta["sources"]]
    spacy_command(
        project, "evaluate", "training/mine", "corpus/mine/dev.spacy", "-o", "scores.json"
    )
    scores = json.loads((project / "scores.json").read_text())
    assert min(scores[name] for name in ["word_f", "tag_acc", "detect_r", "extract_f"]) > 0.8
    run_project(project, "package", "--vars.name", "mine")
    (wheel,) = (project / "packages").rglob("*.whl")
    assert any(name.endswith("lexicon.bin") for name in zipfile.ZipFile(wheel).namelist())


def test_reproduce(project):
    run_project(project, "reproduce")
    results = json.loads((project / "metrics" / "reproduce.json").read_text())
    recalls = [row["recall"] for row in results["detection"]]
    assert recalls == sorted(recalls)
    assert results["stages"][-1]["word_error"] < 0.7 * results["stages"][0]["word_error"]
    assert [row["cut"] > 30 for row in results["error_cuts"]] == [True, True]
    both = {r["system"]: r for r in results["extraction"] if r["words"] == "all"}["both"]
    for rate, errors in (("precision", "false_words"), ("recall", "missed_words")):
        assert both[rate] > 80
        assert both[rate] + sum(r["share"] for r in results[errors]) == pytest.approx(100, abs=0.1)
    agents = {row["system"]: row for row in results["confirmation"] if row["strings"] == "all"}
    votes = ["all three", "confirmation", "any of three agents", "accept all"]
    accepted = [agents[name]["accepted_4"] for name in votes]
    assert accepted == sorted(accepted)
    assert agents["confirmation"]["precision_4"] > agents["accept all"]["precision_4"]
    nlp = spacy.load(project / "training" / "paper")
    doc = nlp("记者黄澈璇表示，产品很好。")
    assert unknown(doc) == ["黄澈璇"]
    assert "character model" not in {candidate.source for candidate in doc._.uwd_candidates}


def test_fit_agents(project):
    sentences = tagged_corpus()
    pick = random.Random(0).choice
    # The part that is mined needs new words that recur, and phrases that do.
    for at in range(1100, len(sentences), 4):
        name, phrase = pick(["欧晴岚", "黄晓峰"]), pick(["猫追狗", "风吹草"])
        words = [("记者", "n"), (name, "nr"), ("表示", "v"), *((c, "n") for c in phrase)]
        sentences[at] = [*words, ("。", "w")]
    lines = [" ".join(f"{word}/{tag}" for word, tag in sentence) for sentence in sentences]
    (project / "recurring.txt").write_bytes("\n".join(lines).encode())
    (project / "spacy_uwd" / "data").mkdir(parents=True)
    variables = ["--vars.corpus", "recurring.txt", "--vars.local", "local"]
    spacy_command(project, "project", "run", "fit_agents", ".", *variables)
    fitted, bundled = read_fitted(project / "spacy_uwd" / "data" / "agents.json"), read_fitted()
    assert fitted != bundled
    assert len(fitted.pipeline) == 3
    assert min(fitted.pipeline[1:]) >= 0.1
    assert max(fitted.by_code.values()) <= 1


@pytest.mark.parametrize("posix", [True, False], ids=["posix", "windows"])
@pytest.mark.parametrize(
    "given",
    [
        {},
        {"name": "my name", "pipeline": "my recipe", "format": "slash", "encoding": "gbk"}
        | {"corpus": "C:/my texts/语料 1.txt", "lexicon": "Li's words.txt", "local": "a  b/"},
    ],
    ids=["defaults", "spaces"],
)
def test_each_command_receives_its_variables(monkeypatch, posix, given):
    config = load_project_config(ROOT, overrides={f"vars.{k}": v for k, v in given.items()})
    values = {"pipeline": "pku", "name": "pku", "format": "auto"} | given
    variable_of = {"recipe": "pipeline", "layout": "format"}
    steps, calls = typer.main.get_command(workflow.app), []
    for step in steps.commands.values():
        step.callback = lambda **options: calls.append(options)
    monkeypatch.setattr(workflow, "app", lambda words: steps.main(words, standalone_mode=False))
    for command in config["commands"]:
        expected = values
        if command["name"] == "reproduce":
            expected = values | {"pipeline": "paper", "name": "paper", "lexicon": ""}
        for line in command["script"]:
            python, script, *arguments = shlex.split(line, posix=posix)
            assert (python, script) == ("python", "scripts/workflow.py")
            workflow.main(arguments)
            options = calls.pop()
            assert options == {key: expected.get(variable_of.get(key, key), "") for key in options}
    assert {command["name"] for command in config["commands"]} == set(steps.commands)


def test_spacy_assemble_on_a_corpus_without_tags(save, tmp_path):
    text = "\n".join(" ".join(word for word, _ in sentence) for sentence in tagged_corpus())
    write_samples(read_samples(save("plain.txt", text)), tmp_path / "plain.spacy")
    for name, content in LISTS.items():
        save(f"assets/{name}", content)
    config = ROOT / "configs" / "pku.cfg"
    spacy_command(tmp_path, "assemble", config, "out", "--paths.train", "plain.spacy")
    assert "黄澈璇" in unknown(spacy.load(tmp_path / "out")("记者黄澈璇表示，产品很好。"))


@pytest.mark.parametrize("config", sorted((ROOT / "configs").glob("*.cfg")), ids=lambda p: p.name)
def test_spacy_debug_config_accepts_each_config(config, capsys):
    # spaCy's corpus reader requires both paths, but does not open them here.
    debug_config(config, overrides={"paths.train": "train.spacy", "paths.dev": "dev.spacy"})
    assert "Config is valid" in capsys.readouterr().out


def test_no_corpus_is_refused():
    config = spacy.util.load_config(ROOT / "configs" / "paper.cfg")
    with pytest.raises(InputError, match=r"--paths\.train"):
        spacy.util.load_model_from_config(config, auto_fill=True).initialize()


def test_bad_assets_say_what_to_put_where(save, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    asset = Asset("a.txt", "A", "", "", "0" * 64, "no address")
    with pytest.raises(InputError, match=r"could not download.*assets.a\.txt"):
        asset.fetch()
    with pytest.raises(InputError, match="wrong checksum"):
        asset.fetch(str(save("local/a.txt", "other").parent))
    assert not asset.path.exists()
