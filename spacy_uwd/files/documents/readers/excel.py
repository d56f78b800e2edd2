"""Read the texts in an Excel workbook."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import chain

from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.documents.readers.columns import NoColumnError, column_texts
from spacy_uwd.files.spreadsheets import read_sheets_from
from spacy_uwd.text.characters import HAN_CHARACTER


def read_xlsx(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    """Read every sheet that has a text column. Other sheets, such as totals, are skipped."""
    errors, has_text = list[NoColumnError](), False
    has_chinese: dict[str, bool] = {}
    with file.open_binary("Excel") as stream:
        sheets = read_sheets_from(stream, file.source, builder.notify)
        for index, (title, rows) in enumerate(sheets):
            sheet = f"{file.source}#{title}" if index else file.source
            if (first := next(rows, None)) is None:
                continue
            has_chinese[title] = False
            try:
                on_guess = partial(builder.report_guessed_field, sheet)
                texts = column_texts(
                    chain([first], rows), sheet, file, on_guess, is_delimited=False
                )
                for passage in builder.from_records(texts, sheet):
                    has_text = True
                    has_chinese[title] |= bool(HAN_CHARACTER.search(passage.text))
                    yield passage
            except NoColumnError as error:
                errors.append(error)
                del has_chinese[title]
    if errors and not has_text:
        raise errors[0]
    for reason in errors:
        builder.notify(f"a sheet was skipped: {reason}")
    # A whole file without Chinese gets one notice, as in any format.
    if any(has_chinese.values()):
        for title in (title for title, found in has_chinese.items() if not found):
            builder.notify(
                f"{file.source}, sheet {title}: the column that was read has no Chinese text; "
                "--text-field names another"
            )
