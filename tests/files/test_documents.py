"""Each format's text is extracted, and word offsets point into the original file."""

import gzip
import json
import sys
import tracemalloc

import pytest
from document_files import WRITERS, docx, epub, pdf, xlsx

from spacy_uwd import InputError
from spacy_uwd.files import reader
from spacy_uwd.files.documents import passages
from spacy_uwd.files.documents.formats import INPUT_FORMATS, is_binary_format
from spacy_uwd.files.documents.reader import DocumentReader
from spacy_uwd.files.documents.readers import markdown

LINES = ["经理陈柏勋表示，新产品下个月上市。", "记者周雨桐从现场发回报道。"]
PROSE = (
    "昨天下午的会上，公司经理陈柏勋表示，新产品下个月就会上市。记者周雨桐从现场发回报道，"
    "说大家都很满意，也希望明年能够再来看一看这里的变化。"
)
WRAPPED = "".join(PROSE[at : at + 14] + "\n" for at in range(0, len(PROSE), 14))
PICTURE = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1"


@pytest.fixture
def read(pku, save):
    def texts(name, content, encoding=None, unit="line", **options):
        documents = DocumentReader(pku.tokenizer.base.reader(encoding), unit, **options)
        return [passage.text.rstrip("\n") for passage in documents.read([save(name, content)])]

    return texts


def found(run):
    return [json.loads(line) for line in run.out.splitlines()]


def test_the_table_says_which_formats_are_binary():
    assert set(filter(is_binary_format, INPUT_FORMATS)) == {"docx", "epub", "pdf", "xlsx"}


@pytest.mark.parametrize("suffix", WRITERS)
def test_each_format_gives_the_plain_files_text(read, suffix):
    data = WRITERS[suffix](LINES)
    assert read(f"a.{suffix.upper()}", data) == LINES
    assert read(f"a.{suffix}.gz", gzip.compress(data)) == LINES


@pytest.mark.parametrize(
    ("suffix", "options"),
    [
        *((suffix, []) for suffix in ["json", "jsonl", "html", "srt", "vtt", "pdf"]),
        ("docx", ["--input-format", "docx"]),
    ],
)
def test_standard_input(cli, suffix, options):
    run = cli("find", "-", "-p", "pku", "-f", "jsonl", *options, stdin=WRITERS[suffix](LINES))
    assert [word["text"] for word in found(run)] == ["陈柏勋", "周雨桐"]


@pytest.mark.parametrize("suffix", ["json", "html", "md", "srt", "csv"])
def test_text_reads_a_format_raw(read, suffix):
    data = WRITERS[suffix](LINES)
    assert read(f"a.{suffix}", data, unit="file", input_format="text") == [
        data.decode().rstrip("\n")
    ]


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.html", "经理<b>陈</b>柏勋<br>甲&amp;&#20057;&nbsp;A&B", ["经理陈柏勋", "甲&乙\xa0A&B"]),
        ("a.html", "<p>陈柏\n  勋 Nova\nPad<p>乙<td>丙", ["陈柏勋 Nova Pad", "乙", "丙"]),
        ("a.html", "<script>a='<p>宋体'</script><!-- 注 --><nav><p>首页</nav>甲", ["甲"]),
        ("a.html", "<ruby>汉<rt>han<rb>字<rt>zi</ruby>用<code>宋体</code>写", ["汉字用 写"]),
        ("a.html", "<pre>甲\n乙</pre><![if a]>丙<![b>丁<a href='", ["甲", "乙", "丙丁"]),
        ("a.md", "---\ntitle: 题\n---\n# 甲\n\n```\n宋体\n```\n陈**柏**勋", ["甲", "陈柏勋"]),
        ("a.md", "**注意：**[陈](陈.md)柏`宋体`勋![图](a.png)\\*&amp;", ["注意：陈柏 勋 *&"]),
        ("a.md", "| 甲 | 乙 |\n|--|--|\n| 丙 | 丁\\|戊 |", ["甲\t乙\t", "丙\t丁|戊\t"]),
        ("a.md", "    他来了。\n\n    print('宋体')\n\n<p>甲<b>乙</b></p>", ["他来了。", "甲乙"]),
        ("a.md", "甲[^1]乙<http://a.cn>\n\n[^1]: 脚注。\n\n[a]: 网址", ["甲乙", " 脚注。"]),
        (
            "a.srt",
            "1\n0:0:1,0 --> 0:0:2,0\n{\\an8}甲\n12\n2\n0:0:3 --> 0:0:4\n乙",
            ["甲", "12", "乙"],
        ),
        ("a.vtt", "WEBVTT\n\nNOTE 注\n\n开场\n00:01.0 --> 00:02.0\n陈<00:01.5>柏&lt;", ["陈柏<"]),
        ("a.json", '[\n "甲",\n "乙"\n]', ["甲", "乙"]),
        ("a.json", '{"text": "甲"}\n{"content": "乙"}\n', ["甲", "乙"]),
        (
            "a.json",
            '{\n"n": 2,\n"data": [{"a": {"评论": "甲"}}, {"a": {"评论": "乙"}}]}',
            ["甲", "乙"],
        ),
        ("a.json", '[{"作者": "李白", "段落": ["甲，乙。", "丙。"]}]', ["甲，乙。", "丙。"]),
        ("a.jsonl", '[\n{"text": "甲"},\n{"text": "乙"}\n]', ["甲", "乙"]),
        ("a.json", '[[1, "甲"], [2, "乙"]]', ["甲", "乙"]),
        ("a.csv", "表,,\n编号,用户,评论\n1,小王,好吃，再来\n2,小李,好\n", ["好吃，再来", "好"]),
        ("a.csv", "1,好吃\n0,难吃\n", ["好吃", "难吃"]),
        ("a.csv", "label,review\npos,好吃\n", ["好吃"]),
        ("a.csv", "text\n好吃;便宜\n不错;再来\n", ["好吃;便宜", "不错;再来"]),
        ("a.csv", "好吃;便宜\n不错;再来\n好\n", ["好吃;便宜", "不错;再来", "好"]),
        ("a.csv", "用户;评论\n小王;好吃，再来\n", ["好吃，再来"]),
        ("a.csv", 'id,text\n1,  甲\n2, "乙,丙"\n3," 丁\n戊"\n', ["  甲", "乙,丙", " 丁\n戊"]),
        ("a.tsv", 'id\ttext\n1\t"甲"他说\n2\t"乙\n3\t丙"\n', ['"甲"他说', '"乙', '丙"']),
        ("a.tsv", 'id\ttext\n1\t"甲\n""乙"""\n2\t丙\n', ['甲\n"乙"', "丙"]),
        ("a.tsv", "id,text\n1,甲\n2,乙\n", ["甲", "乙"]),
        ("a.tsv", "好吃,便宜\n不错,再来\n", ["好吃,便宜", "不错,再来"]),
    ],
)
def test_prose(read, name, content, expected):
    assert read(name, content) == expected


@pytest.mark.parametrize("suffix", ["csv", "json", "xlsx"])
def test_a_field_chosen_by_its_prose_is_told_once(cli, save, suffix):
    path = save(f"a.{suffix}", WRITERS[suffix](LINES))
    assert cli("segment", path, path).error.count("'评论'") == 1


def test_a_nested_field_is_named_by_the_end_of_its_path(read):
    content = '[{"问": {"句": "甲"}, "答": {"句": "乙"}}]'
    assert read("a.json", content, field="答.句") == ["乙"]


def test_a_json_array_reads_alike_wherever_its_chunks_end(pku, save, monkeypatch):
    records = [{"text": "甲" * n, "n": -1.5e10, "ok": False} for n in range(1, 60)]
    path = save("a.json", json.dumps(records, indent=1))
    monkeypatch.setattr(reader, "_CHUNK_BYTES", 7)
    read = DocumentReader(pku.tokenizer.base.reader()).read([path])
    assert [(p.text, p.line) for p in read] == [("甲" * n, 5 * n - 3) for n in range(1, 60)]


def test_markdown_reads_alike_wherever_its_sections_end(read, monkeypatch):
    content = "[甲][a]\n\n```\n宋体\n\n楷体\n```\n\n- 乙\n\n<!--\n\n注\n\n-->\n\n丙\n\n[a]: b\n"
    for size in range(1, len(content), 3):
        monkeypatch.setattr(markdown, "SECTION_CHARACTERS", size)
        assert read("a.md", content) == ["甲", "乙", "丙"]


def test_word_gives_the_text_as_it_stands(read):
    body = (
        "<p><pPr><tabs><tab/></tabs></pPr><r><t>陈</t></r><del><r><delText>删</delText></r></del>"
        "<ins><r><t>柏</t></r></ins><r><instrText>PAGE</instrText>"
        "<txbxContent><p><r><t>框</t></r></p></txbxContent><Fallback><p><t>框</t></p></Fallback>"
        "<ruby><rt><t>xun</t></rt><rubyBase><t>勋</t></rubyBase></ruby><br/><t>甲</t></r></p>"
        "<tbl><tr><tc><p><r><t>乙</t></r></p></tc></tr></tbl>"
    )
    assert read("a.docx", docx(body), unit="paragraph") == ["框", "陈柏勋", "甲", "乙"]


def test_chapters_come_in_the_order_of_reading(read):
    assert read("a.epub", epub(["甲", "<h1>乙</h1>丙"]), unit="file") == ["甲\n乙\n丙"]


def test_a_sentence_goes_on_past_page_numbers_and_running_heads(read):
    pages = [["公司简报", line, f"- {n} -"] for n, line in enumerate(WRAPPED.split(), 1)]
    assert read("a.pdf", pdf(pages)) == [PROSE]


def test_one_line_that_reaches_a_pages_margin_goes_on(read):
    verse = ["白日依山尽，黄河入海流", "欲穷千里目，更上一层楼"]
    lines = [*verse, PROSE[:40], PROSE[40:]]
    assert read("a.pdf", pdf([lines])) == [*verse, PROSE]
    assert read("a.pdf", pdf([lines]), repairs=False) == lines


def test_each_sheet_with_text_is_read(cli, save):
    book = xlsx(甲=[["text"], [LINES[0]]], 合计=[["Exported in 2024"]], 乙=[[], [7, LINES[1]]])
    path = save("a.xlsx", book)
    run = cli("find", path, "-p", "pku", "-f", "jsonl")
    assert [(w["file"], w["line"]) for w in found(run)] == [(str(path), 2), (f"{path}#乙", 2)]
    assert "skipped" in run.error
    assert "#合计" in run.error


@pytest.mark.parametrize(
    ("text", "written", "named"),
    [
        *(("經理表示：①奈雪の茶，下個月上市。", "big5hkscs", n) for n in [None, "big5"]),
        ("經理表示，佢嘅①號產品下個月上市。", "big5hkscs", None),
        *(("經理表示：①奈雪の茶，卡維洛‧門澤爾～€", "cp950", n) for n in [None, "big5", "cp950"]),
        ("經理表示，卡維洛‧門澤爾～€", "cp950", None),
        *((LINES[0], f"utf-{n}-{end}", f"utf-{n}") for n in (16, 32) for end in ("le", "be")),
    ],
)
def test_an_encodings_variants_are_told_apart(read, text, written, named):
    assert read("a.txt", text.encode(written), named) == [text]


LOCK = '<encryption><CipherReference URI="book/c%200.xhtml"/></encryption>'
BAD_FILES = {
    "cut.json": ('[{"text": "甲"},\n{"text": "乙"}', "line 2: this is not JSON"),
    "typo.json": ('[{"text": "甲"},\n{"text":\n乙}]', "line 3: this is not JSON"),
    "two.json": ('[{"问": "甲，乙", "答": "丙，丁"}]', "'问', '答' with --text-field"),
    "deep.json": ("[" * 102 + "]" * 102, "nested over 100 deep"),
    "deeper.jsonl": ('{"a":' * 200_000, "nested over 100 deep"),
    "two.csv": ("问,答\n甲，乙,丙，丁\n", "'问', '答' with --text-field"),
    "scan.pdf": (pdf([[]]), "no text layer; run OCR"),
    "locked.epub": (epub(["甲"], encryption=LOCK), "copy-protected"),
    "entity.docx": (docx("&a;", '<!DOCTYPE d [<!ENTITY a "b">]>'), "damaged Word"),
    **{f"text.{suffix}": ("甲", "damaged") for suffix in ["docx", "epub", "pdf", "xlsx"]},
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_bad_files_are_named(read, name):
    content, message = BAD_FILES[name]
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        read(name, content)


@pytest.mark.parametrize("suffix", ["txt.gz", "docx", "epub", "xlsx", "pdf"])
def test_a_file_that_unpacks_too_far_is_refused_before_any_text(pku, save, suffix):
    size = 40_000_000
    makers = {"txt.gz": lambda: gzip.compress(b"a\n" * (size // 2)), "pdf": lambda: pdf([[]], size)}
    path = save(f"a.{suffix}", makers.get(suffix, lambda: docx(" " * size))())
    documents = DocumentReader(pku.tokenizer.base.reader(), "line")
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="unpacks to over 32 MB"):
            next(documents.read([path]))
        assert tracemalloc.get_traced_memory()[1] < size / 2
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("suffix", "module"), [("pdf", "pypdfium2"), ("docx", "defusedxml.ElementTree")]
)
def test_a_missing_library_names_the_extra(read, monkeypatch, suffix, module):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match=r"spacy_uwd\[documents\]"):
        read(f"a.{suffix}", WRITERS[suffix](LINES))


@pytest.mark.parametrize("options", [[], ["--encoding", "gbk"]])
def test_a_folder_skips_what_holds_no_text(cli, save, tmp_path, options):
    others = {"a.png": PICTURE, "b.bin": bytes(range(256)), "c.pdf": pdf([[]]), "d.css": "p {}"}
    for name, content in others.items():
        save(name, content)
    assert "no file in the folder holds text" in cli("segment", tmp_path, *options).error
    save("e.txt", "再见".encode("gbk" if options else "utf-8"))
    run = cli("segment", tmp_path, *options)
    assert (run.status, run.out) == (0, "再见\n")
    notices = zip(others, run.error.splitlines(), strict=True)
    assert all(name in notice and "skipped" in notice for name, notice in notices)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--include", "*.txt"], "甲丙"),
        (["--exclude", "drafts"], "甲乙"),
        (["--include", "*.TXT", "--exclude", "drafts/*"], "甲"),
    ],
)
def test_patterns_choose_within_a_folder(cli, save, tmp_path, options, expected):
    for name, text in {"a.txt": "甲", "b.md": "乙", "drafts/c.txt": "丙"}.items():
        save(name, text)
    assert cli("segment", tmp_path, *options).out.split() == list(expected)


@pytest.mark.parametrize(
    ("name", "content", "written", "line"),
    [
        ("a.txt", "\n" + WRAPPED, "陈柏\n勋", 2),
        ("a.txt", "\n\n" + " ".join(PROSE), "陈 柏 勋", 3),
        ("a.html", "<p\n>经理<b>陈</b>柏&#21195;表示", "陈</b>柏&#21195;", 2),
        ("a.md", "# 题\n\n```\n陈\n```\n经理**陈**柏勋表示", "陈**柏勋", 6),
        ("a.md", "> " + WRAPPED.replace("\n", "\n> "), "陈柏\n> 勋", 1),
        ("a.srt", WRITERS["srt"](LINES[::-1]).decode(), "陈柏勋", 7),
    ],
)
def test_places_count_in_the_files_own_text(cli, save, name, content, written, line):
    words = found(cli("find", save(name, content), "-p", "pku", "-f", "jsonl"))
    (word,) = (word for word in words if word["text"] == "陈柏勋")
    assert (content[word["start_char"] : word["end_char"]], word["line"]) == (written, line)
    assert "经理陈柏勋表示" in word["context"]


def test_a_repair_is_told_once_and_can_be_turned_off(cli, save):
    paths = [save("a.txt", WRAPPED), save("b.jsonl", json.dumps({"text": WRAPPED}))]
    run = cli("segment", *paths, "-p", "pku", "--unit", "line")
    assert run.out.replace(" ", "").split() == [PROSE, PROSE]
    assert len(run.error.splitlines()) == run.error.count("--no-repair") == 1
    raw = cli("segment", paths[0], "-p", "pku", "--no-repair")
    assert (raw.out.replace(" ", ""), raw.error) == (WRAPPED, "")


def test_discovery_reads_spaced_text(cli, save):
    path = save("a.txt", (" ".join(PROSE) + "\n") * 4)
    assert "陈柏勋" in cli("discover", path, "-p", "pku", "-f", "list").out.split()


def test_a_long_file_is_repaired_in_blocks_and_can_be_written_back(pku, save, monkeypatch):
    monkeypatch.setattr(passages, "BLOCK_CHARACTERS", 200)
    content = WRAPPED * 300
    read = list(
        DocumentReader(pku.tokenizer.base.reader(), limit=170).read([save("a.txt", content)])
    )
    assert "".join(passage.text for passage in read).replace("。\n", "。") == PROSE * 300
    assert "".join(passage.original for passage in read) == content
    for passage in read:
        assert passage.line == 1 + content.count("\n", 0, passage.offset)
        for at, character in enumerate(passage.text):
            assert content[passage.offset + passage.span(at, at + 1)[0]] == character
