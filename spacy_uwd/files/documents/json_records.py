"""The records of JSON and JSON Lines files, and their texts."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from spacy_uwd.core.errors import InputError, bad_line
from spacy_uwd.files.documents.fields import (
    SAMPLED_RECORDS,
    OnGuess,
    find_field,
    no_field,
    prose_field,
)
from spacy_uwd.files.reader import MAX_LINE_CHARACTERS

MAX_DEPTH = 100
Records = Iterator[tuple[int, Any]]
_DECODER = json.JSONDecoder(strict=False)
_FILLED = re.compile(r"\S")
# A value or an error this near the end of what was read may come from the cut.
_MARGIN = 32


def line_records(lines: Iterable[tuple[int, str]], source: str) -> Records:
    for number, line in lines:
        if line.strip():
            try:
                record = _DECODER.decode(line.strip())
            except (ValueError, RecursionError) as error:
                raise _refusal(error, source, number, "write one whole object a line") from None
            may_be_deep = line.count("[") + line.count("{") > MAX_DEPTH
            yield number, _shallow(record, source, number) if may_be_deep else record


def stream_records(chunks: Iterator[str], source: str) -> Records:
    """The items of an array, or objects that follow one another, however the lines break."""
    stream = _Stream(chunks, source)
    while stream.peek():
        if not stream.skip("["):
            yield stream.value()
            continue
        while not stream.skip("]"):
            yield stream.value()
            if not stream.skip(",") and stream.peek() != "]":
                raise bad_line(source, stream.line, "this is not JSON; add the missing , or ]")


class _Stream:
    """Holds little more than one record."""

    def __init__(self, chunks: Iterator[str], source: str) -> None:
        self.line = 1
        self._chunks, self._source = chunks, source
        self._text, self._at = "", 0

    def peek(self) -> str:
        """The next character that is no space, or nothing at the end."""
        while not (found := _FILLED.search(self._text, self._at)):
            self._move_to(len(self._text))
            if not self._read_more():
                return ""
        self._move_to(found.start())
        return found[0]

    def skip(self, mark: str) -> bool:
        is_next = self.peek() == mark
        self._at += is_next
        return is_next

    def value(self) -> tuple[int, Any]:
        self.peek()
        line = self.line
        while True:
            try:
                record, end = _DECODER.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                is_cut = error.pos > len(self._text) - _MARGIN or "Unterminated" in error.msg
                if not (is_cut and self._read_more()):
                    self._move_to(error.pos)
                    raise _refusal(error, self._source, self.line, "mend it") from None
            except (ValueError, RecursionError) as error:
                raise _refusal(error, self._source, line, "mend it") from None
            else:
                if end <= len(self._text) - _MARGIN or not self._read_more():
                    self._move_to(end)
                    return line, _shallow(record, self._source, line)

    def _move_to(self, at: int) -> None:
        self.line += self._text.count("\n", self._at, at)
        self._at = at

    def _read_more(self) -> bool:
        """At least as much again, so that a long record is parsed only a few times."""
        held, added, parts = len(self._text) - self._at, 0, []
        if held > MAX_LINE_CHARACTERS:
            problem = f"a record has over {MAX_LINE_CHARACTERS:,} characters; write JSON Lines"
            raise bad_line(self._source, self.line, problem)
        for chunk in self._chunks:
            parts.append(chunk)
            added += len(chunk)
            if added > min(3 * held, MAX_LINE_CHARACTERS - held):
                break
        if added:
            self._text, self._at = "".join([self._text[self._at :], *parts]), 0
        return bool(added)


def _refusal(error: Exception, source: str, number: int, cure: str) -> InputError:
    if isinstance(error, RecursionError):
        return _too_deep(source, number)
    cause = getattr(error, "msg", "a number is too long")
    return bad_line(source, number, f"this is not JSON ({cause}); {cure}")


def _too_deep(source: str, number: int) -> InputError:
    return bad_line(source, number, f"JSON is nested over {MAX_DEPTH} deep; write flat records")


def _shallow(record: Any, source: str, number: int) -> Any:
    level = [record]
    for _ in range(MAX_DEPTH + 1):
        nested = [v.values() if type(v) is dict else v for v in level if type(v) in (dict, list)]
        if not nested:
            return record
        level = list(chain.from_iterable(nested))
    raise _too_deep(source, number)


def record_texts(
    records: Records, source: str, field: str | None, on_guess: OnGuess
) -> Iterator[tuple[int, str]]:
    guessed = None
    while item := next(records, None):
        number, record = item
        values = _own_text(record, field)
        if values is None:
            if not (field or guessed):
                ahead = list(islice(records, SAMPLED_RECORDS))
                guessed = _guess_field([record, *(later for _, later in ahead)])
                records = chain(ahead, records)
                if guessed:
                    on_guess(guessed)
            values = _nested_texts(record, field or guessed)
        if not values and record:
            names = list(dict.fromkeys(path[-1] for path, _ in _leaves(record)))
            raise bad_line(source, number, no_field(names, field or guessed))
        for value in values:
            try:
                yield number, "" if value is None else str(value).encode().decode()
            except UnicodeError:
                problem = "a \\u escape is half a character; remove it"
                raise bad_line(source, number, problem) from None


def _own_text(record: Any, field: str | None) -> list[Any] | None:
    """The record itself, or a field at its top."""
    if isinstance(record, dict) and (at := find_field(list(record), field)) is not None:
        record = list(record.values())[at]
    return None if isinstance(record, dict | list) else [record]


def _nested_texts(record: Any, field: str | None) -> list[Any]:
    """A field is named by the end of its path: `content`, or `replies.content`."""
    ending = f".{field}".casefold()
    named = ((".".join(("", *path)).casefold(), value) for path, value in _leaves(record))
    return [value for name, value in named if field and name.endswith(ending)]


def _guess_field(records: list[Any]) -> str | None:
    columns: dict[str, list[str]] = {}
    for path, value in chain.from_iterable(map(_leaves, records)):
        if path and isinstance(value, str):
            columns.setdefault(path[-1], []).append(value)
    usual = find_field(list(columns), None)
    return prose_field(columns) or (None if usual is None else list(columns)[usual])


def _leaves(value: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    """A list's items share its path, except that a record which is a list has numbered fields."""
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _leaves(inner, (*path, name))
    elif isinstance(value, list):
        for place, inner in enumerate(value or [None], 1):
            yield from _leaves(inner, path or (str(place),))
    else:
        yield path, value
