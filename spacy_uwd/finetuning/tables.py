"""What the CRF's trainer reads and writes. Training and fine-tuning share these."""

from __future__ import annotations

import numpy as np

from spacy_uwd.core.containers import IntMap, int_map
from spacy_uwd.core.native import Array, Ints, array, as_ints, as_packed
from spacy_uwd.stages.segmentation.constants import MAX_WEIGHT, WEIGHT_UNIT, Label
from spacy_uwd.stages.segmentation.features import Sink, emit_features, row_width
from spacy_uwd.stages.segmentation.lattice import Lattice
from spacy_uwd.text.constants import Cut

_MIN_SENTENCE = 8


def pair_numbers(pairs: Array) -> IntMap:
    """Number the pairs from 1, since all other pairs share the rows of number 0."""
    return int_map(as_ints(pairs), as_ints(np.arange(1, len(pairs) + 1)))


def feature_rows(lattice: Lattice, pairs: IntMap, no_weights: Ints) -> Array:
    """Return each character's rows in a table as long as `no_weights`."""
    sink = Sink(lattice, True)
    emit_features(lattice, pairs, no_weights, sink)
    return array(sink.rows, row_width(lattice.lexicon))


def true_labels(starts: Array | list[int], cuts: Array) -> Array:
    """Return each character's label. Atoms override the words' starts, as they do at run time."""
    bounds = cuts == Cut.MUST
    bounds[starts] = True
    bounds &= cuts != Cut.NEVER
    is_first, is_last = bounds[:-1], bounds[1:]
    if_first = np.where(is_last, Label.ALONE, Label.BEGIN)
    return np.where(is_first, if_first, np.where(is_last, Label.END, Label.MIDDLE))


def training_sentences(cuts: Array) -> list[tuple[int, int]]:
    """Return the ranges that the trainer takes one by one. Each ends at a forced cut."""
    sentences, start = [], 0
    for end in np.flatnonzero(cuts == Cut.MUST).tolist():
        if end - start >= _MIN_SENTENCE or start < end == len(cuts) - 1:
            sentences.append((start, end))
            start = end
    return sentences


def quantize(weights: Array, min_weight: int = 0) -> memoryview:
    rounded = np.clip(np.rint(weights * WEIGHT_UNIT), -MAX_WEIGHT, MAX_WEIGHT)
    return as_packed(rounded * (abs(rounded) >= min_weight))
