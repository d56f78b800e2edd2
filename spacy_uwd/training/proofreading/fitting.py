"""Fit the boosted trees that score corrections, and evaluate them by cross-validation."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit
from sklearn.linear_model import LogisticRegression

from spacy_uwd.core.native import Array, array, as_ints
from spacy_uwd.core.storage import State
from spacy_uwd.core.trees import Forest
from spacy_uwd.engine.model import Model
from spacy_uwd.finetuning.scoring import ratio
from spacy_uwd.proofreading.constants import (
    MEANT,
    ROW_WIDTH,
    UNIT,
    WRITTEN,
    TypoFeature,
    WordFeature,
)
from spacy_uwd.proofreading.proofreader import THRESHOLD
from spacy_uwd.training.proofreading.examples import (
    FOLDS,
    SYNTHETIC,
    ProofreaderBuilder,
    TypoExample,
)
from spacy_uwd.training.proofreading.sources import Sources
from spacy_uwd.training.trainers.boosting import fit_forest

_TREES, _DEPTH = 240, 6
# The first source has natural typos and weighs 1. The others' typos were invented or selected.
_OTHER_WEIGHT, _SYNTHETIC_WEIGHT = 0.5, 0.3
# Easy negative examples are downsampled, and those that are kept get more weight.
_EASY_BELOW, _DOWNSAMPLING = -3 * UNIT, 4
_MONOTONE_CONSTRAINTS: dict[int, int] = {
    **dict.fromkeys([TypoFeature.NET_GAIN, TypoFeature.TERM_LENGTH, TypoFeature.TERM_MENTIONS], 1),
    MEANT + WordFeature.LOCAL_TRIPLE: 1,
    TypoFeature.UNKNOWN_MENTIONS: -1,
}
_CALIBRATION_EDGES = (0.2, THRESHOLD, 0.6, 0.75, 0.9, 1.01)
_MIN_SCORE = -2.0


class _Predictions(NamedTuple):
    """A text's best non-adjacent corrections, and its true number of typos."""

    scores: Array
    labels: Array
    typos: int


def train_proofreader(sources: Sources, model: Model) -> tuple[State, dict[str, Any]]:
    """Return the model's state, and its cross-validation scores for each source of typos."""
    builder = ProofreaderBuilder(sources)
    examples = [example for fold in range(FOLDS) for example in builder.examples(fold, model)]
    weights = dict.fromkeys(sources.typos, _OTHER_WEIGHT)
    weights |= {next(iter(sources.typos)): 1.0, SYNTHETIC: _SYNTHETIC_WEIGHT}
    forests = [
        Forest(_fit([example for example in examples if example.fold != fold], weights), ROW_WIDTH)
        for fold in range(FOLDS)
    ]
    chosen = {source: list[_Predictions]() for source in weights}
    for example in examples:
        chosen[example.source].append(_predict(example, forests[example.fold]))
    calibration = _calibrate(chosen[next(iter(sources.typos))])
    scores = {source: _score(predictions, calibration) for source, predictions in chosen.items()}
    return builder.state() | {"forest": _fit(examples, weights), "calibration": calibration}, scores


def _fit(examples: Sequence[TypoExample], weights_by_source: dict[str, float]) -> State:
    rows = np.concatenate([example.rows for example in examples])
    labels = np.concatenate([example.labels for example in examples])
    sizes = [len(example.rows) for example in examples]
    weights = np.repeat([weights_by_source[example.source] for example in examples], sizes)
    is_easy = (
        (rows[:, TypoFeature.NET_GAIN] < _EASY_BELOW)
        & ~labels
        & (rows[:, TypoFeature.TERM_LENGTH] == 0)
    )
    weights[is_easy] *= _DOWNSAMPLING
    kept = ~is_easy | (np.arange(len(rows)) % _DOWNSAMPLING == 0)
    # These columns only identify the correction, so the trees must not use them.
    rows[:, [TypoFeature.PLACE, TypoFeature.LETTER]] = 0
    # These columns would reveal Traditional text, for which there are no real typos to learn from.
    rows[:, [WRITTEN + WordFeature.WORD_LEAN, MEANT + WordFeature.WORD_LEAN]] = 0
    return fit_forest(
        rows[kept], labels[kept], weights[kept], _TREES, _DEPTH, _MONOTONE_CONSTRAINTS
    )


def _predict(example: TypoExample, forest: Forest) -> _Predictions:
    scores = array(forest.scores(as_ints(example.rows)))
    positions, kept = example.rows[:, TypoFeature.PLACE], list[int]()
    for number in np.argsort(-scores):
        if scores[number] >= _MIN_SCORE and (abs(positions[kept] - positions[number]) > 1).all():
            kept.append(number)
    return _Predictions(scores[kept], example.labels[kept], example.typos)


def _calibrate(predictions: Sequence[_Predictions]) -> list[float]:
    """Return the slope and the bias that turn the trees' scores into log-odds."""
    scores = np.concatenate([prediction.scores for prediction in predictions])
    labels = np.concatenate([prediction.labels for prediction in predictions])
    if len(set(labels)) < 2:
        return [1.0, 0.0]
    fitted = LogisticRegression(C=100).fit(scores[:, None], labels)
    return [round(float(fitted.coef_[0, 0]), 3), round(float(fitted.intercept_[0]), 3)]


def _score(predictions: Sequence[_Predictions], calibration: Sequence[float]) -> dict[str, Any]:
    each = [
        expit(calibration[0] * prediction.scores + calibration[1]) for prediction in predictions
    ]
    probabilities, labels = (
        np.concatenate(each),
        np.concatenate([prediction.labels for prediction in predictions]),
    )
    right = labels[probabilities >= THRESHOLD]
    clean = [own for own, prediction in zip(each, predictions, strict=True) if not prediction.typos]
    bands = [
        (probabilities >= low) & (probabilities < high)
        for low, high in pairwise(_CALIBRATION_EDGES)
    ]
    return {
        "fix_p": ratio(int(right.sum()), len(right)),
        "fix_r": ratio(int(right.sum()), sum(prediction.typos for prediction in predictions)),
        "clean_flagged": ratio(sum(bool((own >= THRESHOLD).any()) for own in clean), len(clean)),
        "calibration": [
            {"count": len(stated), "stated": float(stated.mean()), "right": float(found.mean())}
            for stated, found in (
                (probabilities[band], labels[band]) for band in bands if band.any()
            )
        ],
    }
