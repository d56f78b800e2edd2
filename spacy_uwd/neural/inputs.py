"""The network's inputs: a token of BERT and the word lists' matches for each character."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from spacy_uwd.core.native import Array, array
from spacy_uwd.lexicon.constants import BAND_BITS, LIST_ENTRY_BITS, MAX_BAND, MAX_HINT
from spacy_uwd.stages.segmentation.constants import EDGE_WIDTH, EdgeField
from spacy_uwd.stages.segmentation.lattice import Lattice

# The network reads only these lists of a lexicon, so it depends on no other source of a pipeline.
WORD_LISTS = ("cedict", "jieba")
# Words of two, three and more characters, and their first, inner and last characters.
_LENGTHS, _POSITIONS = 3, 3
_FEATURES_PER_LIST = _LENGTHS * _POSITIONS + MAX_HINT + 1
LIST_FEATURES = len(WORD_LISTS) * _FEATURES_PER_LIST
# Folding narrows the punctuation that BERT learned in full width. White space parts phrases.
_STAND_INS = dict(zip(",!?:;()—… ", "，！？：；（）-⋯，", strict=True))


class BertVocabulary:
    """Each character is one token, so that the scores keep the text's offsets."""

    def __init__(self, tokens: Sequence[str]) -> None:
        ids = {token: number for number, token in enumerate(tokens)}
        self._first, self._last, self._unknown = ids["[CLS]"], ids["[SEP]"], ids["[UNK]"]
        self._ids = {token: number for token, number in ids.items() if len(token) == 1}
        self._ids |= {character: ids[other] for character, other in _STAND_INS.items()}

    def encode(self, folded: str) -> Array:
        known = (self._ids.get(" " if c.isspace() else c, self._unknown) for c in folded)
        return np.array([self._first, *known, self._last], np.int64)


def list_features(lattice: Lattice, start: int, end: int) -> Array:
    """Return a row for each token of a range: how common its listed words are, and their hints."""
    offsets = array(lattice.offsets)[start : end + 1]
    edges = array(lattice.edges)[EDGE_WIDTH * offsets[0] : EDGE_WIDTH * offsets[-1]]
    edges = edges.reshape(-1, EDGE_WIDTH)
    # The first and the last row are for BERT's own tokens.
    firsts = np.repeat(np.arange(1, end - start + 1), np.diff(offsets))
    lasts = edges[:, EdgeField.STOP] - start
    table = np.zeros((end - start + 2, len(WORD_LISTS), _FEATURES_PER_LIST), np.float32)
    for number, name in enumerate(WORD_LISTS):
        shift = LIST_ENTRY_BITS * lattice.lexicon.state["lists"].index(name)
        entries = edges[:, EdgeField.LIST_ENTRIES] >> shift
        is_word = (entries & MAX_BAND > 0) & (firsts < lasts) & (lasts <= end - start)
        for first, last, entry in np.column_stack([firsts, lasts, entries])[is_word].tolist():
            rows, strength = table[first : last + 1, number], 0.5 + (entry & MAX_BAND) / 10
            column = _POSITIONS * (min(last - first, _LENGTHS) - 1)
            rows[0, column] = rows[1:-1, column + 1] = rows[-1, column + 2] = strength
            rows[:, _LENGTHS * _POSITIONS + (entry >> BAND_BITS & MAX_HINT)] = 1
    return table.reshape(len(table), -1)
