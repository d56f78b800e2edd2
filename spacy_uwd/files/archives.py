"""Open zip archives, such as Word, Excel and EPUB files, within the decompression limit."""

from __future__ import annotations

import copy
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.compression import decompression_limit, decompression_limit_error

MAX_ARCHIVE_BYTES = 2_000_000_000
_OLD_OFFICE_MAGIC_BYTES = b"\xd0\xcf\x11\xe0"


def open_archive(file: IO[bytes], source: str | Path) -> zipfile.ZipFile:
    """Open a zip file and check the sizes of its members. Call it inside `parser_errors`."""
    if file.read(len(_OLD_OFFICE_MAGIC_BYTES)) == _OLD_OFFICE_MAGIC_BYTES:
        raise InputError(
            f"{source} has a password or an old Office format; save it anew without a password"
        )
    limit = archive_limit(file)
    archive = zipfile.ZipFile(file)
    if unpacked_size(archive) > limit:
        raise decompression_limit_error(source, limit)
    for member in archive.infolist():
        _require_stated_size(archive, member)
    return archive


def archive_limit(file: IO[bytes]) -> int:
    """Return how many bytes the archive may unpack to, and rewind it."""
    size = file.seek(0, 2)
    file.seek(0)
    return min(decompression_limit(size), MAX_ARCHIVE_BYTES)


def unpacked_size(archive: zipfile.ZipFile) -> int:
    return sum(member.file_size for member in archive.infolist())


def member_blocks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """Yield an XML member about a megabyte at a time, cut before a tag where there is one."""
    rest = b""
    with archive.open(name) as member:
        while data := member.read(1 << 20):
            head, bracket, tail = data.rpartition(b"<")
            yield rest + (head if bracket else tail)
            rest = bracket + tail if bracket else b""
    yield rest


def _require_stated_size(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> None:
    """Raise if a member's real size differs from the size that the archive states.

    `ZipFile.read` decompresses all the data before it truncates it, so a false size could fill the
    memory.
    """
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile("no document is packed in this way")
    longer = copy.copy(member)
    longer.file_size += 1
    with archive.open(longer) as stream:
        if sum(map(len, iter(lambda: stream.read(1 << 20), b""))) != member.file_size:
            raise zipfile.BadZipFile("a member's size is misstated")
