import gzip

import pytest

from spacy_uwd import InputError
from spacy_uwd.files.corpora.reader import read_sentences
from spacy_uwd.files.documents.reader import DocumentReader
from spacy_uwd.files.reader import Reader

TRADITIONAL = "經理表示，新產品下個月上市。\n\n\u3000記者從現場發回報導。\n"
SIMPLIFIED = "经理表示，新产品下个月上市。\n\n\u3000记者从现场发回报道。\n"


@pytest.fixture
def read(pku):
    def passages(path, encoding=None, **options):
        return list(DocumentReader(pku.tokenizer.base.reader(encoding), **options).read([path]))

    return passages


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(
            (TRADITIONAL, e)
            for e in ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "big5", "gbk"]
        ),
        *[
            (SIMPLIFIED, "gbk"),
            (SIMPLIFIED + "𩽾\n", "gb18030"),
            (TRADITIONAL + "佢嘅\n", "big5hkscs"),
        ],
        *[("台北", "big5"), ("北京", "gbk")],
    ],
)
def test_encodings_read_alike(read, save, text, encoding, line_end):
    data = text.replace("\n", line_end).encode(encoding)
    for path in (save("a.txt", data), save("a.txt.gz", gzip.compress(data))):
        assert [passage.text for passage in read(path)] == [text]


def test_an_unclear_encoding_names_the_option(read, save):
    path = save("a.txt", b"\xb0\xea\xc1\xfa")
    with pytest.raises(InputError, match="--encoding"):
        read(path)
    assert read(path, "gbk")[0].text == "瓣龙"


@pytest.mark.parametrize(
    ("unit", "expected"),
    [("file", [(1, 9)]), ("paragraph", [(1, 4), (4, 3)]), ("line", [(1, 2), (2, 2), (4, 3)])],
)
def test_units(read, save, unit, expected):
    passages = read(save("a.txt", "甲\n乙\n \n丙丁\n"), unit=unit)
    assert [(passage.line, len(passage.text)) for passage in passages] == expected


def test_a_long_file_is_cut_at_sentence_ends_with_true_offsets(read, save):
    text = "今天天气很好。我们去公园！" * 9 + "\n" + SIMPLIFIED * 9
    passages = read(save("a.txt", text), limit=50)
    assert "".join(passage.text for passage in passages) == text
    for passage in passages:
        assert len(passage.text) <= 50
        assert passage.text[-1] in "。！\n"
        assert text.startswith(passage.text, passage.offset)
        assert (passage.document, passage.line) == (1, 1 + text.count("\n", 0, passage.offset))


@pytest.mark.parametrize(
    ("name", "content", "field"),
    [
        ("a.jsonl", '{"text": "甲，乙"}\n\n{"text": null}\n{"text": "\\u4e19"}\n', None),
        ("a.txt", '{"评论": "甲，乙"}\n{"评论": "丙"}', "评论"),
        ("a.csv", 'id,Text\n1,"甲，乙"\n2,丙\n', None),
        ("a.csv", "评论表;\n\nid;评论\n1;甲，乙\n;\n2;丙\n", "评论"),
        ("a.tsv", "1\t甲，乙\n2\t丙\n", "2"),
        ("a.csv", "甲，乙\n丙\n", None),
    ],
)
def test_records(read, save, name, content, field):
    assert [passage.text for passage in read(save(name, content), field=field)] == ["甲，乙", "丙"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.jsonl", '{"text": "甲"}\n{"text": \n', "line 2: this is not JSON"),
        ("a.jsonl", '{"by": "乙", "title": "甲"}\n', "line 1.*'title' with --text-field"),
        ("a.jsonl", '{"text": "\\ud800"}\n', "line 1.*half a character"),
        ("a.csv", "by,title\n乙,甲\n", "--text-field"),
        ("a.csv", "id,text\n1,甲\n2,乙,丙\n3,丁\n", "line 3.*quotes"),
        ("a.csv", 'id,text\n1,"甲\n', "line 2.*quotation"),
        ("a.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1", "a picture; run OCR"),
        # No time stamp: the bytes are in the name of the test, on which parallel runs must agree.
        ("a.gz", gzip.compress(SIMPLIFIED.encode(), mtime=0)[:-9], "damaged"),
    ],
)
def test_bad_files_are_named(read, save, name, content, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        read(save(name, content))


def test_folders_are_read_in_order_without_hidden_files(read, save, tmp_path):
    for name in ["b.txt", "a/c.txt", ".hidden"]:
        save(name, name)
    assert [(p.text, p.document) for p in read(tmp_path)] == [("a/c.txt", 1), ("b.txt", 2)]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("陈/nr 柏勋/nr 来/v\n", [("陈柏勋", "nr"), ("来", "v")]),
        ("他(Nh)\u3000來(VA)\n", [("他", "Nh"), ("來", "VA")]),
        (
            "#1:1.[1] S(agent:NP(Head:Nhaa:他)|Head:VA11:來)#。(PERIODCATEGORY)\n",
            [("他", "Nh"), ("來", "VA"), ("。", "PERIODCATEGORY")],
        ),
        ("# text = 他来\n1\t他\t他\tPRON\n2\t来\t来\tVERB\n", [("他", "PRON"), ("来", "VERB")]),
        ("他 来\n", [("他", ""), ("来", "")]),
    ],
)
def test_corpus_formats(save, content, expected):
    assert list(read_sentences(save("corpus.txt", content), Reader())) == [expected]
