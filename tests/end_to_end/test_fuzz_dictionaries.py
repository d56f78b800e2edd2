"""Whatever a dictionary file holds, it loads whole or raises InputError."""

import io
import zipfile

import pytest
from dictionary_files import RIME, exported, workbook
from hypothesis import example, given
from hypothesis import strategies as st
from test_fuzz_readers import TEXT, files, small_pipeline

from spacy_uwd import InputError
from spacy_uwd.files.dictionaries.checks import Notices, checked_entry
from spacy_uwd.files.dictionaries.lines import LineStyle, plain_entry
from spacy_uwd.files.dictionaries.reader import read_dictionary
from spacy_uwd.files.reader import Reader

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

WORDS = [
    "雾岭糕",
    "医院",
    "Nova",
    "Pro",
    "'wu'ling'gao",
    "'",
    "未##人",
    "序号",
    "术语",
    "词频",
    "tag",
]
COUNTS = ["0", "3", "-1", "1,200", "1.200.3e99", "9" * 30, "３", "²", "12s", "5%"]
FIELDS = [*WORDS, *COUNTS, "n", "Na", "BRAND", "饮品", "wu ling", ""]
YAML = ["---", "...", "name: ", "columns:", "import_tables:", "- ", "text", "weight", "[", "]"]
ROWS = st.lists(st.lists(st.sampled_from(FIELDS), max_size=6), max_size=6)


@pytest.fixture(scope="module")
def small():
    return small_pipeline()


def check(nlp, path, mode="force"):
    before = nlp.tokenizer.base.user.state()
    try:
        nlp.tokenizer.load_dictionary(path, mode=mode, replace=True)
    except InputError as error:
        assert path.name in str(error)
        assert nlp.tokenizer.base.user.state() == before
    nlp.tokenizer.from_bytes(nlp.tokenizer.to_bytes())
    assert nlp(TEXT).text == TEXT


@given(
    ROWS,
    st.sampled_from([" ", "\t", ",", "，", " \t"]),
    st.sampled_from(["a.txt", "a.csv", "a.tsv"]),
    st.sampled_from(["force", "suggest"]),
)
def test_rows(small, save, rows, gap, name, mode):
    check(small, save(name, "\n".join(gap.join(row) for row in rows)), mode)


@given(files(*FIELDS, ",", '"'), st.sampled_from(["a.txt", "a.csv", "a.xlsx"]))
def test_bytes(small, save, data, name):
    check(small, save(name, data))


@given(files(*YAML, "&a ", "*a", "{", ": ", "!!"), files(*FIELDS, "# no comment"), st.booleans())
def test_rime(small, save, header, body, is_header_sound):
    start = RIME.format("").encode() if is_header_sound else b"---\n" + header + b"\n...\n"
    check(small, save("a.dict.yaml", start + body))


@given(ROWS, st.data())
def test_workbooks(small, save, rows, data):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook(rows))) as old, zipfile.ZipFile(stream, "w") as new:
        damaged = data.draw(st.none() | st.sampled_from(old.namelist()))
        for name in old.namelist():
            part = bytearray(old.read(name))
            if name == damaged:
                at = data.draw(st.integers(0, 400))
                part[at : at + 3] = data.draw(st.binary(max_size=3))
            new.writestr(name, bytes(part))
    check(small, save("a.xlsx", stream.getvalue()))


@given(
    st.lists(
        st.lists(
            st.sampled_from(["雾岭", "Pro", "mini", "11", "0", "·", "n", "NN", "5s", "1.5", ","]),
            min_size=1,
            max_size=4,
        )
    ),
    st.sampled_from(["", " "]),
    st.sampled_from(["jieba", "list"]),
    st.sampled_from(["", "n", "Na"]),
)
@example([["雾岭", "11", "雾岭"]], " ", "list", "")
@example([["雾岭", "11", "n"]], " ", "list", "")
@example([["雾岭", ",", "n"]], "", "list", "")
def test_exports_are_read_back(save, parts, gap, export_format, tag):
    texts = sorted({gap.join(word) for word in parts})
    entries = read_dictionary(save("a.txt", exported(export_format, texts, tag)), Reader("utf-8"))
    assert [entry.word for entry in entries] == texts


@given(
    st.from_regex(r"[雾岭糕一〇]{1,3}( [0-9]{1,6})?( [a-z]{1,4})?", fullmatch=True),
    st.builds(LineStyle, st.booleans(), st.booleans()),
)
def test_the_shortcut_for_plain_lines_reads_them_as_the_long_way_does(line, style):
    fields = style.split(line)
    if entry := plain_entry(line):
        assert (entry, False) == (checked_entry(fields, 1, Notices("")), fields.is_cut)
    else:
        assert "〇" in line or " 0" in line
