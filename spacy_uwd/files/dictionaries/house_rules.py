"""Read a user's proofreading rules: corrections, and strings that are never typos."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from spacy_uwd.core.errors import InputError, bad_line, excerpt
from spacy_uwd.files.paths import name_of
from spacy_uwd.files.reader import Reader
from spacy_uwd.text.words import check_word

# Two cells of a CSV row.
_CELLS = re.compile(r'"?([^\s",;，]+)"?\s*[,;，]\s*"?([^\s",;，]+)"?[,;]*')


def read_pairs(
    path: Path, reader: Reader, check: Callable[[str, str], tuple[str, str]]
) -> dict[str, str]:
    """Read lines of the form `wrong right`. `check` normalizes a pair, or raises."""
    pairs: dict[str, str] = {}
    for number, line in _entries(path, reader):
        with _errors_at_line(path, number):
            cells = _CELLS.fullmatch(line)
            fields = cells.groups() if cells else line.split()
            if len(fields) != 2:
                raise InputError(
                    f"{excerpt(line)} is no pair; write the wrong string, a space and the right one"
                )
            wrong, right = check(*fields)
            if pairs.setdefault(wrong, right) != right:
                raise InputError(
                    f"{excerpt(wrong)} is already corrected to {excerpt(pairs[wrong])}; "
                    "keep one of the two lines"
                )
    return pairs


def read_ignored(path: Path, reader: Reader) -> list[str]:
    strings = []
    for number, line in _entries(path, reader):
        with _errors_at_line(path, number):
            strings.append(check_word(line))
    return strings


def _entries(path: Path, reader: Reader) -> Iterator[tuple[int, str]]:
    return (entry for entry in reader.content_lines(path) if not entry[1].startswith("#"))


@contextmanager
def _errors_at_line(path: Path, number: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise bad_line(name_of(path), number, str(error)) from None
