"""Recognise binary files that we cannot read by their first bytes, and say what to do instead."""

from __future__ import annotations

import re
from typing import NamedTuple


class Signature(NamedTuple):
    """One kind of binary file."""

    # A regular expression for the first bytes.
    pattern: bytes
    label: str
    remedy: str
    # Several formats share a container, so the file's ending must tell them apart.
    suffixes: tuple[str, ...] = ()


_ZIP = rb"PK(?:\x03\x04|\x05\x06)"
_OLD_OFFICE = rb"\xd0\xcf\x11\xe0"
_OPEN_DOCUMENT = _ZIP + rb".{26}mimetypeapplication/vnd\.oasis\.opendocument\."
_UNPACK = "unpack it, and name the folder"
_AS_WORD = "save it as .docx or plain text"
_AS_TABLE = "save it as .xlsx or .csv"
_AS_PDF = "export it as PDF"

PICTURE = Signature(
    rb"\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|II\*\x00|MM\x00\*",
    "a picture",
    "run OCR on it first",
)
# The first row that matches wins.
_TABLE = (
    PICTURE,
    Signature(_ZIP, "a PowerPoint file", _AS_PDF, (".pptx", ".pptm", ".ppsx")),
    Signature(_ZIP, "an OpenDocument text", _AS_WORD, (".odt",)),
    Signature(_ZIP, "an OpenDocument spreadsheet", _AS_TABLE, (".ods",)),
    Signature(_ZIP, "an OpenDocument presentation", _AS_PDF, (".odp",)),
    Signature(_ZIP, "a Pages file", _AS_WORD, (".pages",)),
    Signature(_ZIP, "a binary spreadsheet", _AS_TABLE, (".numbers", ".xlsb")),
    Signature(_ZIP, "a zip archive", _UNPACK, (".zip",)),
    Signature(_ZIP, "not plain text", "save it as plain text", (".docx", ".xlsx", ".epub")),
    Signature(_OPEN_DOCUMENT, "an OpenDocument file", "save it as .docx, .xlsx or PDF"),
    Signature(
        _ZIP,
        "a zip archive",
        "unpack it, or name its format with --input-format if it is docx, xlsx or epub",
    ),
    Signature(_OLD_OFFICE, "an old Excel file", _AS_TABLE, (".xls", ".et")),
    Signature(_OLD_OFFICE, "an old Word file", _AS_WORD, (".doc", ".wps")),
    Signature(_OLD_OFFICE, "an old PowerPoint file", _AS_PDF, (".ppt", ".dps")),
    Signature(_OLD_OFFICE, "an Outlook message", "save it as plain text", (".msg",)),
    Signature(_OLD_OFFICE, "an old Office file", "save it as .docx, .xlsx or PDF"),
    Signature(rb".{257}ustar(?:  )?\x00", "a tar archive", _UNPACK),
    Signature(rb"7z\xbc\xaf\x27\x1c", "a 7z archive", _UNPACK),
    Signature(rb"Rar!\x1a\x07", "a RAR archive", _UNPACK),
    Signature(rb"BZh[1-9]1AY&SY", "a bzip2 file", "unpack it first"),
    Signature(rb"\xfd7zXZ\x00", "an xz file", "unpack it first"),
    Signature(rb"\x28\xb5\x2f\xfd", "a Zstandard file", "unpack it first"),
    Signature(rb"PAR1\x15", "a Parquet file", "export it as CSV or JSON Lines"),
    Signature(rb"ARROW1\x00", "an Arrow file", "export it as CSV or JSON Lines"),
    Signature(rb"SQLite format 3\x00", "an SQLite database", "export its table as CSV"),
    Signature(rb".{60}BOOKMOBI", "a Kindle book", "convert it to EPUB"),
)


def find_signature(head: bytes, suffix: str) -> Signature | None:
    """Return the kind of binary file that starts with these bytes, or None if there is none."""
    rows = (row for row in _TABLE if not row.suffixes or suffix in row.suffixes)
    return next((row for row in rows if re.match(row.pattern, head, re.DOTALL)), None)
