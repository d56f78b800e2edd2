"""A text with all that the pipeline and the user's dictionary say of it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from spacy_uwd.core.native import Array, Ints, as_ints
from spacy_uwd.detection.constants import CERTAIN
from spacy_uwd.proofreading.constants import MARGIN, MOST_MENTIONS, NOTE_WIDTH, Note, Shield
from spacy_uwd.text.folded import Text
from spacy_uwd.verification.verifier import Word

_NAMES = ("person", "transliteration", "place", "organization")
_SURE = 0.9
_PERCENT = 100


@dataclass(frozen=True)
class Reading:
    """`chances` has the detector's for each character. No `shielded` range holds a typo."""

    text: Text
    chances: Array
    words: Sequence[Word]
    shielded: Iterable[tuple[int, int]] = ()

    def mentions(self) -> Counter[str]:
        return Counter(self.text.folded[start:end] for _, start, end, *_ in self.words)

    def notes(self, mentions: Counter[str]) -> Array:
        """A row for each character."""
        notes = np.zeros((len(self.text.raw), NOTE_WIDTH), np.int8)
        notes[: len(self.chances), Note.CHANCE] = self.chances // (CERTAIN // _PERCENT)
        for _, start, end, kind, _, confidence, _ in self.words:
            is_name = kind in _NAMES
            notes[start:end, Note.CONFIDENCE :] = (
                _PERCENT * confidence,
                min(end - start, _PERCENT),
                is_name,
                min(mentions[self.text.folded[start:end]], MOST_MENTIONS),
                Shield.NAME if is_name and confidence >= _SURE else Shield.NONE,
            )
        for start, end in self.shielded:
            notes[start:end, Note.SHIELD] = Shield.FULL
        return notes


def with_margins(notes: Array) -> Ints:
    wide = np.zeros((len(notes) + 2 * MARGIN, NOTE_WIDTH), np.longlong)
    wide[MARGIN:-MARGIN] = notes
    return as_ints(wide)
