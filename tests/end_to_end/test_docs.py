"""The manual's examples print what it says they do, and its links lead somewhere."""

import doctest
import re
import shlex
import shutil

import pytest
from texts import ROOT

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return "\n".join(re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text("utf-8")))


def pages_with(language):
    chosen = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", chosen, ids=[page.name for page in chosen])


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pages_with("pycon")
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest(blocks(page, "pycon"), {}, page.name, None, 0)
    assert examples.examples
    assert doctest.DocTestRunner().run(examples).failed == 0


@pages_with("console")
def test_commands(page, cli):
    examples = re.split(r"(?m)^\$ spacy-uwd ", blocks(page, "console"))[1:]
    assert examples
    for example in examples:
        command, _, shown = example.partition("\n")
        run = cli(*shlex.split(command))
        assert (run.status, run.out.strip()) == (0, shown.strip())


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_links(page):
    for path, heading in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        assert (page.parent / path).exists()
        if heading:
            text = (page.parent / path).read_text("utf-8").lower()
            assert f"# {heading.replace('-', ' ')}\n" in text
