import ast
import json
import shutil
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pytest
from texts import NEWS, ROOT, corpus

import spacy_uwd
from spacy_uwd.core import containers

PACKAGE = Path(spacy_uwd.__file__).parent
MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path
    for path in PACKAGE.glob("*/**/*.py")
}
LAYERS = [
    *("core", "text", "files", "lexicon", "stages", "entities", "neural", "proofreading"),
    *("engine", "discovery", "finetuning", "jieba", "pipeline", "training", "cli"),
]
_RESULTS = """
import json, sys, spacy_uwd
from texts import summary
from spacy_uwd.core.containers import IntList
long = IntList()
print(sum(map(long.append, range(70_000))), sum(long.view()))
texts = json.load(sys.stdin)
for name in ("ckip", "pku"):
    nlp = spacy_uwd.load(name)
    nlp.tokenizer.add_word("Nova Pad")
    print(ascii([list(map(summary, nlp.pipe(texts))), spacy_uwd.discover(texts, nlp)]))
"""


def imports_of(path):
    """The modules that a file imports anywhere, also inside functions."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                is_module = f"{node.module}.{alias.name}" in MODULES
                yield f"{node.module}.{alias.name}" if is_module else node.module


def test_imports_point_one_way_and_only_adapters_and_training_know_spacy():
    for module, path in MODULES.items():
        layer = LAYERS.index(module.split(".")[1])
        for top, *rest in (name.split(".") for name in imports_of(path)):
            assert top != "spacy" or layer >= LAYERS.index("pipeline"), path
            # The package's root offers every layer, so no module may import it.
            assert top != "spacy_uwd" or (rest and LAYERS.index(rest[0]) <= layer), path


def test_no_modules_import_each_other_in_a_cycle():
    graph = {module: set(imports_of(path)) & MODULES.keys() for module, path in MODULES.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def test_no_two_classes_share_a_name():
    nodes = (n for path in MODULES.values() for n in ast.walk(ast.parse(path.read_text("utf-8"))))
    names = Counter(node.name.lstrip("_") for node in nodes if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_bundled_pipelines_are_small_and_state_their_terms(nlp):
    assert sum(path.stat().st_size for path in nlp.path.rglob("*")) < 15_000_000
    assert {bool(source["license"] and source["author"]) for source in nlp.meta["sources"]} == {
        True
    }


@pytest.mark.skipif(containers.__file__.endswith(".py"), reason="this is the slow path")
def test_the_slow_path_gives_the_same_results_and_says_so(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "spacy_uwd", ignore=shutil.ignore_patterns("*.so", "*.pyd"))
    shutil.copy(ROOT / "tests" / "texts.py", tmp_path)
    texts = [
        NEWS * 3,
        "Nova Pad 於1998年3月售出7.5%👍🏽，卡維洛·門澤爾高高興興地笑了",
        *corpus("雾岭糕"),
    ]
    compiled, slow = (
        subprocess.run(
            [sys.executable, "-c", _RESULTS],
            input=json.dumps(texts),
            cwd=folder,
            capture_output=True,
            text=True,
            check=True,
        )
        for folder in (ROOT / "tests", tmp_path)
    )
    assert compiled.stdout == slow.stdout
    assert ("slow path" in compiled.stderr, "slow path" in slow.stderr) == (False, True)
