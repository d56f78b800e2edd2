"""Refuse formats that decode as text, but whose markup or escapes would be taken for prose."""

from __future__ import annotations

import re
from typing import NamedTuple

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.encodings import NoTextError
from spacy_uwd.files.paths import suffix_of


class _UnsupportedFormat(NamedTuple):
    label: str
    remedy: str
    suffixes: tuple[str, ...]
    # Confirms the suffix, since a plain text may have any name. It is searched for in the head.
    marker: str
    # The start that shows the format under any name.
    start_pattern: str = ""


_MAIL_HEADER = r"(?im)^(?:from|to|subject|received|mime-version|content-type):"
_TABLE = (
    _UnsupportedFormat(
        "an RTF file", "save it as .docx or plain text", (".rtf",), r"\{\\rtf", r"\{\\rtf\d"
    ),
    _UnsupportedFormat(
        "a web archive",
        "open it in a browser and save it as .html",
        (".mht", ".mhtml"),
        _MAIL_HEADER,
        r"(?i)(?:From: <Saved by |MIME-Version:.*\nContent-Type: multipart/related)",
    ),
    _UnsupportedFormat(
        "an email file", "save its body as plain text or .html", (".eml", ".mbox"), _MAIL_HEADER
    ),
    _UnsupportedFormat(
        "a SubStation Alpha subtitle file",
        "convert it to .srt",
        (".ass", ".ssa"),
        r"(?im)^(?:\[script info\]|\[events\]|dialogue:)",
        r"\[Script Info\]",
    ),
)


def refuse_unsupported(file: InputFile) -> None:
    """Raise if the file is in one of these formats."""
    suffix = suffix_of(file.path)
    named = next((row for row in _TABLE if suffix in row.suffixes), None)
    try:
        head = file.head.lstrip()
    except InputError:
        # A mail's parts may differ in encoding, so --encoding would be no cure.
        if named:
            raise _refusal(file, named) from None
        raise
    for row in _TABLE:
        is_confirmed = row is named and re.search(row.marker, head)
        if is_confirmed or (row.start_pattern and re.match(row.start_pattern, head)):
            raise _refusal(file, row)


def _refusal(file: InputFile, row: _UnsupportedFormat) -> NoTextError:
    return NoTextError(
        f"{file.source} is {row.label}", f"{row.remedy}, or read it raw with --input-format text"
    )
