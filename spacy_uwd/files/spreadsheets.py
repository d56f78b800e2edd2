"""Read Excel workbooks as rows of strings."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from spacy_uwd.files.archives import open_archive
from spacy_uwd.files.parser_errors import parser_errors, with_parser_errors

_MAX_ROWS = 1 << 20
Rows = Iterator[tuple[int, list[str]]]


def read_sheets(path: Path) -> Iterator[tuple[str, Rows]]:
    """Yield each visible sheet's name and its numbered rows, without the empty rows.

    Read a sheet's rows before asking for the next sheet. A formula gives its saved value.
    """
    with parser_errors(path, "Excel"):
        file = path.open("rb")
    with file:
        yield from read_sheets_from(file, str(path))


def read_sheets_from(file: IO[bytes], source: str) -> Iterator[tuple[str, Rows]]:
    """Do the same as `read_sheets`, for a file that is already open."""
    with parser_errors(source, "Excel"):
        from openpyxl import load_workbook

        open_archive(file, source)
        book = load_workbook(file, read_only=True, data_only=True, keep_links=False)
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            yield sheet.title, with_parser_errors(_rows(sheet), source, "Excel")


def _rows(sheet: Any) -> Rows:
    from openpyxl.utils.escape import unescape

    # Some programs state a wrong size, which would hide rows.
    sheet.reset_dimensions()
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if number > _MAX_ROWS:
            raise ValueError("a row lies outside the sheet")
        cells = ["" if value is None else _cell_text(value, unescape) for value in values]
        while cells and not cells[-1].strip():
            cells.pop()
        if cells:
            yield number, cells


def _cell_text(value: object, unescape: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    # Excel writes a carriage return as _x000D_.
    text: str = unescape(str(value)).replace("\r\n", "\n")
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
