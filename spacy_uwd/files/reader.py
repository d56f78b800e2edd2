"""Read a text file as a stream. Documents, corpora, dictionaries and rules all use this."""

from __future__ import annotations

import gzip
import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from spacy_uwd.core.errors import InputError, bad_line
from spacy_uwd.files import encodings
from spacy_uwd.files.compression import LimitedGzipReader
from spacy_uwd.files.paths import STANDARD_INPUT, missing_path_error, name_of, suffix_of
from spacy_uwd.files.signatures import PICTURE, find_signature
from spacy_uwd.text.characters import fold_all
from spacy_uwd.text.tables import bundled_table, table_items

MAX_LINE_CHARACTERS = 50_000_000
_CHUNK_BYTES = 1 << 20
_GZIP_MAGIC_BYTES = b"\x1f\x8b"
_LINE_END = re.compile(r"\r\n?")
# Byte-order marks, also those of concatenated files, and the DOS end-of-file mark.
_BOM_OR_EOF = re.compile(r"(?m)^\ufeff+|\x1a\Z")


@dataclass(frozen=True)
class Reader:
    """Reads text in any supported encoding, gzipped or not, and normalizes its line ends."""

    encoding: str | None = None
    coverage: encodings.WordCoverage | None = None
    # Called with each chunk's bytes, its text with the original line ends, and the encoding if it
    # is known yet.
    on_chunk: Callable[[bytes, str, str | None], object] | None = None

    def lines(self, path: str | Path) -> Iterator[tuple[int, str]]:
        """Return the numbered lines. Each ends with a line feed, except perhaps the last."""
        return numbered_lines(self.chunks(Path(path)), name_of(path))

    def content_lines(self, path: str | Path) -> Iterator[tuple[int, str]]:
        """Return the numbered lines, stripped, without the blank ones."""
        stripped = ((number, line.strip()) for number, line in self.lines(path))
        return ((number, line) for number, line in stripped if line)

    def chunks(self, path: Path) -> Iterator[str]:
        """Yield the text, about a megabyte at a time."""
        source, line, carried = name_of(path), 1, ""
        encoding = encodings.canonical_encoding(self.encoding) if self.encoding else None
        decoder = None
        for index, (data, last) in enumerate(byte_chunks(path)):
            if index == 0:
                encoding = encodings.encoding_from_bom(data) or encoding
                _refuse_binary(data, path, encoding)
            # Plain ASCII reads the same in every encoding, so the choice can wait.
            if encoding is None and (not data.isascii() or b"\0" in data):
                encoding = encodings.detect_encoding(data, source, line, self.coverage, last)
            if encoding and not decoder:
                decoder = encodings.decoder_for(encoding, data, self.coverage)
            try:
                text = carried + (decoder(data, last) if decoder else data.decode())
            except UnicodeError as error:
                read = data[: getattr(error, "start", 0)].decode(encoding or "ascii", "replace")
                problem = f"this is not valid {encoding}; mend it, or name the right --encoding"
                raise bad_line(source, line + read.count("\n"), problem) from None
            if "\0" in text:
                raise encodings.nul_error(text.partition("\0")[0], source, line)
            if self.on_chunk:
                self.on_chunk(data, text[len(carried) :], encoding)
            # The line feed of a CRLF may be in the next chunk.
            carried = "\r" if text.endswith("\r") and not last else ""
            text = _BOM_OR_EOF.sub("", _LINE_END.sub("\n", text.removesuffix(carried)))
            line += text.count("\n")
            yield text


def _refuse_binary(head: bytes, path: Path, encoding: str | None) -> None:
    """Raise if the first bytes are no text. With --encoding, they might decode without an error."""
    if signature := find_signature(head, suffix_of(path)):
        error = encodings.NoDocumentError if signature is PICTURE else encodings.NoTextError
        raise error(f"{name_of(path)} is {signature.label}", signature.remedy)
    if encoding and not encodings.is_wide(encoding) and b"\0" in head:
        raise encodings.nul_bytes_error(head, name_of(path), 1)


def numbered_lines(chunks: Iterable[str], source: str) -> Iterator[tuple[int, str]]:
    """Split chunks of text into lines, and yield each with its number."""
    number, pending, pending_size = 1, list[str](), 0
    for chunk in chunks:
        *ended, rest = chunk.split("\n")
        if pending_size + len(ended[0] if ended else rest) > MAX_LINE_CHARACTERS:
            problem = f"over {MAX_LINE_CHARACTERS:,} characters; break it into shorter lines"
            raise bad_line(source, number, problem)
        for line in ended:
            yield number, "".join([*pending, line, "\n"]) if pending else line + "\n"
            number, pending, pending_size = number + 1, [], 0
        pending.append(rest)
        pending_size += len(rest)
    if pending_size:
        yield number, "".join(pending)


def read_table(name: str, path: str | Path | None = None) -> list[str]:
    """Return the folded items of a bundled table, or of the user's file that replaces it."""
    if path is None:
        return fold_all(bundled_table(name))
    return fold_all(table_items(line for _, line in Reader().content_lines(path)))


def byte_chunks(path: Path) -> Iterator[tuple[bytes, bool]]:
    """Yield each chunk of bytes, and whether it is the last. A gzip file is decompressed."""
    try:
        with ExitStack() as stack:
            is_input = str(path) == STANDARD_INPUT
            raw: Any = sys.stdin.buffer if is_input else stack.enter_context(path.open("rb"))
            zipped = hasattr(raw, "peek") and raw.peek(2).startswith(_GZIP_MAGIC_BYTES)
            stream: IO[bytes] | LimitedGzipReader = (
                LimitedGzipReader(raw, name_of(path)) if zipped else raw
            )
            data = stream.read(_CHUNK_BYTES)
            while data:
                following = stream.read(_CHUNK_BYTES)
                # Encoding detection needs enough bytes after the first non-ASCII one.
                if not data.isascii() and data[: -(1 << 14)].isascii() and following:
                    data, following = data + following, stream.read(_CHUNK_BYTES)
                yield data, not following
                data = following
    except FileNotFoundError:
        raise missing_path_error(path) from None
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(f"{name_of(path)} is a damaged gzip file; get it again") from None
    except OSError as error:
        raise InputError(f"{name_of(path)}: {error.strerror}; name a readable file") from None
