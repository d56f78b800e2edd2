"""The formats of a discovered word list."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields
from operator import attrgetter
from typing import TextIO

from spacy_uwd.cli.exports import ik_lines, jieba_lines, jieba_tag, list_lines, ruler_patterns
from spacy_uwd.cli.output import RECORD_FORMATS, Record, write_records
from spacy_uwd.cli.review import EarlierDecisions, write_review
from spacy_uwd.core.errors import require_choice
from spacy_uwd.engine.entries import Entry

ENTRY_FORMATS = (*RECORD_FORMATS, "html", "jieba", "ik", "list", "ruler")
# What each order compares, greatest first.
_MEASURES = {
    "confidence": ("confidence", "count"),
    "count": ("count", "confidence"),
    "keyness": ("keyness", "count", "confidence"),
}
_EXPORTS = {"jieba": jieba_lines, "ik": ik_lines, "list": list_lines}
_FIELDS = [field.name for field in fields(Entry) if field.name != "correction"]
MISSPELLING_FORMATS = (*RECORD_FORMATS, "synonyms")
_MISSPELLING_FIELDS = ("text", "correction", "count", "document_count", "examples", "evidence")
_SHOWN = ("text", "count", "confidence", "kind", "tag", "example")


def require_order(order: str | None) -> None:
    if order is not None:
        require_choice("--sort", order, tuple(_MEASURES))


def write_entries(
    stream: TextIO,
    output_format: str,
    entries: list[Entry],
    order: str | None = None,
    unit: str | None = None,
    earlier: EarlierDecisions | None = None,
) -> None:
    order = order or ("keyness" if output_format == "html" else "confidence")
    entries = sorted(entries, key=attrgetter("text"))
    entries.sort(key=attrgetter(*_MEASURES[order]), reverse=True)
    if output_format == "html":
        tagged = [(entry, jieba_tag(entry)) for entry in entries]
        write_review(stream, tagged, order, _MEASURES, unit, earlier)
    elif output_format in _EXPORTS:
        stream.writelines(line + "\n" for line in _EXPORTS[output_format](entries))
    elif output_format == "ruler":
        write_records(stream, "jsonl", ruler_patterns(entries), (), ())
    else:
        # A pipeline keeps no examples of the words that it has learned.
        shown = _SHOWN[:-1] if entries and not any(e.examples for e in entries) else _SHOWN
        write_records(
            stream, output_format, _records(entries, output_format, _FIELDS), _FIELDS, shown
        )


def write_misspellings(stream: TextIO, output_format: str, entries: list[Entry]) -> None:
    if output_format == "synonyms":
        # As Solr and Elasticsearch read them.
        stream.writelines(f"{entry.text} => {entry.correction}\n" for entry in entries)
    else:
        records = _records(entries, output_format, _MISSPELLING_FIELDS)
        shown = ("text", "correction", "count", "example")
        write_records(stream, output_format, records, _MISSPELLING_FIELDS, shown)


def _records(entries: list[Entry], output_format: str, names: Sequence[str]) -> Iterator[Record]:
    for entry in entries:
        if output_format == "jsonl":
            yield {name: value for name, value in asdict(entry).items() if name in names}
        else:
            example = entry.examples[0] if entry.examples else ""
            yield {name: getattr(entry, name) for name in names} | {"example": example}
