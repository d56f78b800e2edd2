"""What the binary formats share: the limit on unpacking, and their libraries' errors."""

from __future__ import annotations

import copy
import gzip
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TypeVar, cast

from spacy_uwd.core.errors import InputError

# Prose packs to a third of its size, and office XML to a twentieth.
MAX_RATIO = 100
ALWAYS_UNPACKED_BYTES = 32_000_000
MAX_ARCHIVE_BYTES = 2_000_000_000
_OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"
_Item = TypeVar("_Item")


def unpacking_limit(packed: int) -> int:
    return max(ALWAYS_UNPACKED_BYTES, MAX_RATIO * packed)


def unpacks_too_far(source: str | Path, limit: int) -> InputError:
    return InputError(
        f"{source} unpacks to over {limit // 1_000_000:,} MB, the limit for a file of its size; "
        "if you trust it, save its text as a plain file"
    )


class Gunzipped:
    """A gzip stream, refused once it has unpacked to too much for what was read of it."""

    def __init__(self, file: IO[bytes], source: str) -> None:
        if file.seekable():
            # Refuse before the first megabytes are analysed, which would take far longer.
            start = file.tell()
            self._open(file, source)
            while self._unpacked <= ALWAYS_UNPACKED_BYTES and self.read(1 << 20):
                pass
            file.seek(start)
        self._open(file, source)

    def _open(self, file: IO[bytes], source: str) -> None:
        self._packed, self._source, self._unpacked = _Counted(file), source, 0
        self._stream = gzip.GzipFile(fileobj=cast("IO[bytes]", self._packed), mode="rb")

    def read(self, size: int) -> bytes:
        data = self._stream.read(size)
        self._unpacked += len(data)
        if self._unpacked > (limit := unpacking_limit(self._packed.count)):
            raise unpacks_too_far(self._source, limit)
        return data


class _Counted:
    def __init__(self, file: IO[bytes]) -> None:
        self.count = 0
        self._file = file

    def read(self, size: int) -> bytes:
        data = self._file.read(size)
        self.count += len(data)
        return data


@contextmanager
def parsing(source: str | Path, kind: str) -> Iterator[None]:
    """A library may fail on a damaged file in any way, and warns of parts that we never read."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except ImportError:
        raise InputError(
            f"{source}: reading {kind} files needs an extra; pip install 'spacy_uwd[documents]'"
        ) from None
    except Exception as error:
        if isinstance(error, OSError) and error.filename:
            raise InputError(f"{source}: {error.strerror}; name a readable file") from None
        raise InputError(f"{source} is a damaged {kind} file; save it again") from error


def parsed(items: Iterable[_Item], source: str | Path, kind: str) -> Iterator[_Item]:
    """Guard each step of a lazy parser, and not what the caller does between them."""
    rest = iter(items)
    while True:
        with parsing(source, kind):
            try:
                item = next(rest)
            except StopIteration:
                return
        yield item


def open_archive(file: IO[bytes], source: str | Path) -> zipfile.ZipFile:
    """A zip file whose members are within the limit. Call it while `parsing`."""
    if file.read(len(_OLD_OFFICE_MARK)) == _OLD_OFFICE_MARK:
        raise InputError(
            f"{source} has a password or an old Office format; save it anew without a password"
        )
    limit = min(unpacking_limit(file.seek(0, 2)), MAX_ARCHIVE_BYTES)
    archive = zipfile.ZipFile(file)
    if sum(member.file_size for member in archive.infolist()) > limit:
        raise unpacks_too_far(source, limit)
    for member in archive.infolist():
        _require_stated_size(archive, member)
    return archive


def _require_stated_size(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> None:
    """`ZipFile.read` unpacks all there is before it cuts that to the stated size."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile("no document is packed in this way")
    longer = copy.copy(member)
    longer.file_size += 1
    with archive.open(longer) as stream:
        if sum(map(len, iter(lambda: stream.read(1 << 20), b""))) != member.file_size:
            raise zipfile.BadZipFile("a member's size is misstated")
