"""Read a user's proofreading rules: corrections, and strings that are never typos."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from spacy_uwd.core.errors import InputError, bad_line, excerpt
from spacy_uwd.files.dictionaries.checks import Notices
from spacy_uwd.files.paths import name_of
from spacy_uwd.files.reader import Reader
from spacy_uwd.text.words import check_word

# Two cells of a CSV row, and perhaps a count.
_CELLS = re.compile(
    r'"?([^\s",;，]+)"?\s*[,;，]\s*"?([^\s",;，]+)"?(?:\s*[,;，]\s*"?[\d.]+"?)?[,;]*'
)
_COUNT = re.compile(r"\d+(?:\.\d+)?")
# The space keeps C# whole.
_COMMENT = re.compile(r"\s+#.*")


def read_pairs(
    path: Path, reader: Reader, check: Callable[[str, str], tuple[str, str]]
) -> dict[str, str]:
    """Read lines of the form `wrong right`. `check` normalizes a pair, or raises.

    Confusion lists hold pairs that we cannot use, so such a line is skipped with a warning. A file
    without one usable pair is an error.
    """
    pairs: dict[str, str] = {}
    faults: list[tuple[str, int, str]] = []
    for number, line in _entries(path, reader):
        kind = "layout"
        try:
            fields = _two_fields(line)
            kind = "pair"
            wrong, right = check(*fields)
            kind = "conflict"
            if pairs.setdefault(wrong, right) != right:
                raise InputError(
                    f"{excerpt(wrong)} is already corrected to {excerpt(pairs[wrong])}; "
                    "keep one of the two lines"
                )
        except InputError as error:
            faults.append((kind, number, str(error)))
    if faults and not pairs:
        raise bad_line(name_of(path), *faults[0][1:])
    notices = Notices(name_of(path))
    for kind, number, problem in faults:
        notices.add(kind, number, f"the line is left out: {problem}")
    notices.warn()
    return pairs


def _two_fields(line: str) -> tuple[str, str]:
    line = _COMMENT.sub("", line)
    cells = _CELLS.fullmatch(line)
    fields = cells.groups() if cells else line.split()
    if len(fields) != 2 and not (len(fields) == 3 and _COUNT.fullmatch(fields[2])):
        raise InputError(
            f"{excerpt(line)} is no pair; write the wrong string, a space and the right one"
        )
    return fields[0], fields[1]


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
