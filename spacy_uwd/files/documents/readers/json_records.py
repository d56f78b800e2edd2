"""Read the texts in the records of JSON and JSON Lines files."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from typing import Any

from spacy_uwd.core.errors import bad_line
from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.documents.readers.json_parser import Records, parse_json, parse_json_lines
from spacy_uwd.files.documents.readers.text_fields import (
    SAMPLED_RECORDS,
    OnGuess,
    find_field,
    guess_text_field,
    missing_field_message,
)

_MULTILINE_JSON = re.compile(r"\s*(?:\[\s*\{|[\[{] *\n)")


def read_json(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    return _read_records(parse_json(file.chunks(), file.source), file, builder)


def read_json_lines(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    # A file named .jsonl may really hold an array or indented JSON.
    if not file.is_format_explicit and _MULTILINE_JSON.match(file.head):
        return read_json(file, builder)
    return _read_records(parse_json_lines(file.lines(), file.source), file, builder)


def _read_records(records: Records, file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    on_guess = partial(builder.report_guessed_field, file.source)
    texts = _record_texts(records, file.source, file.text_field, on_guess)
    return builder.from_records(texts, file.source)


def _record_texts(
    records: Records, source: str, field: str | None, on_guess: OnGuess
) -> Iterator[tuple[int, str]]:
    guessed = None
    while item := next(records, None):
        number, record = item
        values = _top_level_text(record, field)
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
            raise bad_line(source, number, missing_field_message(names, field or guessed))
        for value in values:
            try:
                yield number, "" if value is None else str(value).encode().decode()
            except UnicodeError:
                problem = "a \\u escape is half a character; remove it"
                raise bad_line(source, number, problem) from None


def _top_level_text(record: Any, field: str | None) -> list[Any] | None:
    """Return the text if it is the record itself or a top-level field, or else None."""
    if isinstance(record, dict) and (at := find_field(list(record), field)) is not None:
        record = list(record.values())[at]
    return None if isinstance(record, dict | list) else [record]


def _nested_texts(record: Any, field: str | None) -> list[Any]:
    """Return the values whose path ends with `field`, such as `content` or `replies.content`."""
    ending = f".{field}".casefold()
    named = ((".".join(("", *path)).casefold(), value) for path, value in _leaves(record))
    return [value for name, value in named if field and name.endswith(ending)]


def _guess_field(records: list[Any]) -> str | None:
    columns: dict[str, list[str]] = {}
    for path, value in chain.from_iterable(map(_leaves, records)):
        if path and isinstance(value, str):
            columns.setdefault(path[-1], []).append(value)
    default = find_field(list(columns), None)
    return guess_text_field(columns) or (None if default is None else list(columns)[default])


def _leaves(value: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Yield each scalar value with its path of keys.

    The items of a list have the list's path. If the record itself is a list, their keys are 1, 2, 3
    and so on.
    """
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _leaves(inner, (*path, name))
    elif isinstance(value, list):
        for position, inner in enumerate(value or [None], 1):
            yield from _leaves(inner, path or (str(position),))
    else:
        yield path, value
