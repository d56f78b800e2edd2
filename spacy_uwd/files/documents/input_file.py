"""The file that a format's reader function receives."""

from __future__ import annotations

import io
from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import IO

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.parser_errors import parser_errors
from spacy_uwd.files.paths import name_of
from spacy_uwd.files.reader import MAX_LINE_CHARACTERS, Reader, byte_chunks, numbered_lines


class InputFile:
    """One file to read, and the user's options for it.

    The file may be a pipe, so call only one of `chunks`, `lines`, `markup` and `open_binary`, and
    only once. `source` is the file's name in messages. `is_format_explicit` is true if the user
    named the format, and false if it was detected.
    """

    def __init__(
        self,
        path: Path,
        reader: Reader,
        text_field: str | None,
        is_format_explicit: bool,
        group_field: str | None = None,
    ) -> None:
        self.path = path
        self.source = name_of(path)
        self.text_field = text_field
        self.group_field = group_field
        self.is_format_explicit = is_format_explicit
        # This is a generator, so nothing is opened or decoded yet.
        self._chunks = reader.chunks(path)

    @cached_property
    def head(self) -> str:
        """The first chunk of the text. `chunks`, `lines` and `markup` still include it."""
        return next(self._chunks, "")

    def chunks(self) -> Iterator[str]:
        """Return the decoded text in chunks."""
        return chain([self.head], self._chunks)

    def lines(self) -> Iterator[tuple[int, str]]:
        """Return the decoded lines, each with its number."""
        return numbered_lines(self.chunks(), self.source)

    def markup(self) -> str:
        """Return the whole text, for a markup parser that cannot read a stream."""
        chunks, size = [], 0
        for chunk in self.chunks():
            chunks.append(chunk)
            size += len(chunk)
            if size > MAX_LINE_CHARACTERS:
                raise InputError(
                    f"{self.source} has over {MAX_LINE_CHARACTERS:,} characters, "
                    "the limit for markup; split it, or read it raw with --input-format text"
                )
        return "".join(chunks)

    def open_binary(self, format_label: str) -> IO[bytes]:
        """Open the bytes as a seekable stream. `format_label` names the format in errors."""
        if self.path.is_file() and self.path.suffix.lower() != ".gz":
            with parser_errors(self.path, format_label):
                return self.path.open("rb")
        # A pipe or a gzip stream cannot seek, so it is read into memory.
        return io.BytesIO(b"".join(data for data, _ in byte_chunks(self.path)))
