"""Read the texts in an Excel workbook."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.documents.readers.columns import NoColumnError, column_texts
from spacy_uwd.files.spreadsheets import read_sheets_from


def read_xlsx(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    """Read every sheet that has a text column. Other sheets, such as totals, are skipped."""
    errors, has_text = list[NoColumnError](), False
    with file.open_binary("Excel") as stream:
        for index, (title, rows) in enumerate(read_sheets_from(stream, file.source)):
            sheet = f"{file.source}#{title}" if index else file.source
            try:
                on_guess = partial(builder.report_guessed_field, sheet)
                texts = column_texts(rows, sheet, file.text_field, on_guess, is_delimited=False)
                for passage in builder.from_records(texts, sheet):
                    has_text = True
                    yield passage
            except NoColumnError as error:
                errors.append(error)
    if errors and not has_text:
        raise errors[0]
    for reason in errors:
        builder.notify(f"a sheet was skipped: {reason}")
