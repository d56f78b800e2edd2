"""Refuse an oversized dictionary before any of it is parsed."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from tempfile import SpooledTemporaryFile

from spacy_uwd.core.errors import InputError, bad_line

MAX_ENTRIES = 10_000_000
_BYTES_IN_MEMORY = 1 << 25
_CHUNK_CHARACTERS = 1 << 20
# The start of a line that is neither blank nor a comment.
_CONTENT = re.compile(r"(?m)^[^\S\n]*(?:[^\s#]|#\S)")


def too_many_entries(source: str, number: int) -> InputError:
    return bad_line(source, number, f"over {MAX_ENTRIES:,} entries; keep the commoner words")


def within_limit(chunks: Iterable[str], source: str) -> Iterator[str]:
    """Yield the text once all its lines are counted, which is far cheaper than parsing them.

    The text is spooled, since a pipe cannot be read twice.
    """
    with SpooledTemporaryFile(
        _BYTES_IN_MEMORY, "w+", encoding="utf-8", errors="surrogatepass", newline=""
    ) as spool:
        room, number, unended = MAX_ENTRIES, 1, ""
        for chunk in chain(chunks, [None]):
            spool.write(chunk or "")
            lines, end, rest = (unended + ("\n" if chunk is None else chunk)).rpartition("\n")
            count = len(_CONTENT.findall(lines))
            if count > room:
                excess = next(islice(_CONTENT.finditer(lines), room, None))
                raise too_many_entries(source, number + lines.count("\n", 0, excess.start()))
            room -= count
            number += lines.count("\n") + len(end)
            # Two characters tell whether the line counts.
            unended = rest.lstrip()[:2]
        spool.seek(0)
        while text := spool.read(_CHUNK_CHARACTERS):
            yield text
