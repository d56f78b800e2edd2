"""Read Excel workbooks as rows of strings."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

from spacy_uwd.files.archives import open_archive
from spacy_uwd.files.formulas import unsaved_formulas
from spacy_uwd.files.parser_errors import parser_errors, with_parser_errors
from spacy_uwd.files.strict_ooxml import is_strict, to_transitional

_MAX_ROWS = 1 << 20
Rows = Iterator[tuple[int, list[str]]]
_Notify = Callable[[str], object]


def read_sheets(path: Path, notify: _Notify | None = None) -> Iterator[tuple[str, Rows]]:
    """Yield each visible sheet's name and its numbered rows, without the empty rows.

    Read a sheet's rows before asking for the next sheet. A formula gives its saved value, and
    `notify` is told of formulas that have none.
    """
    with parser_errors(path, "Excel"):
        file = path.open("rb")
    with file:
        yield from read_sheets_from(file, str(path), notify)


def read_sheets_from(
    file: IO[bytes], source: str, notify: _Notify | None
) -> Iterator[tuple[str, Rows]]:
    """Do the same as `read_sheets`, for a file that is already open."""
    with parser_errors(source, "Excel"):
        from openpyxl import load_workbook

        archive = open_archive(file, source)
        file = to_transitional(archive) if is_strict(archive) else file
        book = load_workbook(file, read_only=True, data_only=True, keep_links=False)
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            with parser_errors(source, "Excel"):
                count, first = (
                    unsaved_formulas(archive, sheet._worksheet_path) if notify else (0, "")
                )
            if notify and count:
                others = f" and {count - 1:,} more have" if count > 1 else " has"
                notify(
                    f"{source}, sheet {sheet.title}: the formula in {first}{others} no saved "
                    "value; open the file in Excel or LibreOffice and save it again"
                )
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
