"""Read the paragraphs of Word documents."""

from __future__ import annotations

from collections.abc import Iterator
from typing import IO

from spacy_uwd.files.archives import open_archive
from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.masks import MaskedText
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.parser_errors import with_parser_errors

_NOTE_FILES = ("word/footnotes.xml", "word/endnotes.xml")
# Moved and deleted text, ruby annotations, tab stops, formulas, and the copy of a text box that is
# kept for old programs.
_SKIPPED_ELEMENTS = {"moveFrom", "del", "rt", "pPr", "oMath", "Fallback"}
_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}


def read_docx(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    with file.open_binary("Word") as stream:
        texts = with_parser_errors(_extract_text(stream, file.source), file.source, "Word")
        yield from builder.from_text(map(MaskedText, texts), file.source, lines_are_paragraphs=True)


def _extract_text(file: IO[bytes], source: str) -> Iterator[str]:
    """Yield one paragraph per line: the body with its tables and text boxes, then the notes."""
    from defusedxml.ElementTree import XMLParser, fromstring

    archive = open_archive(file, source)
    links = fromstring(archive.read("_rels/.rels"))
    (body,) = (n.get("Target") for n in links if n.get("Type", "").endswith("/officeDocument"))
    for name in (body.lstrip("/"), *(name for name in _NOTE_FILES if name in archive.namelist())):
        paragraphs = _ParagraphCollector()
        parser = XMLParser(target=paragraphs)
        with archive.open(name) as part:
            while data := part.read(1 << 20):
                parser.feed(data)
                yield paragraphs.take()
        parser.close()
        yield paragraphs.take()


class _ParagraphCollector:
    """Collects paragraphs from the XML parser. They can nest, because of text boxes."""

    def __init__(self) -> None:
        self._open: list[list[str]] = []
        self._finished: list[str] = []
        self._skipped_depth = 0
        self._in_text = False

    def start(self, tag: str, attributes: object) -> None:
        name = tag.rpartition("}")[2]
        if self._skipped_depth or name in _SKIPPED_ELEMENTS:
            self._skipped_depth += 1
        elif name == "p":
            self._open.append([])
        elif self._open:
            self._in_text = name == "t"
            if name in _CHARACTERS:
                self._open[-1].append(_CHARACTERS[name])

    def data(self, text: str) -> None:
        if self._in_text:
            self._open[-1].append(text)

    def end(self, tag: str) -> None:
        self._in_text = False
        if self._skipped_depth:
            self._skipped_depth -= 1
        elif tag.rpartition("}")[2] == "p" and (text := "".join(self._open.pop())).strip():
            self._finished.append(text + "\n")

    def take(self) -> str:
        text, self._finished = "".join(self._finished), []
        return text
