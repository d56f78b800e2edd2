"""What `proofread` writes: a list of typos, the corrected file, or a page to choose on."""

from __future__ import annotations

import base64
import sys
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from spacy_uwd.cli.findings import PLACE, placed
from spacy_uwd.cli.output import Record, write_page, write_records
from spacy_uwd.files.documents.originals import Original, Patch
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.encodings import decoder_for
from spacy_uwd.files.paths import STANDARD_INPUT, name_of

if TYPE_CHECKING:
    from spacy_uwd.proofreading.typos import Typo

Proofread = Iterable[tuple[list["Typo"], Passage]]
_FIELDS = ("text", "correction", "start_char", "end_char", "confidence", "evidence", *PLACE)
_TABLE_REACH, _PAGE_REACH = 12, 30


def write_list(stream: TextIO, output_format: str, found: Proofread, many_files: bool) -> None:
    def records() -> Iterator[Record]:
        for typos, passage in found:
            for typo, record in zip(typos, placed(map(asdict, typos), passage), strict=True):
                if output_format == "table":
                    before, after = _around(typo, passage, _TABLE_REACH)
                    record["context"] = f"{before}【{typo.text}】{after}"
                yield record

    shown = ["file"] * many_files + ["line", "text", "correction", "confidence", "context"]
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


def write_choices(stream: TextIO, found: Proofread, original: Original) -> None:
    """Write the page. It embeds bytes, so that it saves the same file as `write_corrected`."""
    rows, patches = [], []
    for typos, passage in found:
        original.enter(passage)
        for typo, record in zip(typos, placed(map(asdict, typos), passage), strict=True):
            rows.append((typo, record["line"], *_around(typo, passage, _PAGE_REACH)))
            patches.append([(p.start, p.end, [*p.data]) for p in _patches(typo, passage, original)])
    data = {
        "name": _corrected_name(original.source),
        "file": base64.b64encode(original.data).decode(),
        "patches": patches,
    }
    write_page(stream, "proofread.html", source=original.source, rows=rows, data=data)


def _patches(typo: Typo, passage: Passage, original: Original) -> Iterator[Patch]:
    """Make one patch per character, since markup or a line break may lie within a word."""
    for at, (old, new) in enumerate(zip(typo.text, typo.correction, strict=True), typo.start_char):
        if old != new:
            yield original.patch(*passage.span(at, at + 1), new)


def _around(typo: Typo, passage: Passage, reach: int) -> tuple[str, str]:
    """Return the text before and after the typo on its line, up to `reach` characters each."""
    start, end = typo.start_char, typo.end_char
    before = passage.text[max(start - reach - 1, 0) : start].rpartition("\n")[2].lstrip()
    after = passage.text[end : end + reach + 1].partition("\n")[0].rstrip()
    return (
        "…" + before[1:] if len(before) > reach else before,
        after[:-1] + "…" if len(after) > reach else after,
    )


def _corrected_name(source: str) -> str:
    path = Path("text.txt" if source == name_of(STANDARD_INPUT) else source.removesuffix(".gz"))
    return f"{path.stem}.corrected{path.suffix}"
