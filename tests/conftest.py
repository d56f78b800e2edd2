import io
import os
import sys
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

import spacy_uwd
from spacy_uwd.cli.main import main
from spacy_uwd.neural.base_model import BaseModelError

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "long", settings.get_profile("seeded"), derandomize=False, max_examples=10_000
)
settings.load_profile("seeded")
# The tests expect the built-in default. Naming it keeps its notice out of the commands' messages.
os.environ["SPACY_UWD_PIPELINE"] = "ckip"


@pytest.fixture(scope="session")
def ckip():
    return spacy_uwd.load("ckip")


@pytest.fixture(scope="session")
def pku():
    return spacy_uwd.load("pku")


@pytest.fixture(scope="session")
def open_pipeline():
    return spacy_uwd.load("open")


@pytest.fixture(scope="session", params=["ckip", "pku", "open_pipeline"])
def nlp(request):
    """Each bundled pipeline. Shared, so a test must not edit it."""
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="session", params=["ckip", "pku"])
def news_nlp(request):
    """Each that learned from People's Daily, for tests that expect its words and tags."""
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="session")
def accurate():
    """An Analyzer in the accurate mode. Shared, so a test must not edit it."""
    try:
        return spacy_uwd.Analyzer("open", mode="accurate")
    except BaseModelError as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))


@pytest.fixture
def fresh():
    return spacy_uwd.load("pku")


@pytest.fixture
def known_error(request):
    """Call it to mark one case of a test as a model's error. The test fails once that is mended."""
    return lambda reason: request.applymarker(pytest.mark.xfail(reason=reason, strict=True))


class Run(NamedTuple):
    status: int
    out: str
    error: str


@pytest.fixture
def cli(capsys, monkeypatch):
    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "argv", ["spacy-uwd", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(stdin))))
        with pytest.raises(SystemExit) as ending:
            main()
        out, error = capsys.readouterr()
        code = ending.value.code
        return Run(1, out, code) if isinstance(code, str) else Run(code or 0, out, error)

    return run


@pytest.fixture
def save(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write
