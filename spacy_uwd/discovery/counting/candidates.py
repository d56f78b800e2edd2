"""Merging the shards' candidates on disk, and choosing the strings that are worth counting."""

from __future__ import annotations

import re
import sqlite3
import tempfile
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from heapq import nsmallest
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

import regex

from spacy_uwd.stages.extraction.constants import MAX_LENGTH
from spacy_uwd.text.numbers import is_numeric

_SHAPE = regex.compile(r"(?!.*[a-z\d].*[a-z\d].*[a-z\d])(?=.*\p{Han})[\p{Han}a-z\d]+(?:·\p{Han}+)*")
_TERM_SHAPE = regex.compile(r"(?=.*\p{Han})[\p{Han}a-z\d·+#.-]{2,}")
_REPETITION = re.compile(r"(.)\1\1+|(..+)\2+.?")
# A string is counted if the confidences of its mentions sum to this.
_MIN_SUPPORT = 0.3
_CACHE_KILOBYTES = 32_000
# Most rows recur in every shard, and a dict adds them up faster than the database.
_HELD_ROWS = 200_000


class CorpusCandidate(NamedTuple):
    """A folded string. `support` is the summed confidence of the pipeline's `mentions` of it."""

    text: str
    tag: int = 0
    kind: int = 0
    mentions: int = 0
    support: float = 0.0


def has_word_shape(folded: str) -> bool:
    """Accept Chinese with up to two letters or digits, unless it is a number or a repetition."""
    if not 2 <= len(folded) <= MAX_LENGTH or not _SHAPE.fullmatch(folded):
        return False
    return not (is_numeric(folded) or _REPETITION.fullmatch(folded))


def has_term_shape(folded: str) -> bool:
    """A term may have any number of Latin letters, but it needs a Chinese character."""
    is_plain = is_numeric(folded) or _REPETITION.fullmatch(folded)
    return bool(_TERM_SHAPE.fullmatch(folded)) and not is_plain


def select_candidates(
    proposals: Iterable[list[Any]],
    wanted: Callable[[str], bool],
    capacity: int,
    folder: Path,
    min_support: float = _MIN_SUPPORT,
) -> list[CorpusCandidate]:
    total = 0

    def counted(candidates: Iterable[CorpusCandidate]) -> Iterator[CorpusCandidate]:
        nonlocal total
        for candidate in candidates:
            total += 1
            yield candidate

    with tempfile.TemporaryDirectory(dir=folder) as scratch:  # noqa: SIM117
        with closing(sqlite3.connect(Path(scratch, "words.db"))) as database:
            _merge(database, proposals)
            rows = database.execute("SELECT * FROM words ORDER BY text, tag, kind")
            kept = nsmallest(
                capacity, counted(_candidates(rows, wanted, min_support)), key=lambda n: -n.support
            )
    if total > len(kept):
        warnings.warn(
            f"{total - len(kept):,} of {total:,} candidates, those with the least support, were "
            "pruned to stay under the memory limit; raise the limit to keep them",
            RuntimeWarning,
            stacklevel=2,
        )
    return sorted(kept)


def _merge(database: sqlite3.Connection, proposals: Iterable[list[Any]]) -> None:
    database.executescript(
        f"""
        PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
        PRAGMA cache_size = -{_CACHE_KILOBYTES};
        CREATE TABLE words (text, tag, kind, mentions, support, PRIMARY KEY (text, tag, kind))
        WITHOUT ROWID
        """
    )
    held: dict[tuple[str, int, int], tuple[int, int]] = {}
    for rows in proposals:
        for text, tag, kind, mentions, support in rows:
            key = text, tag, kind
            earlier = held.get(key, (0, 0))
            held[key] = earlier[0] + mentions, earlier[1] + support
        if len(held) >= _HELD_ROWS:
            _flush(database, held)
    _flush(database, held)


def _flush(database: sqlite3.Connection, held: dict[tuple[str, int, int], tuple[int, int]]) -> None:
    database.executemany(
        """
        INSERT INTO words VALUES (?, ?, ?, ?, ?) ON CONFLICT (text, tag, kind) DO UPDATE
        SET mentions = mentions + excluded.mentions, support = support + excluded.support
        """,
        (key + held[key] for key in sorted(held, key=itemgetter(0))),
    )
    database.commit()
    held.clear()


def _candidates(
    rows: Iterable[Any], wanted: Callable[[str], bool], min_support: float
) -> Iterator[CorpusCandidate]:
    for text, group in groupby(rows, key=itemgetter(0)):
        best, mentions, total, is_ngram = (-1, 0, 0), 0, 0, False
        for _, tag, kind, count, support in group:
            best = (support, tag, kind) if support > best[0] else best
            mentions += count
            total += support
            is_ngram |= count == 0
        if (is_ngram or total >= 1000 * min_support) and wanted(text):
            yield CorpusCandidate(text, best[1], best[2], mentions, total / 1000)
