"""Whatever the readers are given, they return a result or raise InputError.

With `--hypothesis-profile long`, pytest runs far more cases, with a new seed.
Install with SPACY_UWD_CHECK_BOUNDS=1 first, and a stray index in compiled code fails a test too.
"""

import io
import json
import os
import sys
import zipfile
from contextlib import suppress

import numpy as np
import pytest
import spacy
from document_files import WRITERS, zipped
from hypothesis import given
from hypothesis import strategies as st
from texts import NEWS, RELEASES, summary

from spacy_uwd import InputError, confirm
from spacy_uwd.core import containers
from spacy_uwd.core.native import as_ints
from spacy_uwd.core.storage import pack, unpack
from spacy_uwd.files.corpora.reader import FORMATS
from spacy_uwd.files.documents.passages import UNITS
from spacy_uwd.files.documents.reader import DocumentReader
from spacy_uwd.stages.segmentation.segmenter import PATH_SCORERS
from spacy_uwd.training.data.corpus import read_samples

TEXT = NEWS + "记者黄澈璇在学校开会，他买了雾香糕和3个Nova Pad，吃吃看。" * 2
ENCODINGS = ["utf-8", "utf-8", "utf-8-sig", "utf-16", "gbk", "big5"]


def files(*fragments):
    parts = st.sampled_from([*fragments, " ", "\t", "\n", "\n", "\r\n", "#"]) | st.text(max_size=2)
    texts = st.lists(parts, max_size=24).map("".join)
    encoded = st.builds(str.encode, texts, st.sampled_from(ENCODINGS), st.just("ignore"))
    return st.builds(bytes.__add__, encoded, st.just(b"") | st.binary(max_size=6))


def small_pipeline(config=None):
    return spacy.load(RELEASES / "1" / "pipeline", config=config or {})


@pytest.fixture(scope="module")
def small():
    return small_pipeline()


@pytest.mark.skipif(not os.environ.get("SPACY_UWD_CHECK_BOUNDS"), reason="no checks were asked for")
def test_the_build_checks_bounds(monkeypatch):
    assert not containers.__file__.endswith(".py")
    # A function that cannot raise reports to this hook.
    reports = []
    monkeypatch.setattr(sys, "unraisablehook", reports.append)
    # The second number lies outside the view but inside its memory, so reading it is harmless.
    containers.hash_codes(as_ints([1, 2])[:1], 0, 2)
    assert [report.exc_type for report in reports] == [IndexError]


@pytest.mark.filterwarnings("ignore::UserWarning")
@given(files("雾岭糕", "Nova", "3", "1e9", "n", ",", ";", '"', "word", "tag"), st.booleans())
def test_dictionaries(small, save, data, is_table):
    size = len(small.tokenizer.lexicon)
    try:
        small.tokenizer.load_dictionary(save("words.csv" if is_table else "words.txt", data))
    except InputError:
        assert len(small.tokenizer.lexicon) == size
    assert small(TEXT).text == TEXT


@given(files('{"text":', '"医院"', "}", "[", "]", ",", '"', "text", "1"), st.sampled_from("012"))
def test_documents(small, save, data, kind):
    path = save("a" + {"0": ".txt", "1": ".jsonl", "2": ".csv"}[kind], data)
    with suppress(InputError):
        for passage in DocumentReader(small.tokenizer.base.reader(), limit=9).read([path]):
            assert small(passage.text).text == passage.text


FRAGMENTS = {
    "json": ("[", "]", "{", "}", '{"a":', '"text":', '"医院"', ",", "null", "1", '"\\ud800"'),
    "tsv": ('"', '""', ",", ";", "text", "1", "医院，"),
    "html": (
        "<",
        ">",
        "</",
        "<p>",
        "<pre>",
        "<rt>",
        "<code>",
        "<script>",
        "<![",
        "<!--",
        "&#",
        "&lt",
    ),
    "md": (
        "**",
        "`",
        "```",
        "[",
        "](a)",
        "![",
        "[^1]",
        "|",
        "|-|",
        "> ",
        "    ",
        "<p>",
        "&lt;",
        "\\",
    ),
    "srt": ("1", "0:01 --> 0:02", "<i>", "<", "{\\a}", "&amp;"),
    "vtt": ("WEBVTT", "NOTE", "0:01 --> 0:02", "<rt>", "<v a>", "&#1;"),
}


def check_passages(small, path, unit):
    """Returns the file's own text."""
    passages = list(DocumentReader(small.tokenizer.base.reader(), unit, limit=9).read([path]))
    for passage in passages:
        assert small(passage.text).text == passage.text
        spans = [passage.span(at, at + 1) for at in range(len(passage.text))]
        assert all(0 <= start < end <= len(passage.original) for start, end in spans)
        assert all(
            passage.original[s] in "医院&" for s, _ in spans if passage.content.mask[s] in "医院"
        )
    return "".join(passage.original for passage in passages)


@pytest.mark.parametrize("suffix", FRAGMENTS)
@given(data=st.data(), unit=st.sampled_from(UNITS))
def test_text_formats(small, save, suffix, data, unit):
    path = save(f"a.{suffix}", data.draw(files("医院", "医 院 的 ", *FRAGMENTS[suffix])))
    with suppress(InputError):
        own = check_passages(small, path, unit)
        if unit == "file" and suffix not in ("json", "tsv"):
            assert own == "".join(small.tokenizer.base.reader().chunks(path))


@pytest.mark.parametrize(
    ("suffix", "library"),
    [("docx", "defusedxml"), ("epub", "defusedxml"), ("xlsx", "openpyxl"), ("pdf", "pypdfium2")],
)
def test_binary_formats(small, save, suffix, library):
    pytest.importorskip(library)
    whole = WRITERS[suffix](["医院，", "他来了。"])

    def spoil(content, draw):
        at = draw(st.integers(0, len(content)))
        new = draw(st.binary(max_size=3) | st.sampled_from([b"<p>", b"9", b'"', b"&#0;"]))
        return content[:at] + new + content[at + draw(st.integers(0, 9)) :]

    @given(st.data())
    def check(data):
        if suffix == "pdf" or data.draw(st.booleans()):
            content = spoil(whole, data.draw)
        else:
            archive = zipfile.ZipFile(io.BytesIO(whole))
            members = {name: archive.read(name) for name in archive.namelist()}
            name = data.draw(st.sampled_from(sorted(members)))
            content = zipped(members | {name: spoil(members[name], data.draw)})
        with suppress(InputError):
            check_passages(small, save(f"a.{suffix}", content), "line")

    check()


@given(
    files("他/r", "来(v)", "/", "(", ")", "1\t他\t_\tX", "#1:", "Head:DM:一个)", "|", ":"),
    st.sampled_from(FORMATS),
)
def test_corpora(save, data, layout):
    with suppress(InputError):
        for sample in read_samples(save("corpus.txt", data), layout):
            assert all(sample.folded_words())


@given(files("{的}", "{(n)}", "(v)", "(n,了)", "{", ")", "%", "%00", " 9 1", "{(ALONE990)}"))
def test_detection_rules(small, save, data):
    with suppress(InputError):
        small.get_pipe("uwd_detector").read_rules(save("rules.txt", data))
    assert small(TEXT).text == TEXT


@given(
    files(
        *(f"\nmine {action} other " for action in ["force", "regular", "forbid", "number", "date"]),
        *("<noun> ", "<any>:? ", "糕|了 ", "|", "AAB ", "AA看 ", "A=verb ", "<numeral>", "+", "("),
    )
)
def test_formation_rules(save, data):
    path = str(save("rules.txt", data))
    with suppress(InputError):
        nlp = small_pipeline({"nlp.tokenizer.rules": path, "components.uwd_extractor.rules": path})
        assert nlp(TEXT).text == TEXT


def damaged(value, draw):
    """Change one thing somewhere in a stored state."""
    if isinstance(value, dict) and value and draw(st.integers(0, 19)):
        key = draw(st.sampled_from(sorted(value)))
        return value | {key: damaged(value[key], draw)}
    if isinstance(value, list) and value and draw(st.integers(0, 3)):
        at = draw(st.integers(0, len(value) - 1))
        return [*value[:at], damaged(value[at], draw), *value[at + 1 :]]
    if isinstance(value, memoryview) and len(value) and draw(st.integers(0, 9)):
        numbers, limit = np.array(value), 2 ** (8 * value.itemsize - 1) - 1
        start = draw(st.integers(0, len(value) - 1))
        place = slice(start, start + draw(st.sampled_from([1, 2, 50, len(value)])))
        choices = st.integers(-2, 300) | st.integers(-limit, limit) | st.just(int(numbers.max()))
        numbers[place] = draw(choices)
        return (numbers if draw(st.integers(0, 9)) else np.delete(numbers, place)).data
    return draw(st.sampled_from([None, -1, 0, 2**40, 1.5, "", "x", [], [1], ["x"], {}]))


@given(st.data())
def test_stored_models(data):
    nlp = small_pipeline({"nlp.tokenizer.path_scorer": data.draw(st.sampled_from(PATH_SCORERS))})
    stages = [nlp.tokenizer, *map(nlp.get_pipe, ["uwd_detector", "uwd_extractor", "uwd_verifier"])]
    parts = [dict(stage.stored.parts.data) for stage in stages]
    at, name = data.draw(st.sampled_from([(a, n) for a, part in enumerate(parts) for n in part]))
    state = damaged(unpack(name, parts[at][name], dict, name), data.draw)
    parts[at][name] = pack(name, state)
    try:
        for stage, part in zip(stages, parts, strict=True):
            stage.from_bytes(pack("parts", part))
    except InputError as error:
        assert "train the pipeline again" in str(error) or "no character model" in str(error)
        assert "buffer access" not in str(error.__cause__)
    else:
        doc = nlp(TEXT)
        assert (doc.text, len(summary(doc)[0])) == (TEXT, len(doc))
        assert 0 <= confirm("雾香糕", [TEXT], nlp).confidence <= 1


@given(st.data())
def test_stored_docs(small, data):
    done = data.draw(st.integers(0, len(small.pipe_names)))
    doc = small(TEXT, disable=small.pipe_names[done:]).copy()
    results = doc.user_data["spacy_uwd"]
    name = data.draw(st.sampled_from(sorted(results)))
    value = results[name]
    if isinstance(value, bytes) and len(value) % 4 == 0:
        value = memoryview(bytearray(value)).cast("i")
    value = damaged(
        json.loads(json.dumps(value)) if type(value) in (tuple, list) else value, data.draw
    )
    results[name] = value.tobytes() if isinstance(value, memoryview) else value
    with suppress(InputError):
        doc = small(doc, disable=small.pipe_names[:done])
        assert (doc.text, len(summary(doc)[0])) == (TEXT, len(doc))


@given(st.data())
def test_stored_bytes(small, data):
    stored = bytearray(small.tokenizer.to_bytes())
    at = data.draw(st.integers(0, len(stored) - 1))
    stored[at : at + data.draw(st.integers(1, len(stored)))] = data.draw(st.binary(max_size=4))
    with suppress(InputError):
        small.tokenizer.from_bytes(bytes(stored))
    assert small(TEXT).text == TEXT
