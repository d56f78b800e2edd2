"""Train the phrase classifier on the rerankers' examples."""

from __future__ import annotations

import warnings
import zlib
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from scipy import sparse
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression

from spacy_uwd.core.containers import IntMap, hash_text
from spacy_uwd.core.linear import used_weights
from spacy_uwd.core.native import Array, array
from spacy_uwd.core.storage import State
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.stages.recurrence.constants import (
    LABEL_KEY_SHIFT,
    PHRASE_FEATURE_BITS,
    PHRASE_WEIGHT_UNIT,
)
from spacy_uwd.stages.recurrence.phrases import PHRASE_FEATURES, PhraseClassifier
from spacy_uwd.text.normalized import Text
from spacy_uwd.training.trainers.agents import with_even_odds

_FOLDS = 5
_STRENGTH = 0.2
# The weights of a string's examples are summed, up to this much.
_MAX_WEIGHT = 12
# What a string's own label adds to its log-odds. A phrase is one in nearly any text, but a word can
# be a fragment in another text, and a fragment can be a word.
_ODDS_BY_LABEL = {"word": 1, "phrase": -3}


class PhraseTrainer:
    """Fits the classifier. Each distinct string is one example, with its commoner label."""

    def __init__(self, lexicon: Lexicon, strings: Array, labels: Array, weights: Array) -> None:
        self._classifier = PhraseClassifier(lexicon)
        distinct, numbers = np.unique(strings, return_inverse=True)
        totals = np.bincount(numbers, weights)
        is_word = 2 * np.bincount(numbers, weights * labels) > totals
        totals = with_even_odds(is_word, totals.clip(max=_MAX_WEIGHT))
        matrix, folds = self._matrix(distinct), _folds(distinct)
        # The last table is fitted on all folds.
        self._tables = [
            _fit(matrix[folds != fold], is_word[folds != fold], totals[folds != fold])
            for fold in range(_FOLDS + 1)
        ]

    def state(self, labels: Mapping[str, str]) -> State:
        labelled = IntMap()
        for string, label in labels.items():
            if label in _ODDS_BY_LABEL:
                labelled.put(hash_text(string) >> LABEL_KEY_SHIFT, _ODDS_BY_LABEL[label])
        weights = used_weights(PHRASE_WEIGHT_UNIT * self._tables[-1], PHRASE_WEIGHT_UNIT / 50)
        return PHRASE_FEATURES.state() | weights | {"labelled": labelled.columns()}

    def held_out_odds(self, strings: Array) -> Array:
        """Return each string's log-odds by a classifier that has not seen it."""
        distinct, numbers = np.unique(strings, return_inverse=True)
        odds = self._matrix(distinct) @ np.column_stack(self._tables)
        return np.asarray(odds[np.arange(len(distinct)), _folds(distinct)][numbers])

    def _matrix(self, strings: Array) -> Any:
        texts = strings.tolist()
        codes, spans = Text("".join(texts)).codes, pairwise(accumulate(map(len, texts), initial=0))
        rows = [array(self._classifier.features(codes, *span).view()) for span in spans]
        slots, offsets = np.concatenate(rows), [0, *accumulate(map(len, rows))]
        shape = len(rows), 1 << PHRASE_FEATURE_BITS
        matrix = sparse.csr_matrix((np.ones(len(slots)), slots, offsets), shape)
        matrix.sum_duplicates()
        return matrix


def _folds(strings: Sequence[str] | Array) -> Array:
    return np.array([zlib.crc32(string.encode()) % _FOLDS for string in strings])


def _fit(matrix: Any, labels: Array, weights: Array) -> Array:
    model = LogisticRegression(C=_STRENGTH, fit_intercept=False, solver="liblinear", tol=1e-2)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        model.fit(matrix, labels, weights)
    return np.asarray(model.coef_[0])
