"""The data of the proofreading page. The scripts in templates/ draw it, and patch the file."""

from __future__ import annotations

import base64
import hashlib
import json
import re
from bisect import bisect
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, TextIO

from spacy_uwd.cli.corrections import Proofread
from spacy_uwd.cli.markup import find_markup
from spacy_uwd.cli.output import write_page
from spacy_uwd.cli.plain_words import explained_typo
from spacy_uwd.core.errors import InputError
from spacy_uwd.files.documents.originals import Original
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.paths import STANDARD_INPUT, name_of

_LINE = re.compile(r".+")
_BASIC_PLANE = 0x10000


class _Line(NamedTuple):
    """A line of the analysed text, as proofread-file.js unpacks it."""

    number: int
    text: str
    # Adjacent characters of one width: their count, first byte, width, and whether escaped.
    runs: list[list[int]]
    # The offset in `text` of each line break of the file that was repaired or hidden.
    wraps: list[int]
    # The offsets of the characters that are markup, or stand for it.
    locked: list[int]
    # Where markup is hidden between two characters: the offset, and whether it needs its
    # neighbours to keep their class, as the stars of Markdown do.
    joints: list[tuple[int, bool]]


def write_proofreading_page(
    stream: TextIO, found: Proofread, original: Original, input_format: str
) -> None:
    """Write the page. It embeds bytes, so that it saves the same file as `write_corrected`."""
    lines: list[_Line] = []
    rows, corrected, has_tags = [], set[str](), False
    for typos, passage in found:
        original.enter(passage)
        starts, own_lines = _lines(passage, original, input_format)
        for typo in typos:
            line = bisect(starts, typo.start_char) - 1
            span = typo.start_char - starts[line], typo.end_char - starts[line]
            evidence = explained_typo(typo)
            rows.append((len(lines) + line, *span, typo.correction, typo.confidence, evidence))
            corrected |= set(typo.correction) - set(typo.text)
        lines += own_lines
        has_tags |= passage.original.count("<") > passage.text.count("<")
    # The key leaves out the typos, so stored decisions survive other options.
    key = hashlib.sha256(original.data + json.dumps([line.text for line in lines]).encode())
    data = {
        "key": key.hexdigest()[:20],
        "name": _corrected_name(original.source),
        "file": base64.b64encode(original.data).decode(),
        "encoding": original.encoding,
        "codes": _codes(original, corrected),
        "hasTags": has_tags,
        "format": input_format,
        "lines": lines,
        "typos": rows,
    }
    write_page(stream, "proofread.html", source=original.source, data=data)


def _lines(
    passage: Passage, original: Original, input_format: str
) -> tuple[list[int], list[_Line]]:
    """Return the passage's lines that have text, after the offsets at which they start."""
    starts, lines, number, counted = [], [], passage.line, 0
    for match in _LINE.finditer(passage.text):
        if match[0].isspace():
            continue
        first, _ = passage.span(match.start(), match.start() + 1)
        number, counted = number + passage.original.count("\n", counted, first), first
        line = _Line(number, match[0], [], [], *find_markup(passage, *match.span(), input_format))
        for at in range(*match.span()):
            start, end = passage.span(at, at + 1)
            if breaks := passage.original.count("\n", counted, start):
                line.wraps.extend([at - match.start()] * breaks)
            number, counted = number + breaks, start
            _extend(line.runs, *original.place(start, end))
        starts.append(match.start())
        lines.append(line)
    return starts, lines


def _extend(runs: list[list[int]], start: int, end: int, is_escaped: bool) -> None:
    shape = [end - start, int(is_escaped)]
    if runs and runs[-1][2:] == shape and runs[-1][1] + runs[-1][0] * (end - start) == start:
        runs[-1][0] += 1
    else:
        runs.append([1, start, *shape])


def _codes(original: Original, needed: set[str]) -> list[tuple[str, str]]:
    """Return a legacy encoding's characters and their bytes, in groups of one width."""
    if original.encoding.startswith("utf-"):
        return []
    codes = {character: original.encoded(character) for character in sorted(needed)}
    for character in map(chr, range(_BASIC_PLANE)):
        with suppress(InputError):
            # GB 18030 has all the rest of Unicode in four bytes, which would swell the page.
            if len(code := original.encoded(character)) < 4:
                codes[character] = code
    groups = defaultdict[int, list[str]](list)
    for character, code in codes.items():
        groups[len(code)].append(character)
    return [
        ("".join(group), base64.b64encode(b"".join(codes[c] for c in group)).decode())
        for group in groups.values()
    ]


def _corrected_name(source: str) -> str:
    path = Path("text.txt" if source == name_of(STANDARD_INPUT) else source.removesuffix(".gz"))
    return f"{path.stem}.corrected{path.suffix}"
