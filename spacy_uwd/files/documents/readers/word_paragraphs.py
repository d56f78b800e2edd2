"""Collect the visible paragraphs of a part of a Word document."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element

# Moved and deleted text, ruby annotations, tab stops, formulas, the copy of a text box that is kept
# for old programs, and the formatting from before a tracked change.
_SKIPPED_ELEMENTS = {"moveFrom", "del", "rt", "tabs", "oMath", "Fallback", "pPrChange", "rPrChange"}
_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_MAX_STYLE_DEPTH = 20
# Word writes a pinyin guide as `EQ \* jc2 \o\ad(\s\up 9(hàn),汉)`. It writes enclosed and combined
# characters with the same overstrike switch, `\o`.
_OVERSTRIKE = re.compile(r"(?is)\s*EQ\s.*?\\o(?:\s*\\a[a-z])?\s*\(")
_GUIDE = re.compile(r"(?i)\\s\s*\\(?:up|do) ?\d*\((?:\\.|[^()\\])*\)\s*[,;](?!\s*\\s)|[○□△◇][,;]")
_EQUATION_SYNTAX = re.compile(r"(?i)\\([(),;\\])|\\[a-z]+ ?\d*|[(),;]")


class AltChunk(NamedTuple):
    """Another file that Word shows in place, by the ID of its relationship."""

    id: str


def hidden_styles(styles: Element) -> set[str]:
    """Return the IDs of the styles that hide text."""
    by_id = {_attribute(s.attrib, "styleId"): s for s in styles.iterfind("{*}style")}

    def hides(style: Element | None) -> bool:
        for _ in range(_MAX_STYLE_DEPTH):
            if style is None:
                break
            if (vanish := style.find("{*}rPr/{*}vanish")) is not None:
                return _is_on(vanish.attrib)
            base = style.find("{*}basedOn")
            style = None if base is None else by_id.get(_attribute(base.attrib, "val"))
        return False

    return {name for name, style in by_id.items() if hides(style)}


@dataclass
class _Paragraph:
    texts: list[str] = field(default_factory=list)
    has_hidden_style: bool = False
    is_run_hidden: bool = False


@dataclass
class _Field:
    code: list[str]
    has_result: bool = False


class ParagraphCollector:
    """Collects paragraphs from the XML parser. They can nest, because of text boxes."""

    def __init__(self, hidden_styles: set[str]) -> None:
        self._hidden_styles = hidden_styles
        self._open: list[_Paragraph] = []
        self._fields: list[_Field] = []
        self._finished: list[str | AltChunk] = []
        self._skipped_depth = 0
        self._element = ""

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        name = tag.rpartition("}")[2]
        is_hidden_box = name == "txbxContent" and self._open and self._open[-1].is_run_hidden
        if self._skipped_depth or name in _SKIPPED_ELEMENTS or is_hidden_box:
            self._skipped_depth += 1
        elif name == "p":
            self._open.append(_Paragraph())
        elif name == "altChunk":
            self._finished.append(AltChunk(_attribute(attributes, "id")))
        elif self._open:
            self._element = name
            self._start_in_paragraph(self._open[-1], name, attributes)

    def _start_in_paragraph(
        self, paragraph: _Paragraph, name: str, attributes: Mapping[str, str]
    ) -> None:
        if name == "r":
            paragraph.is_run_hidden = paragraph.has_hidden_style
        elif name == "pStyle":
            paragraph.has_hidden_style = _attribute(attributes, "val") in self._hidden_styles
        elif name == "rStyle":
            # In a style, hiding is a toggle.
            paragraph.is_run_hidden ^= _attribute(attributes, "val") in self._hidden_styles
        elif name == "vanish":
            paragraph.is_run_hidden = _is_on(attributes)
        elif name in _CHARACTERS:
            self._add(_CHARACTERS[name])
        elif name == "fldSimple":
            paragraph.is_run_hidden = paragraph.has_hidden_style
            self._fields.append(_Field([_attribute(attributes, "instr")]))
        elif name == "fldChar":
            kind = _attribute(attributes, "fldCharType")
            if kind == "begin":
                self._fields.append(_Field([]))
            elif kind == "end":
                self._end_field()

    def data(self, text: str) -> None:
        if self._element == "t":
            self._add(text)
        elif self._element == "instrText" and self._fields:
            self._fields[-1].code.append(text)

    def end(self, tag: str) -> None:
        name, self._element = tag.rpartition("}")[2], ""
        if self._skipped_depth:
            self._skipped_depth -= 1
        elif name == "fldSimple":
            self._end_field()
        elif name == "p" and (text := "".join(self._open.pop().texts)).strip():
            self._finished.append(text + "\n")

    def take(self) -> list[str | AltChunk]:
        finished, self._finished = self._finished, []
        return finished

    def _add(self, text: str) -> None:
        if self._fields:
            self._fields[-1].has_result = True
        if self._open and not self._open[-1].is_run_hidden:
            self._open[-1].texts.append(text)

    def _end_field(self) -> None:
        if self._fields and not (ended := self._fields.pop()).has_result:
            self._add(_base_text("".join(ended.code)))


def _base_text(code: str) -> str:
    """Return the characters that an EQ field shows, without their guide or enclosure."""
    overstrike = _OVERSTRIKE.match(code)
    if not overstrike:
        return ""
    arguments = code[overstrike.end() :].rpartition(")")[0]
    return _EQUATION_SYNTAX.sub(r"\1", _GUIDE.sub("", arguments)).strip()


def _attribute(attributes: Mapping[str, str], name: str) -> str:
    """Look up an attribute in any namespace, since strict OOXML has its own."""
    return next((value for key, value in attributes.items() if key.rpartition("}")[2] == name), "")


def _is_on(attributes: Mapping[str, str]) -> bool:
    return _attribute(attributes, "val") not in ("0", "false", "off")
