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
    from spacy_uwd.core.native import Int, Ints, Packed
    from spacy_uwd.engine.constants import (
        PROPOSAL_WIDTH,
        VERDICT_WIDTH,
        ProposalField,
        VerdictField,
    )
    from spacy_uwd.extraction.proposals import Proposals
    from spacy_uwd.segmentation.tokens import Tokens
    from spacy_uwd.verification.candidates import Candidates

_LITTLE_ENDIAN = cython.declare(cython.longlong, sys.byteorder == "little")


@cython.cfunc
@cython.inline
def _put(data: bytearray, place: Int, size: Int, value: Int) -> Int:
    """Write the number at a place in a row of numbers of `size` bytes. No buffer is made."""
    for byte in range(size):
        at = place * size + (byte if _LITTLE_ENDIAN else size - 1 - byte)
        data[at] = (value >> (8 * byte)) & 255
    return 0


def take_flags(tokens: Tokens, improper: bytes) -> None:
    for token in range(tokens.size):
        tokens.flags[token] = improper[tokens.starts[token]] != 0


def by_character(tokens: Tokens, chances: Ints, length: Int) -> tuple[bytes, bytes]:
    """The flags and the chances, each at its token's first character."""
    flag_bytes = bytearray(length)
    chance_bytes = bytearray(2 * length)
    for token in range(tokens.size):
        if tokens.flags[token] or chances[token]:
            flag_bytes[tokens.starts[token]] = tokens.flags[token]
            _put(chance_bytes, tokens.starts[token], 2, chances[token])
    return bytes(flag_bytes), bytes(chance_bytes)


def proposal_rows(tokens: Tokens, proposals: Proposals) -> bytes:
    rows = bytearray(4 * PROPOSAL_WIDTH * proposals.size)
    for row in range(proposals.size):
        at = PROPOSAL_WIDTH * row
        _put(rows, at + ProposalField.START, 4, tokens.starts[proposals.firsts.items[row]])
        _put(rows, at + ProposalField.END, 4, tokens.ends[proposals.stops.items[row] - 1])
        _put(rows, at + ProposalField.SOURCE, 4, proposals.sources.items[row])
    return bytes(rows)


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
    rows = bytearray(4 * VERDICT_WIDTH * candidates.proposals.size)
    for row in range(candidates.proposals.size):
        at = VERDICT_WIDTH * row
        candidate = candidates.of_row[row]
        thousandths: Int = int(1000 * candidates.confidences[candidate] + 0.5)
        _put(rows, at + VerdictField.TAG, 4, candidates.tags[candidate])
        _put(rows, at + VerdictField.THOUSANDTHS, 4, thousandths)
        _put(rows, at + VerdictField.REASON, 4, candidates.reasons[candidate])
    return bytes(rows)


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
