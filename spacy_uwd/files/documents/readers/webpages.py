"""Read the text of HTML pages, with one paragraph per line."""

from __future__ import annotations

import re
from collections.abc import Iterator

from spacy_uwd.files import encodings
from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.masks import MaskedText, MaskWriter
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.documents.readers.html_runs import Gap, text_runs
from spacy_uwd.files.paths import suffix_of

_PIECE = re.compile(r"([ \t\n\f]+)|[^ \t\n\f]+")
_BODY = re.compile(r"(?i)<body[\s>]")
_FIRST_WIDE = "\u2e80"


def read_html(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    page = file.markup()
    is_xhtml = suffix_of(file.path) == ".xhtml" or page.startswith("<?xml")
    text = extract_html_text(page, is_xhtml)
    return builder.from_text([text], file.source, lines_are_paragraphs=True)


def decode_part(data: bytes, source: str) -> str:
    """Decode a page or a text that lies within another file."""
    encoding = encodings.encoding_from_bom(data) or encodings.detect_encoding(
        data, source, 1, None, True
    )
    return encodings.decoder_for(encoding, data)(data, True).lstrip("\ufeff")


def body_text(page: str, is_xhtml: bool) -> str:
    """Return the lines of a page within another file. Its head only repeats that file's title."""
    page = page.replace("\r\n", "\n").replace("\r", "\n")
    body = _BODY.search(page)
    text = extract_html_text(page[body.start() if body else 0 :], is_xhtml).text.strip("\n")
    return text + "\n" if text else ""


def extract_html_text(page: str, is_xhtml: bool = False) -> MaskedText:
    writer, last, gap = MaskWriter(page), "\n", Gap.NONE
    for run in text_runs(page, is_xhtml):
        gap = max(gap, run.gap_before)
        keep = writer.keep if run.is_cdata else writer.keep_unescaped
        for piece in _PIECE.finditer(page, run.start, run.end):
            if piece[1] and not run.is_preformatted:
                gap = max(gap, Gap.WRAP if "\n" in piece[0] else Gap.SPACE)
                continue
            # Chinese has no space where a line of the source is wrapped.
            is_joined = gap == Gap.WRAP and min(last, piece[0][0]) >= _FIRST_WIDE
            if gap and last != "\n" and not is_joined:
                _separate(writer, "\n" if gap == Gap.BLOCK else " ", piece.start())
            keep(*piece.span())
            last, gap = piece[0][-1], Gap.NONE
    if last != "\n":
        _separate(writer, "\n", len(page))
    return writer.finish()


def _separate(writer: MaskWriter, separator: str, end: int) -> None:
    """Put the separator in place of the first character of the markup before `end`."""
    if writer.position < end:
        writer.put(writer.position, writer.position + 1, separator)
