"""Web pages, Office files, PDF and subtitles give their visible text, or say what they cannot."""

import io
import quopri
import subprocess
import sys
import zipfile

import pytest
from document_files import docx, epub, pdf, xlsx, zipped

from spacy_uwd import InputError
from spacy_uwd.files.dictionaries.reader import read_dictionary
from spacy_uwd.files.documents.reader import DocumentReader
from spacy_uwd.files.documents.readers.webpages import extract_html_text
from spacy_uwd.files.reader import Reader

SENTENCE = "经理表示，新产品下个月上市。"
RESAVE = "open the file in Excel or LibreOffice and save it again"


@pytest.fixture
def notices():
    return []


@pytest.fixture
def read(pku, save, notices):
    def texts(name, content, encoding=None, unit="line"):
        documents = DocumentReader(pku.tokenizer.base.reader(encoding), unit, notify=notices.append)
        return [passage.text.rstrip("\n") for passage in documents.read([save(name, content)])]

    return texts


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("<div><nav>首页</div><p>正文</p>", ["正文"]),
        ("<div><svg><path></div><p>正文", ["正文"]),
        ("<p>甲<code>a<p>乙<li><kbd>b</li>丙", ["甲", "乙", "丙"]),
        ("<p><ruby>汉<rt>han</p>字", ["汉", "字"]),
        ("<head><noscript>请启用</noscript><title>题</title></head>甲", ["题", "甲"]),
        ("<title/><script src='a'/><p>甲<iframe><p>不支持</iframe>", ["甲"]),
        ("<!-->甲<!-- <b>注 --!>乙<![CDATA[注]]>丙", ["甲乙丙"]),
        ("<script><!--<script></script>注--></script>甲", ["甲"]),
        ("<a title='>注'>甲</a> 1 < 2 >> 0 <", ["甲 1 < 2 >> 0 <"]),
        ("陈</i>柏</x>勋<b>a</b> <b>b</b>", ["陈柏勋a b"]),
        ("<b>陈</b>\n<b>柏</b><pre><b>甲</b>\n<b>乙</b></pre>", ["陈柏", "甲", "乙"]),
        ("甲<table><tr><td>乙</td>丙<td>丁</table>", ["甲", "乙", "丙", "丁"]),
        ("甲\x010,9;&#1;0,9;", ["甲\x010,9;0,9;"]),
        ("<?xml version='1.0'?><p>甲<![CDATA[乙]]>", ["甲乙"]),
        pytest.param("<span>" * 5000 + "甲", ["甲"], id="deep"),
    ],
)
def test_html_is_read_as_a_browser_shows_it(read, page, expected):
    assert read("a.html", page) == expected


def test_html_keeps_the_offset_of_each_character():
    page = "<p title='陈'>陈</x>陈<!--陈-->&#38472;<table>\n陈"
    text = extract_html_text(page)
    spans = [text.span(at, at + 1) for at, c in enumerate(text.text) if c == "陈"]
    assert spans == [(13, 14), (18, 19), (27, 35), (43, 44)]


def test_a_table_in_markdown_may_have_blank_lines(read):
    content = "<table><tr>\n\n<td>甲</td><td>乙</td>\n\n</tr></table>"
    assert read("a.md", content) == ["甲", "乙"]


def test_the_html_parser_is_imported_only_for_html():
    code = "import sys, spacy_uwd.files.documents.reader; sys.exit('selectolax' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    ("head", "text", "written"),
    [
        ("<meta charset=big5>", "淼焱", "big5"),
        ("<meta charset='x-gbk'>", "淼焱𠮷", "gb18030"),
        ('<META http-equiv=Content-Type content="text/html; charset=GB2312">', "喆", "gbk"),
        ("<!-- <meta charset=gbk> --><meta charset=shift_jis>", "東京の天気", "shift_jis"),
        ("<?xml version='1.0' encoding='Big5'?>", "淼焱", "big5"),
        ("<meta charset=iso-8859-1>", "café “a”", "cp1252"),
        # These declarations are wrong.
        ("<meta charset=gb2312>", SENTENCE, "utf-8"),
        ("<meta charset=iso-8859-1>", "café", "utf-8"),
        ("<meta charset=gb2312>", "經理表示，新產品下個月上市。", "big5"),
        *((f"<meta charset={n}>", SENTENCE, "gbk") for n in ["latin1", "utf-8", "utf-16", "hex"]),
    ],
)
def test_a_declared_encoding(read, head, text, written):
    assert read("a.html", f"{head}<p>{text}".encode(written)) == [text]


def test_the_named_encoding_beats_the_declared_one(read):
    assert read("a.html", "<meta charset=gbk>淼焱".encode("big5"), "big5") == ["淼焱"]


def test_cdata_in_an_epub_is_text(read):
    chapter = "<script>//<![CDATA[\n注\n]]></script><p>陈<![CDATA[柏<勋>&amp;]]>甲</p><style/>乙"
    assert read("a.epub", epub([chapter])) == ["陈柏<勋>&amp;甲", "乙"]


def run(text, properties=""):
    return f"<r><rPr>{properties}</rPr><t>{text}</t></r>"


def importing(name, content):
    body = f'<p>{run("前")}</p><altChunk id="{name}"/><p>{run("后")}</p>'
    return docx(body, chunks={name: content})


WEB_ARCHIVE = (
    b'MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n boundary="b"\r\n\r\n--b\r\n'
    b"Content-Type: text/html; charset=gb2312\r\nContent-Transfer-Encoding: quoted-printable"
    b"\r\n\r\n%s\r\n--b--\r\n" % quopri.encodestring("<p>甲<p>乙".encode("gbk"))
)
CHUNKS = {
    "a.html": "<html><title>题</title><body><p>甲<p>乙",
    "a.dat": "<html><p>甲<p>乙".encode("utf-16"),
    "a.mht": WEB_ARCHIVE,
    "a.txt": "甲\r\n乙",
    "a.docx": docx(f"<p>{run('甲')}</p><p>{run('乙')}</p>"),
}


@pytest.mark.parametrize("name", CHUNKS)
def test_word_reads_an_imported_file_in_place(read, notices, name):
    assert read("a.docx", importing(name, CHUNKS[name])) == ["前", "甲", "乙", "后"]
    assert not notices


def test_word_names_an_imported_file_that_it_cannot_read(read, notices):
    assert read("a.docx", importing("b.rtf", r"{\rtf1 a}")) == ["前", "后"]
    assert read("a.docx", docx(f'<altChunk id="c"/><p>{run("甲")}</p>')) == ["甲"]
    assert "a.docx: the imported part word/b.rtf cannot be read" in notices[0]
    assert "save it again" in notices[0]
    assert "a.docx: the imported part c is missing" in notices[1]


def test_imported_files_share_the_decompression_limit(read):
    content = docx('<altChunk id="b.docx"/>' * 3, chunks={"b.docx": docx(" " * 12_000_000)})
    with pytest.raises(InputError, match="unpacks to over 32 MB"):
        read("a.docx", content)


def test_word_leaves_out_hidden_text(read):
    styles = (
        '<style styleId="a"><rPr><vanish/></rPr></style>'
        '<style styleId="b"><basedOn val="a"/></style><style styleId="c"><basedOn val="c"/></style>'
    )
    off = '<vanish val="0"/>'
    paragraphs = [
        "<pPr><rPr><vanish/></rPr></pPr>" + run("陈") + run("隐", "<vanish/>") + run("柏", off),
        run("隐", '<rStyle val="b"/>') + run("甲", '<rStyle val="c"/>'),
        '<pPr><pStyle val="a"/></pPr>' + run("隐") + run("乙", off),
        run("丙", "<webHidden/><rPrChange><rPr><vanish/></rPr></rPrChange>"),
        f"<r><rPr><vanish/></rPr><txbxContent><p>{run('隐')}</p></txbxContent></r>",
    ]
    body = "".join(f"<p>{paragraph}</p>" for paragraph in paragraphs)
    assert read("a.docx", docx(body, styles=styles)) == ["陈柏", "甲", "乙", "丙"]


@pytest.mark.parametrize(
    ("code", "result", "expected"),
    [
        (r'EQ \* jc2 \* "Font:宋体" \* hps10 \o\ad(\s\up 9(bó),柏)', "", "陈柏勋"),
        (r" eq \o(\s\up9(bó);柏) \* MERGEFORMAT", "", "陈柏勋"),
        (r"EQ \o\ad(\s\up 9(bó),柏)", "柏", "陈柏勋"),
        (r"eq \o\ac(○,柏)", "", "陈柏勋"),
        (r"eq \o(\s\up 5(甲乙),\s\do 2(丙丁))", "", "陈甲乙丙丁勋"),
        (r"EQ \f(1,2)", "", "陈勋"),
        (r'HYPERLINK "a" \o (注)', "柏", "陈柏勋"),
    ],
)
def test_a_word_field_gives_its_base_text(read, code, result, expected):
    mark = '<r><fldChar fldCharType="{}"/></r>'.format
    parts = "".join(f"<r><instrText>{part}</instrText></r>" for part in (code[:9], code[9:]))
    for field in (
        mark("begin") + parts + mark("separate") + run(result) + mark("end"),
        f"<fldSimple instr='{code}'>{run(result)}</fldSimple>",
    ):
        assert read("a.docx", docx(f"<p>{run('陈')}{field}{run('勋')}</p>")) == [expected]


def edited(book, *replacements):
    archive = zipfile.ZipFile(io.BytesIO(book))
    members = {name: archive.read(name).decode() for name in archive.namelist()}
    for old, new in replacements:
        assert any(old in content for content in members.values())
        members = {name: content.replace(old, new) for name, content in members.items()}
    return zipped(members)


def test_a_strict_workbook(read):
    namespaces = [
        (f"schemas.openxmlformats.org/{name}/2006/", f"purl.oclc.org/ooxml/{name}/")
        for name in ("spreadsheetml", "officeDocument", "drawingml")
    ]
    conformance = ("<workbook ", '<workbook conformance="strict" ')
    book = edited(xlsx(甲=[["text"], [SENTENCE]], 乙=[["好"]]), *namespaces, conformance)
    assert read("a.xlsx", book) == [SENTENCE, "好"]


def with_formula(cell):
    book = xlsx(表=[["text"], [SENTENCE], [7]])
    return edited(book, ('<c r="A3" t="n"><v>7</v></c>', cell))


@pytest.mark.parametrize("value", ["", "<v/>", "<v>0</v>"])
def test_a_formula_without_a_saved_value_is_named(read, notices, value):
    assert read("a.xlsx", with_formula(f'<c r="A3"><f>A2</f>{value}</c>'))[0] == SENTENCE
    (notice,) = notices
    assert notice.endswith(f"a.xlsx, sheet 表: the formula in A3 has no saved value; {RESAVE}")


@pytest.mark.parametrize("value", ["", "好"])
def test_a_formula_gives_its_saved_value(read, notices, value):
    book = with_formula(f'<c r="A3" t="str"><f>B2</f><v>{value}</v></c>')
    assert ("".join(read("a.xlsx", book)), notices) == (SENTENCE + value, [])


def test_a_dictionary_warns_of_formulas_without_a_saved_value(save):
    path = save("a.xlsx", xlsx(表=[["word"], ["雾香糕"], ["=A2"], ["=A2"]]))
    with pytest.warns(UserWarning, match="A3 and 1 more have no saved value") as caught:
        list(read_dictionary(path, Reader()))
    assert len(caught) == 1


def test_a_sheet_without_chinese_text_is_named(read, notices):
    book = xlsx(甲=[["text", "备注"], ["ok", "好"]], 乙=[["text"], [SENTENCE]], 空=[])
    assert read("a.xlsx", book) == ["ok", SENTENCE]
    (notice,) = notices
    assert "a.xlsx, sheet 甲: the column that was read has no Chinese text; --text-field" in notice


def test_pdf_pages_without_text_are_named(read, notices):
    assert read("a.pdf", pdf([[SENTENCE], [], [], [], ["5"], []]))[0] == SENTENCE
    assert [notice.partition("a.pdf: ")[2] for notice in notices] == [
        "no text layer on pages 2-4, 6; run OCR if you see text there",
        "no Chinese text on page 5; run OCR if you see some there",
    ]


def test_pdf_text_is_kept_whatever_fonts_the_machine_has(read):
    # The font is not embedded, and many Chinese system fonts draw no digit or letter.
    lines = ["共有", "5", "种维生素", "C", "。"]
    assert "".join("".join(read("a.pdf", pdf([lines]))).split()) == "".join(lines)


ROLLING = [(0, 2, " \n甲<00:01.000><c>乙</c>"), (2, 2.01, "甲乙\n "), (2.01, 4, "甲乙\n丙")]


@pytest.mark.parametrize(
    ("cues", "expected"),
    [
        ([(0, 1, " \n甲\n \n乙")], ["甲\n乙"]),
        ([*ROLLING, (4, 4.01, "丙\n "), (4.01, 6, "丙\n丙")], ["甲乙", "丙", "丙"]),
        ([(0, 1, "甲\n乙"), (1, 2, "甲\n乙\n丙"), (2, 3, "乙\n丙\n丁")], ["甲\n乙", "丙", "丁"]),
        ([(0, 1, "好"), (1, 2, "好"), (5, 6, "好\n走")], ["好", "好", "好\n走"]),
        ([(0, 1, "<ruby>汉<rt.a><c>han</c></rt>字<RT><00:00.500>zi</ruby>好")], ["汉字好"]),
        ([(0, 1, "<ruby>汉<rp>(</rp><rt>han"), (1, 2, "字")], ["汉", "字"]),
    ],
)
@pytest.mark.parametrize("suffix", ["vtt", "srt"])
def test_captions(read, suffix, cues, expected):
    content = "WEBVTT\n\n" * (suffix == "vtt") + "".join(
        f"{number}\n00:00:{start:06.3f} --> 00:00:{end:06.3f}\n{text}\n\n"
        for number, (start, end, text) in enumerate(cues, 1)
    )
    assert read(f"a.{suffix}", content, unit="paragraph") == expected


def test_a_cues_name_after_a_line_of_spaces_is_not_text(read):
    content = "WEBVTT\n\n00:01.0 --> 00:02.0\n甲\n \n结尾\n00:03.0 --> 00:04.0\n乙\n"
    assert read("a.vtt", content, unit="paragraph") == ["甲", "乙"]


@pytest.mark.parametrize("tag", ["dialog", "menu", "hgroup", "dir", "search"])
def test_every_block_is_a_paragraph(tag):
    assert extract_html_text(f"上海<{tag}>南京</{tag}>都市").text == "上海\n南京\n都市"


@pytest.mark.parametrize(
    "line", ['<p><font color="#{:06}">', '<div id="{}">', "<x-a{}><div>", '<p><b id="{}"><span>']
)
def test_unclosed_tags_give_a_small_tree(monkeypatch, line):
    from selectolax import lexbor

    trees, parse = [], lexbor.LexborHTMLParser
    monkeypatch.setattr(
        lexbor, "LexborHTMLParser", lambda page: trees.append(parse(page)) or trees[-1]
    )
    page = "".join(line.format(number) + SENTENCE + "\n" for number in range(1500))
    assert extract_html_text(page + "<script>脚本</script>").text == f"{SENTENCE}\n" * 1500
    nodes = list(trees[0].root.traverse())
    assert len(nodes) < 5 * 1500
    depth, node = 0, nodes[-1]
    while node := node.parent:
        depth += 1
    assert depth < 510
