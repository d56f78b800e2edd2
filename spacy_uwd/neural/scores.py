"""The network's scores for one text. Each sentence is read only when it is needed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from spacy_uwd.core.native import Array, array
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.neural.architecture import MAX_CHARACTERS, OUTPUTS
from spacy_uwd.neural.inputs import list_features
from spacy_uwd.neural.progress import network_progress
from spacy_uwd.neural.runtime import runtime
from spacy_uwd.stages.segmentation.lattice import Lattice
from spacy_uwd.text.atoms import find_cuts
from spacy_uwd.text.constants import CharacterType, Cut
from spacy_uwd.text.normalized import Text
from spacy_uwd.text.sentences import pieces

_SENTENCE = re.compile(r"[^\s。!?][^\n\r。!?]*[。!?]*[」』)]*")
# A long sentence without punctuation is read in parts, each with so much of its neighbours.
_OVERLAP = 8


class TextWindow(NamedTuple):
    start: int
    end: int


class TextScores:
    """Log-probabilities, with a row for each character. They hold where `is_read` is set."""

    # A constant, and the weights of the verifier's log-odds and of those of the joined models.
    confidence_weights = (0.0, 0.15, 0.5)

    def __init__(self, text: Text, lexicon: Lexicon) -> None:
        self.text, self._lexicon = text, lexicon
        self.is_read = np.zeros(len(text.folded), bool)
        self._table = np.zeros((len(text.folded), sum(OUTPUTS)), np.float16)
        self.positions, self.tags, self.entities = np.split(self._table, np.cumsum(OUTPUTS)[:-1], 1)

    def copy(self) -> TextScores:
        other = TextScores(self.text, self._lexicon)
        for name in ("is_read", "positions", "tags", "entities"):
            getattr(other, name)[:] = getattr(self, name)
        return other

    def windows(self, only_chinese: bool = True) -> Iterator[TextWindow]:
        """Yield the sentences, and long ones in parts."""
        text = self.text
        is_chinese = array(text.char_types) <= CharacterType.COUNTING
        for sentence in _SENTENCE.finditer(text.folded):
            at, visible = sentence.start(), text.visible[sentence.start() : sentence.end()].rstrip()
            for start, end in pieces(visible, MAX_CHARACTERS - 2 * _OVERLAP):
                if not only_chinese or is_chinese[at + start : at + end].any():
                    yield TextWindow(at + start, at + end)

    def read(self, windows: Sequence[TextWindow]) -> None:
        windows = [window for window in windows if not self.is_read[window.start]]
        if not windows:
            return
        # The user's words leave this lattice alone, so that every caller gets the same scores.
        text, cuts = self.text, find_cuts(self.text)
        lattice = Lattice(self._lexicon, text).within(cuts)
        wide = [
            TextWindow(
                start if cuts[start] == Cut.MUST else max(start - _OVERLAP, 0),
                end if cuts[end] == Cut.MUST else min(end + _OVERLAP, len(text.folded)),
            )
            for start, end in windows
        ]
        inputs = (
            (text.folded[start:end], list_features(lattice, start, end)) for start, end in wide
        )
        with network_progress(None, sum(end - start for start, end in windows)) as advance:
            for (start, end), read, rows in zip(
                windows, wide, runtime().scores(inputs), strict=True
            ):
                self._table[start:end] = rows[start - read.start : end - read.start]
                self.is_read[start:end] = True
                advance(end - start)

    def sums(self, table: Array, starts: Array, ends: Array) -> Array:
        """Sum the rows of a table over each of some ranges, which are in order and not empty."""
        edges = np.column_stack([starts, ends]).ravel()
        edges = edges[:-1] if len(edges) and edges[-1] == len(table) else edges
        return np.add.reduceat(table, edges, dtype=np.float32)[::2]
