"""The first pass over a shard: what the pipeline takes for words, and which n-grams recur."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import srsly

from spacy_uwd.core.native import array, as_ints, as_packed
from spacy_uwd.core.storage import State
from spacy_uwd.discovery.gathering import Gatherer
from spacy_uwd.discovery.longest import ambiguous_clauses
from spacy_uwd.engine.model import Model
from spacy_uwd.recurrence.constants import (
    CLIMATE_WIDTH,
    MOST_ODDS,
    STARTS_PIECE,
    STARTS_WORD,
)
from spacy_uwd.recurrence.notes import take_notes
from spacy_uwd.text.folded import Text
from spacy_uwd.text.sentences import pieces
from spacy_uwd.verification.recount import climate_of

# Short documents are analysed together, which is faster and lets their words recur.
_BLOCK_CHARACTERS = 2000


def survey(model: Model, text: str, least_count: int, nominating: bool) -> State:
    """The words stay in msgpack, since counting reads a survey again and does not need them."""
    blocks = [(start, text[start:end]) for start, end in pieces(text, _BLOCK_CHARACTERS)]
    ambiguous = np.concatenate(
        [ambiguous_clauses(model.segmenter.lexicon, Text(b)) for _, b in blocks]
    )
    # Where no pipeline reads the text, a word may start anywhere.
    notes, words = np.full(len(text) + 1, STARTS_PIECE + STARTS_WORD + MOST_ODDS), []
    climate = np.zeros(CLIMATE_WIDTH, np.int64)
    if nominating:
        # The corpus will say more of a recurring string than its block could.
        model, gatherer = replace(model, weighs_repeats=False), Gatherer(Text(text))
        for start, block in blocks:
            candidates = model.analyse(block).candidates
            noted = take_notes(candidates.tokens, candidates.joined())
            notes[start : start + len(block) + 1] = noted
            climate += array(climate_of(candidates))
            gatherer.add(candidates, start)
        words = gatherer.words() + [(word, 0, 0, 0, 0) for word in gatherer.ngrams(least_count)]
    return {
        "words": srsly.msgpack_dumps(words),
        "climate": as_ints(climate),
        "notes": as_packed(notes),
        "ambiguous": np.packbits(ambiguous).tobytes(),
    }


def words_in(state: State) -> list[Any]:
    """Rows of text, tag, kind, mentions and their confidences' sum in thousandths."""
    rows: list[Any] = srsly.msgpack_loads(state["words"])
    return rows
