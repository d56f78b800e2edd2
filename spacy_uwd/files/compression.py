"""Limit how far a compressed file may expand, and read gzip streams within that limit."""

from __future__ import annotations

import gzip
from pathlib import Path
from typing import IO, cast

from spacy_uwd.core.errors import InputError

# Prose packs to a third of its size, and office XML to a twentieth.
MAX_RATIO = 100
ALWAYS_UNPACKED_BYTES = 32_000_000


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
