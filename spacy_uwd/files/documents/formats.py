"""The table of input formats, and the detection of a file's format.

To add a format, write its reader function in a module of `readers/`, and add a row to `_TABLE`.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.documents.readers.delimited import read_csv, read_tsv
from spacy_uwd.files.documents.readers.epub import read_epub
from spacy_uwd.files.documents.readers.excel import read_xlsx
from spacy_uwd.files.documents.readers.json_records import read_json, read_json_lines
from spacy_uwd.files.documents.readers.markdown import read_markdown
from spacy_uwd.files.documents.readers.pdf import read_pdf
from spacy_uwd.files.documents.readers.plain_text import read_plain_text
from spacy_uwd.files.documents.readers.subtitles import CUE_TIMING, read_subtitles
from spacy_uwd.files.documents.readers.webpages import read_html
from spacy_uwd.files.documents.readers.word import read_docx
from spacy_uwd.files.documents.unsupported import refuse_unsupported
from spacy_uwd.files.paths import STANDARD_INPUT, suffix_of


class DocumentFormat(NamedTuple):
    """One input format: how to recognise it, and how to read it."""

    # The value of --input-format.
    name: str
    # In lower case, with the dot.
    suffixes: tuple[str, ...]
    read: Callable[[InputFile, PassageBuilder], Iterator[Passage]]
    # A binary file is not decoded as text, so `proofread` cannot rewrite it.
    is_binary: bool = False
    # The bytes that a binary file starts with.
    magic_bytes: bytes = b""
    # A regular expression for the start of a text file, after any white space.
    start_pattern: str = ""


# If two start patterns match, the earlier row wins. So `jsonl` must come before `json`.
_TABLE = (
    DocumentFormat("text", (), read_plain_text),
    DocumentFormat(
        "jsonl", (".jsonl", ".ndjson"), read_json_lines, start_pattern=r'\{ ?".*\}[ \t]*(?:\n|$)'
    ),
    DocumentFormat(
        "json",
        (".json",),
        read_json,
        start_pattern=r'(?:\[\s*)?\{\s*"[^"\n]*"\s*:|\[\s*"[^"\n]*"\s*(?:,\s*"|\]\s*$)',
    ),
    DocumentFormat("csv", (".csv",), read_csv),
    DocumentFormat("tsv", (".tsv",), read_tsv),
    DocumentFormat("xlsx", (".xlsx", ".xlsm"), read_xlsx, is_binary=True),
    DocumentFormat("docx", (".docx", ".docm"), read_docx, is_binary=True),
    DocumentFormat("pdf", (".pdf",), read_pdf, is_binary=True, magic_bytes=b"%PDF-"),
    DocumentFormat("epub", (".epub",), read_epub, is_binary=True),
    DocumentFormat(
        "html",
        (".html", ".htm", ".xhtml", ".shtml"),
        read_html,
        start_pattern=r"(?i)(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html)\b",
    ),
    DocumentFormat("markdown", (".md", ".markdown"), read_markdown),
    DocumentFormat("srt", (".srt",), read_subtitles, start_pattern=rf"\d+ *\n{CUE_TIMING.pattern}"),
    DocumentFormat("vtt", (".vtt",), read_subtitles, start_pattern=r"WEBVTT\b"),
)
FORMATS = {row.name: row for row in _TABLE}
INPUT_FORMATS = ("auto", *FORMATS)


def is_binary_format(name: str) -> bool:
    """Return whether the format is binary. This is false for `auto` and for unknown names."""
    return name in FORMATS and FORMATS[name].is_binary


def detect_format(file: InputFile) -> str:
    """Return the name of the file's format, from its suffix or else from its content."""
    if name := format_by_name(file.path):
        return name
    refuse_unsupported(file)
    # A user who names a text field expects a table.
    default = "csv" if file.text_field else "text"
    return _format_by_start(file.head) or default


def format_by_name(path: Path) -> str | None:
    """Return the format that the file's suffix or magic bytes show, without decoding the file."""
    suffix = suffix_of(path)
    by_suffix = next((row.name for row in _TABLE if suffix in row.suffixes), None)
    return by_suffix or _format_by_magic_bytes(path)


def _format_by_magic_bytes(path: Path) -> str | None:
    rows = [row for row in _TABLE if row.magic_bytes]
    start = _peek(path, max(len(row.magic_bytes) for row in rows))
    return next((row.name for row in rows if start.startswith(row.magic_bytes)), None)


def _format_by_start(head: str) -> str | None:
    start = head.lstrip()
    rows = (row for row in _TABLE if row.start_pattern)
    return next((row.name for row in rows if re.match(row.start_pattern, start)), None)


def _peek(path: Path, size: int) -> bytes:
    """Return the file's first bytes without consuming them, or no bytes if that is impossible."""
    if str(path) == STANDARD_INPUT:
        peek = getattr(sys.stdin.buffer, "peek", None)
        return peek(size) if peek else b""
    # A named pipe can be read only once. A file that cannot be opened is reported later.
    if path.is_file():
        with suppress(OSError), path.open("rb") as file:
            return file.read(size)
    return b""
