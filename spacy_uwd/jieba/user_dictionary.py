"""Reading a user's dictionary exactly as jieba does, also from an open file."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import IO, Any

from spacy_uwd.core.errors import InputError, bad_line
from spacy_uwd.files.reader import Reader
from spacy_uwd.text.words import check_word

Source = str | os.PathLike[str] | IO[Any]
# A tag with capitals needs a count before it, or it would take the end of Nova Pad.
_LINE = re.compile(
    r"(?P<word>.+?)"
    r"(?:[ \t]+(?P<count>[0-9]+)(?:[ \t]+(?P<tag>[A-Za-z]\w*))?|[ \t]+(?P<only_tag>[a-z]+))?"
)


def read_entries(source: Source, reader: Reader) -> Iterator[tuple[str, int | None, str | None]]:
    """Yield each line's word, count and tag."""
    if isinstance(source, str | os.PathLike):
        name, lines = os.fspath(source), reader.content_lines(os.fspath(source))
    elif hasattr(source, "read"):
        name = str(getattr(source, "name", "the open file"))
        lines = _open_lines(source, name)
    else:
        raise InputError(f"a dictionary cannot be {source!r}; give a path or an open file")
    for number, line in lines:
        match = _LINE.fullmatch(line)
        try:
            word = check_word(match["word"] if match else line)
        except InputError as error:
            raise bad_line(name, number, str(error)) from None
        assert match is not None
        yield (
            word,
            int(match["count"][:19]) if match["count"] else None,
            match["tag"] or match["only_tag"],
        )


def _open_lines(file: IO[Any], name: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(file, 1):
        try:
            text = line.decode() if isinstance(line, bytes) else line
        except UnicodeError:
            raise bad_line(name, number, "this is not UTF-8; pass the file's path") from None
        if text := text.lstrip("\ufeff").strip():
            yield number, text
