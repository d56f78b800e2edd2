"""What `proofread` writes: a list of typos, or the corrected file."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING, TextIO

from spacy_uwd.cli.findings import PLACE, placed
from spacy_uwd.cli.output import Record, write_records
from spacy_uwd.files.documents.originals import Original, Patch
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.encodings import decoder_for

if TYPE_CHECKING:
    from spacy_uwd.proofreading.typos import Typo

Proofread = Iterable[tuple[list["Typo"], Passage]]
_FIELDS = ("text", "correction", "start_char", "end_char", "confidence", "evidence", *PLACE)
_REACH = 12


def write_list(stream: TextIO, output_format: str, found: Proofread, many_files: bool) -> None:
    def records() -> Iterator[Record]:
        for typos, passage in found:
            for typo, record in zip(typos, placed(map(asdict, typos), passage), strict=True):
                if output_format == "table":
                    before, after = _around(typo, passage)
                    record["context"] = f"{before}【{typo.text}】{after}"
                yield record

    shown = (["file"] if many_files else []) + [
        "line",
        "text",
        "correction",
        "confidence",
        "context",
    ]
    write_records(stream, output_format, records(), _FIELDS, shown)


def write_corrected(stream: TextIO, found: Proofread, original: Original) -> None:
    patches = []
    for typos, passage in found:
        original.enter(passage)
        patches += [patch for typo in typos for patch in _patches(typo, passage, original)]
    data = original.patched(patches)
    if stream is sys.stdout and stream.isatty():
        stream.write(decoder_for(original.encoding, data)(data, True))
    else:
        stream.buffer.write(data)


def _patches(typo: Typo, passage: Passage, original: Original) -> Iterator[Patch]:
    """Make one patch per character, since markup or a line break may lie within a word."""
    for at, (old, new) in enumerate(zip(typo.text, typo.correction, strict=True), typo.start_char):
        if old != new:
            yield original.patch(*passage.span(at, at + 1), new)


def _around(typo: Typo, passage: Passage) -> tuple[str, str]:
    """Return the text before and after the typo on its line, up to `_REACH` characters each."""
    start, end = typo.start_char, typo.end_char
    before = passage.text[max(start - _REACH - 1, 0) : start].rpartition("\n")[2].lstrip()
    after = passage.text[end : end + _REACH + 1].partition("\n")[0].rstrip()
    return (
        "…" + before[1:] if len(before) > _REACH else before,
        after[:-1] + "…" if len(after) > _REACH else after,
    )
