"""The text layer of PDF files."""

from __future__ import annotations

import re
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import IO

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.archives import unpacking_limit, unpacks_too_far
from spacy_uwd.files.encodings import NoText

_STREAM = re.compile(rb"(?<!end)stream\r?\n")
_IMAGE = re.compile(rb"/Subtype\s*/Image")
_PAGE_NUMBER = re.compile(
    r"[-–— ]*(?:第 ?)?\d{1,4}(?: ?[页頁])?(?:[ /,，共]+\d{1,4} ?[页頁]?)?[-–— ]*"
)
_NUMBER = re.compile(r"\d+")
# PDFium's marks for a hyphen at a line's end, and glyphs that stand for no character.
_NOT_TEXT = re.compile("[\x00-\x08\ufffe\uffff]")
_LEAST_REPEATS = 3
_STEP = 1 << 12


def pdf_text(file: IO[bytes], source: str) -> Iterator[str]:
    """Page by page, with the lines as they are printed."""
    import pypdfium2

    data = file.read()
    _require_within_limit(data, source)
    try:
        document = pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise InputError(f"{source} has a password; save it anew without one") from None
        raise
    pages = []
    with closing(document):
        for page in document:
            with closing(page), closing(page.get_textpage()) as layer:
                lines = _NOT_TEXT.sub("", layer.get_text_range()).splitlines()
                pages.append([line for line in lines if line.strip()])
    if not any(pages):
        raise NoText(f"{source} has no text layer", "run OCR on it first")
    # A header and a footer may both come first, or last.
    for lines in _without_margins(_without_margins(pages)):
        yield "".join(line + "\n" for line in lines)


def _without_margins(pages: list[list[str]]) -> list[list[str]]:
    """Page numbers and running heads would stand in the middle of a sentence."""
    edges = Counter(
        shape
        for lines in pages
        for shape in {_NUMBER.sub("0", line) for line in lines[:1] + lines[-1:]}
    )
    least = max(_LEAST_REPEATS, len(pages) / 3)

    def is_margin(line: str) -> bool:
        repeats = edges[_NUMBER.sub("0", line)] >= least and "。" not in line
        return repeats or bool(_PAGE_NUMBER.fullmatch(line))

    return [
        lines[is_margin(lines[0]) : len(lines) - is_margin(lines[-1])] if len(lines) > 1 else lines
        for lines in pages
    ]


def _require_within_limit(data: bytes, source: str) -> None:
    """PDFium unpacks a stream whole. Pictures pack far better than text, and are never read."""
    limit, unpacked, end = unpacking_limit(len(data)), 0, 0
    while stream := _STREAM.search(data, end):
        is_image = _IMAGE.search(
            data, max(data.rfind(b" obj", end, stream.start()), end), stream.start()
        )
        end = data.find(b"endstream", stream.end())
        end = len(data) if end < 0 else end
        unpacker = zlib.decompressobj()
        with suppress(zlib.error):
            for at in () if is_image else range(stream.end(), end, _STEP):
                unpacked += len(unpacker.decompress(data[at : at + _STEP]))
                if unpacked > limit:
                    raise unpacks_too_far(source, limit)
                if unpacker.eof:
                    break
