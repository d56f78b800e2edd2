"""Small dictionary files, as other tools write them."""

import io

from openpyxl import Workbook

from spacy_uwd.cli.entries import write_entries
from spacy_uwd.engine.entries import Entry

RIME = '# Rime dictionary\n#encoding: utf-8\n---\nname: tea\nversion: "1"\n{}...\n\n'


def workbook(*sheets):
    book, stream = Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def exported(export_format, texts, tag=""):
    stream = io.StringIO()
    write_entries(
        stream, export_format, [Entry(t, 3, 1, 0.9, "other", tag, (), (), 1.0) for t in texts]
    )
    return stream.getvalue()
