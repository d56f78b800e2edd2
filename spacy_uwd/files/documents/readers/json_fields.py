"""Find the values of a field within one JSON record."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from spacy_uwd.files.documents.readers.text_fields import find_field

_OFFSET_KEY = re.compile(r"(?i)start|begin|offset|indices|span")


def named_texts(record: Any, field: str | None) -> list[Any] | None:
    """Return the record's own text and those nested in it, such as replies.

    Return None unless the text is the record itself or a top-level field.
    """
    if not isinstance(record, dict):
        return None if isinstance(record, list) else [record]
    if (at := find_field(list(record), field)) is None:
        return None
    own = list(record.values())[at]
    if isinstance(own, dict | list):
        return None
    return [own, *_inner_texts(record.values(), field, str(own))]


def _inner_texts(values: Iterable[Any], field: str | None, outer: str) -> Iterator[str]:
    for value in values:
        if isinstance(value, list):
            yield from _inner_texts(value, field, outer)
        elif isinstance(value, dict):
            at = find_field(list(value), field)
            own = None if at is None else list(value.values())[at]
            for text in own if isinstance(own, list) else [own]:
                # An annotation, such as an entity, quotes the text that was read already.
                if isinstance(text, str) and not (
                    any(map(_OFFSET_KEY.search, value)) and text in outer
                ):
                    yield text
            yield from _inner_texts(value.values(), field, outer)


def texts_at_path(record: Any, field: str) -> list[Any]:
    """Return the values whose path ends with `field`, such as `content` or `replies.content`."""
    ending = f".{field}".casefold()
    return [value for path, value in leaves(record) if _is_named(path, ending)]


def groups_of(record: Any, texts: list[Any], field: str) -> list[str | None]:
    """Return the value of `field` beside each of a record's texts, or else the nearest above it.

    None stands for a text that has no such field.
    """
    # The same words may occur twice, so a text is known by its identity.
    found: dict[int, list[str | None]] = {id(text): [] for text in texts}
    ending = f".{field.strip()}".casefold()

    def holds_a_text(value: Any) -> bool:
        is_nested = isinstance(value, dict | list)
        return is_nested and any(isinstance(v, str) and id(v) in found for _, v in leaves(value))

    def visit(value: Any, path: tuple[str, ...], group: str | None) -> None:
        if isinstance(value, list):
            for item in value:
                visit(item, path, group)
        elif isinstance(value, dict):
            beside = {name: inner for name, inner in value.items() if not holds_a_text(inner)}
            named = [(p, v) for p, v in leaves(beside, path) if _is_named(p, ending)]
            if named:
                depth = min(len(p) for p, _ in named)
                nearest = (v for p, v in named if len(p) == depth and v is not None)
                group = ", ".join(str(v).strip() for v in nearest)
            for name, inner in value.items():
                visit(inner, (*path, name), group)
        elif id(value) in found:
            found[id(value)].append(group)

    is_row = isinstance(record, list)
    visit({str(at): item for at, item in enumerate(record, 1)} if is_row else record, (), None)
    return [(found[id(text)] or [None]).pop(0) for text in texts]


def _is_named(path: tuple[str, ...], ending: str) -> bool:
    return ".".join(("", *path)).casefold().endswith(ending)


def strings_by_key(records: Iterable[Any]) -> dict[str, list[str]]:
    """Group the records' strings by the last key of their paths."""
    columns: dict[str, list[str]] = {}
    for path, value in chain.from_iterable(map(leaves, records)):
        if path and isinstance(value, str):
            columns.setdefault(path[-1], []).append(value)
    return columns


def nested_part(record: Any) -> dict[str, Any]:
    """Return the record's arrays and objects, without its scalar fields."""
    items = record.items() if isinstance(record, dict) else ()
    return {name: value for name, value in items if isinstance(value, dict | list)}


def leaves(value: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Yield each scalar value with its path of keys.

    The items of a list have the list's path. If the record itself is a list, their keys are 1, 2, 3
    and so on.
    """
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from leaves(inner, (*path, name))
    elif isinstance(value, list):
        for position, inner in enumerate(value or [None], 1):
            yield from leaves(inner, path or (str(position),))
    else:
        yield path, value


def row_labels(record: Any) -> list[str]:
    """Return the row labels of a table stored column by column, as by pandas, or else none."""
    columns = list(record.values()) if isinstance(record, dict) else []
    is_table = all(isinstance(c, dict) and c.keys() == columns[0].keys() for c in columns)
    return list(columns[0]) if columns and is_table else []
