"""Parse JSON and JSON Lines as a stream of records, each with its line number."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from spacy_uwd.core.errors import InputError, bad_line
from spacy_uwd.files.reader import MAX_LINE_CHARACTERS

MAX_DEPTH = 100
Records = Iterator[tuple[int, Any]]
_DECODER = json.JSONDecoder(strict=False)
_NON_SPACE = re.compile(r"\S")
# A value or an error this close to the end of the buffer may be caused by a truncated record.
_TRUNCATION_MARGIN = 32


def parse_json_lines(lines: Iterable[tuple[int, str]], source: str) -> Records:
    for number, line in lines:
        if line.strip():
            try:
                record = _DECODER.decode(line.strip())
            except (ValueError, RecursionError) as error:
                raise _syntax_error(
                    error, source, number, "write one whole object a line"
                ) from None
            may_be_deep = line.count("[") + line.count("{") > MAX_DEPTH
            yield number, _check_depth(record, source, number) if may_be_deep else record


def parse_json(chunks: Iterator[str], source: str) -> Records:
    """Yield the items of an array, or a sequence of objects. Line breaks may be anywhere."""
    stream = _JsonStream(chunks, source)
    while stream.peek():
        if not stream.skip("["):
            yield stream.value()
            continue
        while not stream.skip("]"):
            yield stream.value()
            if not stream.skip(",") and stream.peek() != "]":
                raise bad_line(source, stream.line, "this is not JSON; add the missing , or ]")


class _JsonStream:
    """Parses JSON values one by one, and keeps little more than one record in memory."""

    def __init__(self, chunks: Iterator[str], source: str) -> None:
        self.line = 1
        self._chunks, self._source = chunks, source
        self._text, self._at = "", 0

    def peek(self) -> str:
        """Skip white space and return the next character, or an empty string at the end."""
        while not (found := _NON_SPACE.search(self._text, self._at)):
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
                is_truncated = (
                    error.pos > len(self._text) - _TRUNCATION_MARGIN or "Unterminated" in error.msg
                )
                if not (is_truncated and self._read_more()):
                    self._move_to(error.pos)
                    raise _syntax_error(error, self._source, self.line, "mend it") from None
            except (ValueError, RecursionError) as error:
                raise _syntax_error(error, self._source, line, "mend it") from None
            else:
                if end <= len(self._text) - _TRUNCATION_MARGIN or not self._read_more():
                    self._move_to(end)
                    return line, _check_depth(record, self._source, line)

    def _move_to(self, at: int) -> None:
        self.line += self._text.count("\n", self._at, at)
        self._at = at

    def _read_more(self) -> bool:
        """Extend the buffer, and return whether there was more text.

        The buffer grows by a multiple of its size, so a long record is parsed only a few times.
        """
        buffered, added, parts = len(self._text) - self._at, 0, []
        if buffered > MAX_LINE_CHARACTERS:
            problem = f"a record has over {MAX_LINE_CHARACTERS:,} characters; write JSON Lines"
            raise bad_line(self._source, self.line, problem)
        for chunk in self._chunks:
            parts.append(chunk)
            added += len(chunk)
            if added > min(3 * buffered, MAX_LINE_CHARACTERS - buffered):
                break
        if added:
            self._text, self._at = "".join([self._text[self._at :], *parts]), 0
        return bool(added)


def _syntax_error(error: Exception, source: str, number: int, remedy: str) -> InputError:
    if isinstance(error, RecursionError):
        return _depth_error(source, number)
    cause = getattr(error, "msg", "a number is too long")
    return bad_line(source, number, f"this is not JSON ({cause}); {remedy}")


def _depth_error(source: str, number: int) -> InputError:
    return bad_line(source, number, f"JSON is nested over {MAX_DEPTH} deep; write flat records")


def _check_depth(record: Any, source: str, number: int) -> Any:
    """Return the record, or raise if it is nested too deeply."""
    level = [record]
    for _ in range(MAX_DEPTH + 1):
        nested = [v.values() if type(v) is dict else v for v in level if type(v) in (dict, list)]
        if not nested:
            return record
        level = list(chain.from_iterable(nested))
    raise _depth_error(source, number)
