"""Find the formulas of a worksheet that have no saved value. openpyxl gives them as empty cells."""

from __future__ import annotations

import re
import zipfile

from spacy_uwd.files.archives import member_blocks

_FORMULA_TAG = re.compile(rb"<(?:\w+:)?f[\s/>]")
_RECALCULATES = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_WORKBOOK = "xl/workbook.xml"


def unsaved_formulas(archive: zipfile.ZipFile, sheet_part: str) -> tuple[int, str]:
    """Return how many formulas have no saved value, and the place of the first."""
    from defusedxml.ElementTree import XMLParser

    if not any(map(_FORMULA_TAG.search, member_blocks(archive, sheet_part))):
        return 0, ""
    # XlsxWriter saves 0 for every formula, and asks Excel to calculate them on loading.
    recalculates = _WORKBOOK in archive.namelist() and _RECALCULATES.search(archive.read(_WORKBOOK))
    counter = _FormulaCounter(("", "0") if recalculates else ("",))
    parser = XMLParser(target=counter)
    for block in member_blocks(archive, sheet_part):
        parser.feed(block)
    return counter.count, counter.first


class _FormulaCounter:
    def __init__(self, placeholders: tuple[str, ...]) -> None:
        self.count, self.first = 0, ""
        self._placeholders = placeholders
        self._row = 0
        self._cell: dict[str, str] = {}
        self._children: set[str] = set()
        self._value, self._in_value = "", False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition("}")[2]
        self._in_value = name == "v"
        if name == "row":
            self._row += 1
        elif name == "c":
            self._cell, self._children, self._value = attributes, set(), ""
        else:
            self._children.add(name)

    def data(self, text: str) -> None:
        if self._in_value:
            self._value += text

    def end(self, tag: str) -> None:
        self._in_value = False
        if tag.rpartition("}")[2] == "c" and "f" in self._children and not self._has_value():
            self.count += 1
            self.first = self.first or self._cell.get("r", f"row {self._row}")

    def _has_value(self) -> bool:
        # A saved string may be empty.
        is_string = self._cell.get("t") == "str" and "v" in self._children
        return is_string or "is" in self._children or self._value not in self._placeholders
