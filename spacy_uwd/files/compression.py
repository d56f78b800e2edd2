"""Limit how far a compressed file may expand, and read gzip streams within that limit."""

from __future__ import annotations

import gzip
from pathlib import Path
from typing import IO, cast

from spacy_uwd.core.errors import InputError

# Prose compresses to about a third of its size, and Office XML to a twentieth.
MAX_COMPRESSION_RATIO = 100
# Any file may expand to this size, however small it is.
MIN_LIMIT_BYTES = 32_000_000


def decompression_limit(compressed_size: int) -> int:
    """Return how many bytes a compressed file of this size may expand to."""
    return max(MIN_LIMIT_BYTES, MAX_COMPRESSION_RATIO * compressed_size)


def decompression_limit_error(source: str | Path, limit: int) -> InputError:
    return InputError(
        f"{source} unpacks to over {limit // 1_000_000:,} MB, the limit for a file of its size; "
        "if you trust it, save its text as a plain file"
    )


class LimitedGzipReader:
    """Reads a gzip stream, and raises if it expands too much for the bytes read so far."""

    def __init__(self, file: IO[bytes], source: str) -> None:
        if file.seekable():
            # Check the start of the file first, since analysing it would take far longer.
            start = file.tell()
            self._open(file, source)
            while self._unpacked <= MIN_LIMIT_BYTES and self.read(1 << 20):
                pass
            file.seek(start)
        self._open(file, source)

    def _open(self, file: IO[bytes], source: str) -> None:
        self._packed, self._source, self._unpacked = _CountingReader(file), source, 0
        self._stream = gzip.GzipFile(fileobj=cast("IO[bytes]", self._packed), mode="rb")

    def read(self, size: int) -> bytes:
        data = self._stream.read(size)
        self._unpacked += len(data)
        if self._unpacked > (limit := decompression_limit(self._packed.count)):
            raise decompression_limit_error(self._source, limit)
        return data


class _CountingReader:
    def __init__(self, file: IO[bytes]) -> None:
        self.count = 0
        self._file = file

    def read(self, size: int) -> bytes:
        data = self._file.read(size)
        self.count += len(data)
        return data
