"""Between the offsets of the text that the models read and those of the user's, which may have
invisible characters too. `gaps` relates the two.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from spacy_uwd.core.native import Array, Ints, array, as_ints
from spacy_uwd.engine.constants import PROPOSAL_WIDTH, ProposalField
from spacy_uwd.lexicon.user import Edits
from spacy_uwd.stages.verification.verifier import Word
from spacy_uwd.text.offsets import OffsetMap

_Move = Callable[[int, int], tuple[int, int]]


class Spread(NamedTuple):
    """Tokens in the user's text, where each invisible run between two is a token too."""

    starts: Ints
    ends: Ints
    is_visible: Array

    def column(self, values: Ints, filler: int) -> Ints:
        """A value for each token, from those of the visible ones."""
        filled = np.full(len(self.is_visible), filler)
        filled[self.is_visible] = values
        return as_ints(filled)


def spread(gaps: OffsetMap, starts: Ints, ends: Ints) -> Spread:
    rows: list[tuple[int, int, bool]] = []
    reached = -1
    for start, end in zip(starts, ends, strict=True):
        first, stop = gaps.span(start, end)
        if start == reached and rows[-1][1] < first:
            rows.append((rows[-1][1], first, False))
        rows.append((first, stop, True))
        reached = end
    firsts, stops, is_visible = np.array(rows).T
    return Spread(as_ints(firsts), as_ints(stops), is_visible > 0)


def visible_tokens(gaps: OffsetMap, starts: Ints, ends: Ints) -> tuple[Ints, Ints, Array]:
    """The starts and ends of the user's tokens that can be seen, and which those are."""
    firsts, stops = (array(at) - np.searchsorted(gaps.removed, at) for at in (starts, ends))
    is_visible = firsts < stops
    return as_ints(firsts[is_visible]), as_ints(stops[is_visible]), is_visible


def words_to_original(gaps: OffsetMap, words: Iterable[Word]) -> list[Word]:
    return _moved_words(words, gaps.span, gaps.original)


def words_from_original(gaps: OffsetMap, words: Iterable[Word]) -> list[Word]:
    return _moved_words(words, gaps.span_of, gaps.text)


def edits_to_original(gaps: OffsetMap, edits: Edits) -> Edits:
    return _moved_edits(edits, gaps.span)


def edits_from_original(gaps: OffsetMap, edits: Edits) -> Edits:
    return _moved_edits(edits, gaps.span_of)


def marks_to_original(gaps: OffsetMap, marks: bytes, width: int) -> bytes:
    """From `width` bytes for each character; an invisible one gets zeros."""
    places = np.array(gaps.removed) - np.arange(len(gaps.removed))
    return np.insert(np.frombuffer(marks, np.uint8).reshape(-1, width), places, 0, 0).tobytes()


def flags_from_original(gaps: OffsetMap, flags: bytes) -> bytes:
    return np.delete(np.frombuffer(flags, np.uint8), gaps.removed).tobytes()


def proposals_to_original(gaps: OffsetMap, rows: bytes) -> bytes:
    return _moved_proposals(rows, gaps.span)


def proposals_from_original(gaps: OffsetMap, rows: bytes) -> bytes:
    return _moved_proposals(rows, gaps.span_of)


def joints_to_original(gaps: OffsetMap, joints: bytes) -> bytes:
    """An invisible run at a joint was a piece of its own."""
    edges = {
        edge
        for at in memoryview(joints).cast("i")
        for edge in (gaps.span(at - 1, at)[1], gaps.span(at, at + 1)[0])
    }
    return np.array(sorted(edges), np.int32).tobytes()


def _moved_words(words: Iterable[Word], move: _Move, text: str) -> list[Word]:
    moved = ((move(word[1], word[2]), word) for word in words)
    return [(text[start:end], start, end, *word[3:]) for (start, end), word in moved if start < end]


def _moved_edits(edits: Edits, move: _Move) -> Edits:
    def moved(rows: Sequence[Any]) -> list[Any]:
        each = [(*move(start, end), *rest) for start, end, *rest in rows]
        return [row for row in each if row[0] < row[1]]

    own, suggested, learned = moved(edits.own), moved(edits.suggested), moved(edits.learned)
    return Edits(own, edits.blocked, suggested, edits.known, learned)


def _moved_proposals(rows: bytes, move: _Move) -> bytes:
    table = np.frombuffer(rows, np.int32).reshape(-1, PROPOSAL_WIDTH).copy()
    for row in table:
        start, end = move(row[ProposalField.START], row[ProposalField.END])
        row[ProposalField.START], row[ProposalField.END] = start, end
    return table.tobytes()
