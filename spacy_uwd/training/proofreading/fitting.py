"""Fitting the trees that weigh corrections, and scoring them on sentences that they never saw."""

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
from spacy_uwd.pipeline.scoring import ratio
from spacy_uwd.proofreading.constants import (
    MEANT,
    ROW_WIDTH,
    UNIT,
    WRITTEN,
    TypoFeature,
    WordFeature,
)
from spacy_uwd.proofreading.proofreader import THRESHOLD
from spacy_uwd.training.proofreading.examples import FOLDS, SYNTHETIC, Builder, TypoExample
from spacy_uwd.training.proofreading.sources import Sources
from spacy_uwd.training.trainers.boosting import fit_forest

_TREES, _DEPTH = 240, 6
# The first source has the typos of everyday writing. The others' were made up, or chosen.
_OTHER_WEIGHT, _SYNTHETIC_WEIGHT = 0.5, 0.3
# Few wrong corrections of so little promise are needed, so each that is kept counts for several.
_UNPROMISING, _ONE_KEPT_IN = -3 * UNIT, 4
_SLOPES: dict[int, int] = {
    **dict.fromkeys([TypoFeature.PROMISE, TypoFeature.TERM_LENGTH, TypoFeature.TERM_MENTIONS], 1),
    MEANT + WordFeature.LOCAL_TRIPLE: 1,
    TypoFeature.UNKNOWN_MENTIONS: -1,
}
_BANDS = (0.2, THRESHOLD, 0.6, 0.75, 0.9, 1.01)
_MIN_SCORE = -2.0


class Choice(NamedTuple):
    """The corrections of a text that no likelier one displaces, and how many typos it has."""

    scores: Array
    labels: Array
    typos: int


def train_proofreader(sources: Sources, model: Model) -> tuple[State, dict[str, Any]]:
    """The model, and its scores by cross-validation for each source of typos."""
    builder = Builder(sources)
    cases = [case for fold in range(FOLDS) for case in builder.cases(fold, model)]
    weights = dict.fromkeys(sources.typos, _OTHER_WEIGHT)
    weights |= {next(iter(sources.typos)): 1.0, SYNTHETIC: _SYNTHETIC_WEIGHT}
    forests = [
        Forest(_fit([case for case in cases if case.fold != fold], weights), ROW_WIDTH)
        for fold in range(FOLDS)
    ]
    chosen = {source: list[Choice]() for source in weights}
    for case in cases:
        chosen[case.source].append(_choose(case, forests[case.fold]))
    calibration = _calibrate(chosen[next(iter(sources.typos))])
    scores = {source: _score(choices, calibration) for source, choices in chosen.items()}
    return builder.state() | {"forest": _fit(cases, weights), "calibration": calibration}, scores


def _fit(cases: Sequence[TypoExample], weights_by_source: dict[str, float]) -> State:
    rows = np.concatenate([case.rows for case in cases])
    labels = np.concatenate([case.labels for case in cases])
    sizes = [len(case.rows) for case in cases]
    weights = np.repeat([weights_by_source[case.source] for case in cases], sizes)
    is_easy = (
        (rows[:, TypoFeature.PROMISE] < _UNPROMISING)
        & ~labels
        & (rows[:, TypoFeature.TERM_LENGTH] == 0)
    )
    weights[is_easy] *= _ONE_KEPT_IN
    kept = ~is_easy | (np.arange(len(rows)) % _ONE_KEPT_IN == 0)
    # These say which correction it is, and nothing of its worth.
    rows[:, [TypoFeature.PLACE, TypoFeature.LETTER]] = 0
    # These would tell Traditional text, in which no real typos are there to learn from.
    rows[:, [WRITTEN + WordFeature.WORD_LEAN, MEANT + WordFeature.WORD_LEAN]] = 0
    return fit_forest(rows[kept], labels[kept], weights[kept], _TREES, _DEPTH, _SLOPES)


def _choose(case: TypoExample, forest: Forest) -> Choice:
    scores = array(forest.scores(as_ints(case.rows)))
    places, kept = case.rows[:, TypoFeature.PLACE], list[int]()
    for number in np.argsort(-scores):
        if scores[number] >= _MIN_SCORE and (abs(places[kept] - places[number]) > 1).all():
            kept.append(number)
    return Choice(scores[kept], case.labels[kept], case.typos)


def _calibrate(choices: Sequence[Choice]) -> list[float]:
    """The slope and the bias that turn the trees' scores into log-odds."""
    scores = np.concatenate([choice.scores for choice in choices])
    labels = np.concatenate([choice.labels for choice in choices])
    if len(set(labels)) < 2:
        return [1.0, 0.0]
    fitted = LogisticRegression(C=100).fit(scores[:, None], labels)
    return [round(float(fitted.coef_[0, 0]), 3), round(float(fitted.intercept_[0]), 3)]


def _score(choices: Sequence[Choice], calibration: Sequence[float]) -> dict[str, Any]:
    each = [expit(calibration[0] * choice.scores + calibration[1]) for choice in choices]
    probabilities, labels = (
        np.concatenate(each),
        np.concatenate([choice.labels for choice in choices]),
    )
    right = labels[probabilities >= THRESHOLD]
    clean = [own for own, choice in zip(each, choices, strict=True) if not choice.typos]
    bands = [(probabilities >= low) & (probabilities < high) for low, high in pairwise(_BANDS)]
    return {
        "fix_p": ratio(int(right.sum()), len(right)),
        "fix_r": ratio(int(right.sum()), sum(choice.typos for choice in choices)),
        "clean_flagged": ratio(sum(bool((own >= THRESHOLD).any()) for own in clean), len(clean)),
        "calibration": [
            {"count": len(stated), "stated": float(stated.mean()), "right": float(found.mean())}
            for stated, found in (
                (probabilities[band], labels[band]) for band in bands if band.any()
            )
        ],
    }
