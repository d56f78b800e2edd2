"""Read the text layer of PDF files."""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import groupby
from typing import IO, Any

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.compression import decompression_limit, decompression_limit_error
from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.documents.readers.pdf_layout import PrintedLine, join_pages
from spacy_uwd.files.encodings import NoTextError
from spacy_uwd.files.parser_errors import parser_errors
from spacy_uwd.text.characters import HAN_CHARACTER

_STREAM = re.compile(rb"(?<!end)stream\r?\n")
_IMAGE = re.compile(rb"/Subtype\s*/Image")
_LINE = re.compile(r"\S(?:[^\r\n]*\S)?")
# PDFium's marks for a hyphen at a line's end, and glyphs that stand for no character.
_NOT_TEXT = re.compile("[\x00-\x08\ufffe\uffff]")
_DECOMPRESSION_CHUNK_BYTES = 1 << 12
_MAX_PAGE_RANGES = 20
# In points.
_MIN_TEXT_WIDTH = 0.1


def read_pdf(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    with file.open_binary("PDF") as stream, parser_errors(file.source, "PDF"):
        pages = _read_pages(stream, file.source)
        text, wraps = join_pages(pages)
    for notice in _page_notices(pages):
        builder.notify(f"{file.source}: {notice}")
    return builder.from_wrapped_text(text, wraps, file.source)


def _page_notices(pages: list[list[PrintedLine]]) -> Iterator[str]:
    if empty := [number for number, lines in enumerate(pages, 1) if not lines]:
        yield f"no text layer on {_page_ranges(empty)}; run OCR if you see text there"
    # A scanned page may still have a page number or a stamp as text.
    others = [
        number
        for number, lines in enumerate(pages, 1)
        if lines and not any(HAN_CHARACTER.search(line.text) for line in lines)
    ]
    # A whole file without Chinese gets one notice, as in any format.
    if others and len(empty) + len(others) < len(pages):
        yield f"no Chinese text on {_page_ranges(others)}; run OCR if you see some there"


def _page_ranges(numbers: list[int]) -> str:
    """Name the pages, as in `pages 2-4, 7`."""
    groups = groupby(enumerate(numbers), lambda item: item[1] - item[0])
    runs = [[number for _, number in group] for _, group in groups]
    names = [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs[:_MAX_PAGE_RANGES]]
    rest = sum(map(len, runs[_MAX_PAGE_RANGES:]))
    noun = "pages" if numbers[1:] else "page"
    return f"{noun} {', '.join(names)}" + (f" and {rest:,} more" if rest else "")


def _read_pages(file: IO[bytes], source: str) -> list[list[PrintedLine]]:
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
            with closing(page):
                _widen_blank_glyphs(page)
                with closing(page.get_textpage()) as layer:
                    pages.append(list(_lines(layer, page.get_width())))
    if not any(pages):
        raise NoTextError(f"{source} has no text layer", "run OCR on it first")
    return pages


def _widen_blank_glyphs(page: Any) -> None:
    """PDFium skips a text object without width, such as a lone digit that its font cannot draw.

    A font that is not embedded is replaced by one of this machine's, which may lack any glyph.
    """
    from pypdfium2 import raw

    for text in page.get_objects([raw.FPDF_PAGEOBJ_TEXT]):
        left, _, right, _ = text.get_bounds()
        if right - left < _MIN_TEXT_WIDTH:
            # An outline counts in the bounds, and a transformation computes them again.
            raw.FPDFTextObj_SetTextRenderMode(text, raw.FPDF_TEXTRENDERMODE_STROKE)
            raw.FPDFPageObj_SetStrokeWidth(text, _MIN_TEXT_WIDTH)
            raw.FPDFPageObj_Transform(text, 1, 0, 0, 1, 0, 0)


def _lines(layer: Any, width: float) -> Iterator[PrintedLine]:
    from pypdfium2.raw import FPDFText_GetCharIndexFromTextIndex as character_at

    def edges(index: int) -> tuple[float, float]:
        character = character_at(layer, index)
        if not 0 <= character < layer.count_chars():
            return 0.0, 0.0
        left, _, right, _ = layer.get_charbox(character, loose=True)
        return left / width, right / width

    text, counted, index = layer.get_text_range(), 0, 0
    for line in _LINE.finditer(text):
        # PDFium counts in UTF-16.
        index += _utf16_length(text[counted : line.start()])
        counted = line.start()
        if content := _NOT_TEXT.sub("", line[0]).strip():
            (left, second), (last, right) = edges(index), edges(index + _utf16_length(line[0][:-1]))
            yield PrintedLine(content, left, 1 - right, max(second - left, right - last))


def _utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2


def _require_within_limit(data: bytes, source: str) -> None:
    """Raise if the file's streams expand beyond the decompression limit.

    PDFium decompresses a whole stream at once, so this must be checked first. Images are not
    counted: they compress far better than text, and are never read.
    """
    limit, unpacked, end = decompression_limit(len(data)), 0, 0
    while stream := _STREAM.search(data, end):
        is_image = _IMAGE.search(
            data, max(data.rfind(b" obj", end, stream.start()), end), stream.start()
        )
        end = data.find(b"endstream", stream.end())
        end = len(data) if end < 0 else end
        decompressor = zlib.decompressobj()
        with suppress(zlib.error):
            for at in () if is_image else range(stream.end(), end, _DECOMPRESSION_CHUNK_BYTES):
                unpacked += len(decompressor.decompress(data[at : at + _DECOMPRESSION_CHUNK_BYTES]))
                if unpacked > limit:
                    raise decompression_limit_error(source, limit)
                if decompressor.eof:
                    break
