# cython: boundscheck=True
"""Between the stages' arrays, which count tokens, and a Doc's results, which count characters.

A stored Doc may be damaged, so every index is checked here.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import Any

import cython

from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.verification.verifier import Word

if not cython.compiled:
    from spacy_uwd.core.buffers import packed
    from spacy_uwd.core.native import Int, Packed, bytes_of
    from spacy_uwd.engine.constants import (
        PROPOSAL_WIDTH,
        VERDICT_WIDTH,
        ProposalField,
        VerdictField,
    )
    from spacy_uwd.extraction.proposals import Proposals
    from spacy_uwd.segmentation.tokens import Tokens
    from spacy_uwd.verification.candidates import Candidates

_LOW_BYTE = cython.declare(cython.longlong, sys.byteorder == "big")


def take_flags(tokens: Tokens, improper: bytes) -> None:
    for token in range(tokens.size):
        tokens.flags[token] = improper[tokens.starts[token]] != 0


def by_character(tokens: Tokens, length: Int) -> tuple[bytes, bytes]:
    """The flags, and the chances in two bytes, each at its token's first character."""
    flags = bytearray(length)
    chances = bytearray(2 * length)
    for token in range(tokens.size):
        if tokens.flags[token] or tokens.chances[token]:
            start = tokens.starts[token]
            flags[start] = tokens.flags[token]
            chances[2 * start + _LOW_BYTE] = tokens.chances[token] & 255
            chances[2 * start + 1 - _LOW_BYTE] = tokens.chances[token] >> 8
    return bytes(flags), bytes(chances)


def proposal_rows(tokens: Tokens, proposals: Proposals) -> bytes:
    rows: Packed = packed(PROPOSAL_WIDTH * proposals.size)
    for row in range(proposals.size):
        at = PROPOSAL_WIDTH * row
        rows[at + ProposalField.START] = tokens.starts[proposals.firsts.items[row]]
        rows[at + ProposalField.END] = tokens.ends[proposals.stops.items[row] - 1]
        rows[at + ProposalField.SOURCE] = proposals.sources.items[row]
    return bytes_of(rows, len(rows))


def take_proposals(tokens: Tokens, rows: Packed, sources: Int) -> Proposals:
    """Proposals that no longer lie on whole tokens are left out."""
    proposals = Proposals()
    for row in range(len(rows) // PROPOSAL_WIDTH):
        start: Int = rows[PROPOSAL_WIDTH * row + ProposalField.START]
        end: Int = rows[PROPOSAL_WIDTH * row + ProposalField.END]
        source: Int = rows[PROPOSAL_WIDTH * row + ProposalField.SOURCE]
        if not (0 <= start < end <= len(tokens.codes) and 0 <= source < sources):
            raise ValueError("a proposal lies outside its text, or has no source")
        first: Int = tokens.token_at[start] - 1
        stop = tokens.stop_at(end)
        if 0 <= first < stop:
            proposals.add(first, stop, source)
    return proposals


def verdict_rows(candidates: Candidates) -> bytes:
    rows: Packed = packed(VERDICT_WIDTH * candidates.proposals.size)
    for row in range(candidates.proposals.size):
        at = VERDICT_WIDTH * row
        candidate = candidates.of_row[row]
        thousandths: Int = int(1000 * candidates.confidences[candidate] + 0.5)
        rows[at + VerdictField.TAG] = candidates.tags[candidate]
        rows[at + VerdictField.THOUSANDTHS] = thousandths
        rows[at + VerdictField.REASON] = candidates.reasons[candidate]
    return bytes_of(rows, len(rows))


def checked_words(stored: Iterable[Any], length: Int) -> list[Word]:
    words = []
    reached: Int = 0
    for text, start, end, kind, tag, confidence, evidence in stored:
        fits = type(start) is int and type(end) is int and reached <= start < end <= length
        if not (fits and type(text) is str and len(text) == end - start):
            raise ValueError("a word lies outside its text")
        if kind not in KINDS or not isinstance(tag, str):
            raise ValueError("a word has no kind or no tag")
        words.append((text, start, end, kind, tag, confidence, tuple(evidence)))
        reached = end
    return words


def as_records(kind: Any, setters: tuple[Any, ...], words: list[Word]) -> list[Any]:
    """Instances of a frozen dataclass, whose own constructor takes five times as long.

    `setters` has the `__set__` of each of its slots.
    """
    records = []
    for word in words:
        record = object.__new__(kind)
        for field in range(len(setters)):
            setters[field](record, word[field])
        records.append(record)
    return records
