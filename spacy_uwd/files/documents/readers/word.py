"""Read Word documents, and the files that they import as an `altChunk`."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO
from urllib.parse import unquote

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.archives import archive_limit, member_blocks, open_archive, unpacked_size
from spacy_uwd.files.compression import decompression_limit_error
from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.masks import MaskedText
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.documents.readers.webpages import body_text, decode_part
from spacy_uwd.files.documents.readers.word_paragraphs import (
    AltChunk,
    ParagraphCollector,
    hidden_styles,
)
from spacy_uwd.files.encodings import canonical_encoding
from spacy_uwd.files.parser_errors import with_parser_errors

_NOTE_FILES = ("word/footnotes.xml", "word/endnotes.xml")
_MAX_NESTING = 10
_MIME_HEADER = re.compile(rb"(?i)\s*(?:[\w-]+:.*\n(?:[ \t].*\n)*){0,20}?(?:mime-v|content-type:)")
_HTML_START = re.compile(r"(?i)\s*<(?:!doctype html|html|head|body|p|div)\b")


def read_docx(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    with file.open_binary("Word") as stream:
        reader = _WordReader(file.source, archive_limit(stream), builder.notify)
        texts = with_parser_errors(reader.texts(stream), file.source, "Word")
        yield from builder.from_text(map(MaskedText, texts), file.source, lines_are_paragraphs=True)


class _WordReader:
    """Reads one file. All that it imports counts towards one decompression limit."""

    def __init__(self, source: str, limit: int, notify: Callable[[str], object]) -> None:
        self._source, self._limit, self._notify = source, limit, notify
        self._unpacked = 0

    def texts(self, file: IO[bytes], depth: int = 0) -> Iterator[str]:
        """Yield one paragraph per line: the body with its tables and text boxes, then the notes."""
        from defusedxml.ElementTree import XMLParser, fromstring

        archive = open_archive(file, self._source)
        self._count(unpacked_size(archive))
        (body,) = _related_parts(archive, "", "officeDocument").values()
        styles = next(iter(_related_parts(archive, body, "styles").values()), None)
        hidden = hidden_styles(fromstring(archive.read(styles))) if styles else set()
        for name in (body, *(name for name in _NOTE_FILES if name in archive.namelist())):
            chunks, seen = _related_parts(archive, name, "aFChunk"), set[str]()
            paragraphs = ParagraphCollector(hidden)
            parser = XMLParser(target=paragraphs)
            for block in member_blocks(archive, name):
                parser.feed(block)
                lines = []
                for item in paragraphs.take():
                    if not isinstance(item, AltChunk):
                        lines.append(item)
                    elif (chunk := chunks.get(item.id)) is None:
                        self._skip(item.id, "is missing", "get the file again")
                    else:
                        self._count(archive.getinfo(chunk).file_size if chunk in seen else 0)
                        seen.add(chunk)
                        lines.extend(self._chunk_texts(chunk, archive.read(chunk), depth))
                yield "".join(lines)
            parser.close()
            yield "".join(item for item in paragraphs.take() if isinstance(item, str))

    def _chunk_texts(self, name: str, data: bytes, depth: int) -> Iterator[str]:
        if data.startswith(b"PK\3\4") and depth < _MAX_NESTING:
            yield from self.texts(io.BytesIO(data), depth + 1)
        elif (text := _imported_text(name, data)) is not None:
            yield text
        else:
            self._skip(name, "cannot be read", "open the file in Word and save it again")

    def _skip(self, name: str, problem: str, cure: str) -> None:
        self._notify(f"{self._source}: the imported part {name} {problem}, and was skipped; {cure}")

    def _count(self, size: int) -> None:
        self._unpacked += size
        if self._unpacked > self._limit:
            raise decompression_limit_error(self._source, self._limit)


def _related_parts(archive: zipfile.ZipFile, part: str, kind: str) -> dict[str, str]:
    """Return the names of the parts of this kind that a part refers to, by relationship ID."""
    from defusedxml.ElementTree import fromstring

    folder, name = posixpath.split(part)
    links, names = posixpath.join(folder, "_rels", f"{name}.rels"), set(archive.namelist())
    return {
        link.get("Id"): path
        for link in (fromstring(archive.read(links)) if links in names else ())
        if link.get("Type", "").lower().endswith(f"/{kind.lower()}")
        for target in (link.get("Target"), unquote(link.get("Target")))
        if (path := posixpath.normpath(posixpath.join("/", folder, target)).lstrip("/")) in names
    }


def _imported_text(name: str, data: bytes) -> str | None:
    """Return the lines of a web page, a web archive or plain text, and None for anything else."""
    suffix = posixpath.splitext(name)[1].lower()
    with suppress(InputError, UnicodeError):
        if suffix != ".txt" and _MIME_HEADER.match(data):
            return _web_archive_text(name, data)
        text = decode_part(data, name)
        if "htm" in suffix or (suffix != ".txt" and _HTML_START.match(text)):
            return body_text(text, is_xhtml=suffix == ".xhtml")
        if suffix == ".txt":
            return "".join(f"{line}\n" for line in text.splitlines() if line.strip())
    return None


def _web_archive_text(name: str, data: bytes) -> str | None:
    from email import message_from_bytes

    for part in message_from_bytes(data.lstrip()).walk():
        content = part.get_payload(decode=True)
        if part.get_content_type() == "text/html" and isinstance(content, bytes):
            page = None
            if charset := part.get_content_charset():
                with suppress(InputError, UnicodeError):
                    page = content.decode(canonical_encoding(charset)).lstrip("\ufeff")
            return body_text(page or decode_part(content, name), is_xhtml=False)
    return None
