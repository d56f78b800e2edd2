"""Telling a document's format: by its name, or else by how it starts."""

from __future__ import annotations

import re
import sys
from contextlib import suppress
from pathlib import Path

from spacy_uwd.files.documents.subtitles import TIMES
from spacy_uwd.files.reader import STANDARD_INPUT, suffix_of

_SUFFIXES = {
    "text": (),
    "jsonl": (".jsonl", ".ndjson"),
    "json": (".json",),
    "csv": (".csv",),
    "tsv": (".tsv",),
    "xlsx": (".xlsx", ".xlsm"),
    "docx": (".docx", ".docm"),
    "pdf": (".pdf",),
    "epub": (".epub",),
    "html": (".html", ".htm", ".xhtml", ".shtml"),
    "markdown": (".md", ".markdown"),
    "srt": (".srt",),
    "vtt": (".vtt",),
}
INPUT_FORMATS = ("auto", *_SUFFIXES)
_BY_SUFFIX = {suffix: input_format for input_format, own in _SUFFIXES.items() for suffix in own}
_OPENINGS = {
    "jsonl": re.compile(r'\{ ?".*\}[ \t]*(?:\n|$)'),
    "json": re.compile(r'(?:\[\s*)?\{\s*"[^"\n]*"\s*:|\[\s*"[^"\n]*"\s*(?:,\s*"|\]\s*$)'),
    "html": re.compile(r"(?i)(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html)\b"),
    "vtt": re.compile(r"WEBVTT\b"),
    "srt": re.compile(rf"\d+ *\n{TIMES.pattern}"),
}
_PDF_MARK = b"%PDF-"


def format_by_name(path: Path) -> str | None:
    """A PDF may be all ASCII, so it is told before its bytes are taken for text."""
    return _BY_SUFFIX.get(suffix_of(path)) or ("pdf" if _starts_as_pdf(path) else None)


def format_by_content(head: str) -> str | None:
    start = head.lstrip()
    return next(
        (input_format for input_format, opening in _OPENINGS.items() if opening.match(start)), None
    )


def spans_lines(head: str) -> bool:
    """Whether JSON is an array or indented, whatever its name says."""
    return bool(re.match(r"\s*(?:\[\s*\{|[\[{] *\n)", head))


def _starts_as_pdf(path: Path) -> bool:
    if str(path) == STANDARD_INPUT:
        peek = getattr(sys.stdin.buffer, "peek", None)
        return bool(peek and peek(len(_PDF_MARK)).startswith(_PDF_MARK))
    # A pipe can be read only once, and the reader reports a file that cannot be opened.
    if path.is_file():
        with suppress(OSError), path.open("rb") as file:
            return file.read(len(_PDF_MARK)) == _PDF_MARK
    return False
