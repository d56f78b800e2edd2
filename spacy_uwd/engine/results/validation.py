# cython: boundscheck=True
"""Reading a Doc's results, which count characters, for the stages and for users.

A stored Doc may be damaged, so every index is checked here.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import cython

from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.stages.verification.unknown_word import UnknownWord

if not cython.compiled:
    from spacy_uwd.core.dataclass_maker import DataclassMaker
    from spacy_uwd.core.native import Int, Packed
    from spacy_uwd.engine.results.constants import (
        PROPOSAL_WIDTH,
        ProposalField,
    )
    from spacy_uwd.stages.extraction.proposals import Proposals
    from spacy_uwd.stages.segmentation.tokens import Tokens

_WORDS: DataclassMaker = DataclassMaker(UnknownWord)


def take_flags(tokens: Tokens, improper: bytes) -> None:
    for token in range(tokens.size):
        tokens.flags[token] = improper[tokens.starts[token]] != 0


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


def checked_words(stored: Iterable[Any], length: Int) -> list[UnknownWord]:
    words = []
    reached: Int = 0
    for word in stored:
        text, start, end, kind, tag, confidence, evidence = word
        fits = type(start) is int and type(end) is int and reached <= start < end <= length
        if not (fits and type(text) is str and len(text) == end - start):
            raise ValueError("a word lies outside its text")
        if kind not in KINDS or not isinstance(tag, str):
            raise ValueError("a word has no kind or no tag")
        # A stored Doc may give lists for tuples.
        words.append(_WORDS.make((text, start, end, kind, tag, confidence, tuple(evidence))))
        reached = end
    return words
