"""The formats of a discovered word list."""

from __future__ import annotations

from dataclasses import asdict, fields
from operator import attrgetter
from typing import TextIO

from spacy_uwd.cli.exports import ik_lines, jieba_lines, jieba_tag, list_lines
from spacy_uwd.cli.output import RECORD_FORMATS, Record, write_records
from spacy_uwd.cli.review import write_review
from spacy_uwd.discovery.records import Entry

ENTRY_FORMATS = (*RECORD_FORMATS, "html", "jieba", "ik", "list", "ruler")
# What each order compares, greatest first.
_MEASURES = {
    "confidence": ("confidence", "count"),
    "count": ("count", "confidence"),
    "keyness": ("keyness", "count", "confidence"),
}
ORDERS = tuple(_MEASURES)
_EXPORTS = {"jieba": jieba_lines, "ik": ik_lines, "list": list_lines}
_FIELDS = [field.name for field in fields(Entry)]
_SHOWN = ("text", "count", "confidence", "kind", "tag", "example")


def write_entries(
    stream: TextIO, layout: str, entries: list[Entry], order: str | None = None
) -> None:
    order = order or ("keyness" if layout == "html" else "confidence")
    entries = sorted(entries, key=attrgetter("text"))
    entries.sort(key=attrgetter(*_MEASURES[order]), reverse=True)
    if layout == "html":
        write_review(stream, [(entry, jieba_tag(entry)) for entry in entries], order, _MEASURES)
    elif layout in _EXPORTS:
        stream.writelines(line + "\n" for line in _EXPORTS[layout](entries))
    elif layout == "ruler":
        patterns = ({"label": entry.kind.upper(), "pattern": entry.text} for entry in entries)
        write_records(stream, "jsonl", patterns, (), ())
    else:
        records = map(asdict if layout == "jsonl" else _flat, entries)
        write_records(stream, layout, records, _FIELDS, _SHOWN)


def _flat(entry: Entry) -> Record:
    example = entry.examples[0] if entry.examples else ""
    return {name: getattr(entry, name) for name in _FIELDS} | {"example": example}
