"""Read the chapters of EPUB books."""

from __future__ import annotations

import posixpath
from collections.abc import Iterator
from typing import IO
from urllib.parse import unquote

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.archives import open_archive
from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.masks import MaskedText
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.documents.readers.webpages import body_text, decode_part
from spacy_uwd.files.parser_errors import with_parser_errors

_ENCRYPTION_FILE = "META-INF/encryption.xml"


def read_epub(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    with file.open_binary("EPUB") as stream:
        texts = with_parser_errors(_extract_text(stream, file.source), file.source, "EPUB")
        yield from builder.from_text(map(MaskedText, texts), file.source, lines_are_paragraphs=True)


def _extract_text(file: IO[bytes], source: str) -> Iterator[str]:
    """Yield the chapters in reading order, with one paragraph per line."""
    from defusedxml.ElementTree import fromstring

    archive = open_archive(file, source)
    container = fromstring(archive.read("META-INF/container.xml"))
    package_name = container.find(".//{*}rootfile").get("full-path")
    package, folder = fromstring(archive.read(package_name)), posixpath.dirname(package_name)
    pages = {
        item.get("id"): posixpath.normpath(posixpath.join(folder, unquote(item.get("href"))))
        for item in package.iterfind(".//{*}item")
        if "html" in item.get("media-type", "") and "nav" not in item.get("properties", "").split()
    }
    spine = (pages.get(item.get("idref")) for item in package.iterfind(".//{*}itemref"))
    chapters = dict.fromkeys(name for name in spine if name)
    if _ENCRYPTION_FILE in archive.namelist():
        encrypted = fromstring(archive.read(_ENCRYPTION_FILE)).iterfind(".//{*}CipherReference")
        if any(unquote(item.get("URI", "")) in chapters for item in encrypted):
            raise InputError(f"{source} is copy-protected; get a copy without DRM")
    for name in chapters:
        yield body_text(decode_part(archive.read(name), f"{source} ({name})"), is_xhtml=True)
