"""Small files of each format, for the tests and for benchmarks/reading.py."""

import io
import json
import zipfile
import zlib

_WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def docx(body, prologue="", styles="", chunks=None):
    """`chunks` has the imported files by name, which is also the ID of their relationship."""
    link = f'<Relationship Type="{_RELATION}/officeDocument" Target="word/document.xml"/>'
    document = f'{prologue}<document xmlns="{_WORD}"><body>{body}</body></document>'
    parts = {"styles.xml": f'<styles xmlns="{_WORD}">{styles}</styles>', **(chunks or {})}
    links = "".join(
        f'<Relationship Id="{name}" Type="{_RELATION}/{kind}" Target="{name}"/>'
        for name in parts
        for kind in ["styles" if name == "styles.xml" else "aFChunk"]
    )
    return zipped(
        {
            "_rels/.rels": f"<Relationships>{link}</Relationships>",
            "word/document.xml": document,
            "word/_rels/document.xml.rels": f"<Relationships>{links}</Relationships>",
            **{f"word/{name}": content for name, content in parts.items()},
        }
    )


def epub(chapters, **others):
    """The archive and the manifest list the chapters backwards."""
    places = range(len(chapters))
    items = [f'<item id="c{n}" href="c%20{n}.xhtml" media-type="text/html"/>' for n in places]
    spine = "".join(f'<itemref idref="c{n}"/>' for n in places)
    page = "<html><head><title>书名</title></head><body>{}</body></html>"
    return zipped(
        {
            "META-INF/container.xml": '<container><rootfile full-path="book/a.opf"/></container>',
            "book/a.opf": f"<package>{''.join(reversed(items))}<spine>{spine}</spine></package>",
            **{f"book/c {n}.xhtml": page.format(chapters[n]) for n in reversed(places)},
            **{f"META-INF/{name}.xml": content for name, content in others.items()},
        }
    )


def xlsx(**sheets):
    from openpyxl import Workbook

    book, packed = Workbook(write_only=True), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(packed)
    return packed.getvalue()


def pdf(pages, padding=0):
    """Each page is a list of lines, and has room for 40 characters in each."""
    font = (
        b"<</Type/Font/Subtype/Type0/BaseFont/STSong-Light/Encoding/UniGB-UCS2-H/DescendantFonts"
        b"[<</Type/Font/Subtype/CIDFontType0/BaseFont/STSong-Light"
        b"/CIDSystemInfo<</Registry(Adobe)/Ordering(GB1)/Supplement 2>>>>]>>"
    )
    kids = b" ".join(b"%d 0 R" % (4 + 2 * n) for n in range(len(pages)))
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count %d/Kids[%s]>>" % (len(pages), kids),
        font,
    ]
    for lines in pages:
        shown = "".join(f"<{line.encode('utf-16-be').hex()}> Tj T* " for line in lines)
        stream = zlib.compress(f"BT /F 12 Tf 18 TL 60 780 Td {shown}ET{' ' * padding}".encode())
        objects += [
            b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 840]/Resources<</Font<</F 3 0 R>>>>"
            b"/Contents %d 0 R>>" % (len(objects) + 2),
            b"<</Length %d/Filter/FlateDecode>>\nstream\n%s\nendstream" % (len(stream), stream),
        ]
    data, table = bytearray(b"%PDF-1.4\n"), [b"0000000000 65535 f \n"]
    for number, content in enumerate(objects, 1):
        table.append(b"%010d 00000 n \n" % len(data))
        data += b"%d 0 obj\n%s\nendobj\n" % (number, content)
    ending = b"xref\n0 %d\n%strailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n"
    return bytes(data) + ending % (len(table), b"".join(table), len(table), len(data))


def _each(form, head=""):
    return lambda lines: (
        head + "".join(form.format(line, n) for n, line in enumerate(lines, 1))
    ).encode()


def _in_groups(lines):
    return [lines[at : at + 40] for at in range(0, len(lines), 40)]


# By suffix: each makes a file that holds these lines of prose.
TEXT_WRITERS = {
    "txt": _each("{}\n"),
    "csv": _each('{1},"{0}"\n', "编号,评论\n"),
    "tsv": _each("{1}\t{0}\n", "编号\t评论\n"),
    "jsonl": _each('{{"id": {1}, "评论": "{0}"}}\n'),
    "json": lambda lines: json.dumps([{"id": 1, "评论": line} for line in lines]).encode(),
    "html": _each('<p class="a">{}</p>\n', "<!DOCTYPE html><style>p {font: 宋体}</style>"),
    "md": _each("- [{}](a.html)\n\n"),
    "srt": _each("{1}\n00:00:01,000 --> 00:00:02,000\n<i>{0}</i>\n\n"),
    "vtt": _each("00:01.000 --> 00:02.000\n<v 旁白>{}\n\n", "WEBVTT\n\n"),
}
WRITERS = TEXT_WRITERS | {
    "xlsx": lambda lines: xlsx(表=[("编号", "评论"), *enumerate(lines)]),
    "docx": lambda lines: docx("".join(f"<p><r><t>{line}</t></r></p>" for line in lines)),
    "epub": lambda lines: epub(["<p>".join(group) for group in _in_groups(lines)]),
    "pdf": lambda lines: pdf(_in_groups(lines)),
}
