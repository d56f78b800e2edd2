"""No text is dropped or misread without a notice, and each refusal names its cure."""

import bz2
import gzip
import io
import json
import lzma
import subprocess
import sys
import tarfile

import pytest
from document_files import WRITERS, zipped

from spacy_uwd import InputError
from spacy_uwd.files import reader
from spacy_uwd.files.documents.reader import DocumentReader
from spacy_uwd.files.paths import list_files

A, B, C = "经理陈柏勋表示很好。", "记者周雨桐从现场发回报道。", "新产品下个月上市，大家都很满意。"


@pytest.fixture
def notices():
    return []


@pytest.fixture
def read(pku, notices):
    def texts(path, encoding=None, **options):
        base = pku.tokenizer.base.reader(encoding)
        documents = DocumentReader(base, "line", notify=notices.append, **options)
        return [passage.text.rstrip("\n") for passage in documents.read([path])]

    return texts


def json_lines(*records):
    return "".join(json.dumps(record) + "\n" for record in records)


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_file_with_chinese_gets_no_such_notice(read, save, notices, suffix):
    read(save(f"a.{suffix}", WRITERS[suffix]([A, B])))
    assert not any("no Chinese" in notice for notice in notices)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.txt", "", "it is empty"),
        ("a.txt", "hello", "--encoding"),
        ("a.html", f"<script>show('{A}')</script>", "a script"),
        ("a.md", f"```\n{A}\n```", "in code"),
        ("a.csv", f"text,备注\nok,{A}\n", "--text-field"),
        ("a.jsonl", json_lines({"text": "ok", "备注": A}), "--text-field"),
        *((f"a.{s}", WRITERS[s](["hello"]), "OCR") for s in ["docx", "epub", "pdf"]),
        ("a.srt", WRITERS["srt"](["hello"]), "cues"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_without_chinese_is_named_with_the_cause(read, save, notices, name, content, cause):
    read(path := save(name, content))
    assert notices[-1].startswith(f"{path} gave no Chinese text; ")
    assert cause in notices[-1]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f"序号,类型,消息\n1,文本,{A}\n", [A]),
        (f"序号,类型,消息\n1,图片,{A}\n2,文本,{B}\n3,文本,{C}\n", [A, B, C]),
        (f"1,文本,{A}\n2,图片,{B}\n", [A, B]),
        (f"用户,类型,消息\n小王,文本,{A}\n小李,图片,{B}\n小张,语音,{C}\n", [A, B, C]),
        (f"type,message\ntext,{A}\nimage,{B}\n", [A, B]),
        (f"{A}\n内容\n{B}\n", [A, "内容", B]),
        # These have a real header.
        (f"导出时间,2024-01-01\n编号,内容\n1,{A}\n", [A]),
        (f"说明,{C}\n编号,内容\n1,{A}\n", [A]),
        (f"用户,评论\nuser,text\n小王,{A}\n", [A]),
        (f"内容,2024,地区\n{A},1,北京\n", [A]),
        (f"序号,内容,您对本产品有什么意见？\n1,好吃,{A}\n", ["好吃"]),
        ("用户,内容\n小王,好吃\n", ["好吃"]),
    ],
)
def test_a_value_is_not_taken_for_the_header(read, save, content, expected):
    assert read(save("a.csv", content)) == expected


@pytest.mark.parametrize(
    ("record", "field", "expected"),
    [
        ({"content": A, "replies": [{"content": B, "replies": [{"content": C}]}]}, None, [A, B, C]),
        ({"content": A, "replies": [{"text": B}]}, None, [A, B]),
        ({"评论": A, "replies": [{"评论": B}]}, "评论", [A, B]),
        ({"content": A, "replies": [{"content": B}]}, "replies.content", [B]),
        ({"text": A, "entities": [{"text": "陈柏勋", "start": 2}]}, None, [A]),
        ({"text": A, "replies": [{"text": "很好"}]}, None, [A, "很好"]),
        ({"text": "ok", "data": [A, B]}, None, [A, B]),
        ({"text": "ok", "data": [{"评论": A, "用户": "小王"}, {"评论": B}]}, None, [A, B]),
        ({"text": "ok", "data": [{"text": A}]}, None, ["ok", A]),
        ({"id": {"0": 1, "1": 2}, "text": {"0": A, "1": B}}, None, [A, B]),
        ({"用户": {"3": "小王", "7": "小李"}, "评论": {"3": A, "7": B}}, None, [A, B]),
        ({"问": {"0": A, "1": B}, "答": {"0": C, "1": None}}, "答", [C]),
    ],
)
def test_json_gives_every_text(read, save, notices, record, field, expected):
    assert read(save("a.json", json.dumps(record)), field=field) == expected
    assert all("reading the field" in notice for notice in notices)


def test_nested_sentences_that_are_not_read_are_named(read, save, notices):
    assert read(save("a.json", json.dumps({"text": "成功", "data": [{"评论": A}]}))) == ["成功"]
    (notice,) = notices
    assert "'data.评论' are not read" in notice


@pytest.mark.parametrize(
    ("labels", "cure"), [("01", "'问', '答' with --text-field"), ("ab", "orient='records'")]
)
def test_an_unclear_pandas_table_names_the_cure(read, save, labels, cure):
    table = {"问": dict.fromkeys(labels, A), "答": dict.fromkeys(labels, B)}
    with pytest.raises(InputError, match=cure):
        read(save("a.json", json.dumps(table)))


@pytest.mark.parametrize(("key", "field"), [("text", None), ("评论", None), ("评论", "评论")])
def test_records_without_the_field_are_counted(read, save, notices, key, field):
    path = save("a.jsonl", json_lines({"id": 1}, {key: A}, {"用户": "小王"}, {key: B}))
    assert read(path, field=field) == [A, B]
    assert f"2 records were skipped for lack of the field '{key}', first on line 1" in notices[-1]
    with pytest.raises(InputError, match="no field 'typo'"):
        read(path, field="typo")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("b.html", f"<p>{B}\n<p>{C}".encode() + b"\xff", "line 2: this is not valid utf-8"),
        ("b.txt", f"{B}\n\0{C}".encode(), "line 2: there is a NUL"),
        ("b.json", b"[{", "this is not JSON"),
        ("b.docx", b"PK", "damaged"),
        ("b.rtf", rb"{\rtf1 a}", "save it as .docx"),
    ],
)
def test_a_bad_file_does_not_stop_its_folder(read, save, tmp_path, notices, name, content, message):
    path = save(name, content)
    with pytest.raises(InputError):
        read(tmp_path)
    save("a.txt", A)
    save("c.txt", C)
    assert read(tmp_path) == [A, C]
    assert all(part in notices[-1] for part in (str(path), message, "skipped"))


def test_a_late_fault_says_that_the_file_was_read_in_part(read, save, notices, monkeypatch):
    monkeypatch.setattr(reader, "_CHUNK_BYTES", 1000)
    path = save("a.jsonl", json_lines(*[{"text": A}] * 300) + "{")
    assert set(read(path.parent)) == {A}
    assert f"read only in part: {path}, line 301" in notices[-1]


def test_every_skipped_document_is_named(read, save, tmp_path, notices):
    save("a.txt", A)
    for number in range(8):
        save(f"{number}.png", b"\x89PNG\r\n")
        save(f"{number}.rtf", rb"{\rtf1 a}")
    read(tmp_path)
    assert [sum(ending in notice for notice in notices) for ending in (".png", ".rtf")] == [5, 8]


def test_linked_subfolders_are_read_once(read, save, tmp_path, notices):
    corpus = save("corpus/real/a.txt", A).parent.parent
    save("other/b.txt", B)
    links = {"alias": "real", "gone": "nowhere", "loop": ".", "shared": "../other", "up": ".."}
    for name, target in links.items():
        (corpus / name).symlink_to(target, target_is_directory=True)
    assert list_files([corpus]) == [corpus / "real/a.txt", corpus / "shared/b.txt"]
    assert read(corpus) == [A, B]
    skipped = {notice.split()[0] for notice in notices}
    assert skipped == {str(corpus / name) for name in links if name != "shared"}
    assert read(corpus, exclude=["shared"]) == [A]


MARKUP = {
    "a.rtf": (r"{\rtf1\ansi \'be\'ad}", "an RTF file; save it as .docx"),
    "rtf.doc": (r"{\rtf1\ansi \'be\'ad}", "an RTF file; save it as .docx"),
    "a.eml": ("From: a@example.com\n\n57uP55CG", "an email file; save its body"),
    "a.mht": ("MIME-Version: 1.0\n\n=E7=BB=8F", "a web archive; .*save it as .html"),
    "a.ass": (f"[Script Info]\n[Events]\nDialogue: 0,{A}", "subtitle file; convert it to .srt"),
}


@pytest.mark.parametrize("name", MARKUP)
def test_unsupported_markup_is_refused_unless_read_raw(read, save, name):
    content, message = MARKUP[name]
    with pytest.raises(InputError, match=f"{name} is .*{message}.*--input-format text"):
        read(save(name, content))
    assert read(save(name, content), input_format="text")[0] == content.split("\n")[0]


@pytest.mark.parametrize("name", ["a.rtf", "a.eml", "a.xls", "a.zip"])
def test_plain_text_is_read_under_any_ending(read, save, name):
    assert read(save(name, A)) == [A]


def tar():
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        archive.addfile(tarfile.TarInfo("a.txt"))
    return data.getvalue()


BINARY = {
    "a.zip": (zipped({"a.txt": A}), "a zip archive; unpack it"),
    "a.tar.gz": (gzip.compress(tar()), "a tar archive; unpack it"),
    "a.bz2": (bz2.compress(A.encode()), "a bzip2 file; unpack it"),
    "a.xz": (lzma.compress(A.encode()), "an xz file; unpack it"),
    "a.parquet": (b"PAR1\x15\x04\0\0PAR1", "a Parquet file; export it as CSV"),
    "a.xls": (b"\xd0\xcf\x11\xe0\0\0", "an old Excel file; save it as .xlsx"),
    "a.doc": (b"\xd0\xcf\x11\xe0\0\0", "an old Word file; save it as .docx"),
    "a.pptx": (zipped({"ppt/a.xml": A}), "a PowerPoint file; export it as PDF"),
    "a.odt": (zipped({"content.xml": A}), "an OpenDocument text; save it as .docx"),
}


@pytest.mark.parametrize("encoding", [None, "gbk"])
@pytest.mark.parametrize("name", BINARY)
def test_a_binary_format_is_named_with_its_cure(read, save, name, encoding):
    content, message = BINARY[name]
    with pytest.raises(InputError, match=f"{name} is {message}") as caught:
        read(save(name, content), encoding)
    assert "--encoding" not in str(caught.value)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("written", "named"),
    [("utf-8", None), ("utf-8", "utf-8"), ("utf-8-sig", None), ("gbk", None), ("utf-16", None)],
)
def test_a_nul_is_reported_with_its_line(read, save, written, named, end):
    for padding in ("", " "):
        content = end.join([A, B, f"{padding}\0{C}"]).encode(written)
        with pytest.raises(InputError, match="line 3: there is a NUL character; remove it"):
            read(save("a.txt", content), named)


_UNDER_A_CAP = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
from spacy_uwd.cli.main import main
sys.argv[0] = "spacy-uwd"
main()
"""


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the cap")
def test_a_stray_quote_in_a_large_csv_is_refused_within_a_gigabyte(tmp_path):
    path = tmp_path / "a.csv"
    with path.open("wb") as file:
        file.write('id,text\n1,"他说\n'.encode())
        file.writelines([f"12345,{A}\n".encode() * 27_000] * 200)
    command = [sys.executable, "-c", _UNDER_A_CAP, "find", path, "-p", "pku"]
    run = subprocess.run(command, capture_output=True, text=True, timeout=120)
    path.unlink()
    assert (run.returncode, len(run.stderr.splitlines())) == (1, 1)
    assert "line 2: a quotation mark is unmatched" in run.stderr


def test_a_cell_may_have_many_lines(read, save):
    cell = "甲\n" * 250_000 + "乙"
    assert read(save("a.csv", f'id,text\n1,"{cell}"\n2,丙\n'), repairs=False) == [cell, "丙"]
