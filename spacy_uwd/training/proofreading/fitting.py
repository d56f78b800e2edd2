"""Fitting the trees that weigh corrections, and scoring them on sentences that they never saw."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from spacy_uwd.core.native import Array, array, as_ints
from spacy_uwd.core.storage import State
from spacy_uwd.core.trees import Forest
from spacy_uwd.engine.model import Model
from spacy_uwd.proofreading.constants import MEANT, ROW_WIDTH, UNIT, WRITTEN, Sign, View
from spacy_uwd.proofreading.proofreader import THRESHOLD
from spacy_uwd.training.boosting import fit_forest
from spacy_uwd.training.proofreading.cases import FOLDS, PLANTED, Builder, Case
from spacy_uwd.training.proofreading.sources import Sources

_TREES, _DEPTH = 240, 6
# The first source has the typos of everyday writing. The others' were made up, or chosen.
_OTHER_WEIGHT, _PLANTED_WEIGHT = 0.5, 0.3
# Few wrong corrections of so little promise are needed, so each that is kept counts for several.
_UNPROMISING, _ONE_KEPT_IN = -3 * UNIT, 4
_SLOPES: dict[int, int] = {
    **dict.fromkeys([Sign.PROMISE, Sign.TERM_LENGTH, Sign.TERM_MENTIONS], 1),
    **dict.fromkeys([MEANT + View.LOCAL_TRIPLE, WRITTEN + View.WORD_LEAN], 1),
    Sign.UNKNOWN_MENTIONS: -1,
}
_BANDS = (0.2, THRESHOLD, 0.6, 0.75, 0.9, 1.01)


def train_proofreader(sources: Sources, model: Model) -> tuple[State, dict[str, Any]]:
    """The model, and its scores by cross-validation for each source of typos."""
    builder = Builder(sources)
    cases = [case for fold in range(FOLDS) for case in builder.cases(fold, model)]
    weights = dict.fromkeys(sources.typos, _OTHER_WEIGHT)
    weights |= {next(iter(sources.typos)): 1.0, PLANTED: _PLANTED_WEIGHT}
    forests = [
        Forest(_fit([case for case in cases if case.fold != fold], weights), ROW_WIDTH)
        for fold in range(FOLDS)
    ]
    scores = {
        source: _score([case for case in cases if case.source == source], forests)
        for source in weights
    }
    return builder.state() | {"forest": _fit(cases, weights)}, scores


def _fit(cases: Sequence[Case], weights_by_source: dict[str, float]) -> State:
    rows = np.concatenate([case.rows for case in cases])
    labels = np.concatenate([case.labels for case in cases])
    sizes = [len(case.rows) for case in cases]
    weights = np.repeat([weights_by_source[case.source] for case in cases], sizes)
    is_easy = (rows[:, Sign.PROMISE] < _UNPROMISING) & ~labels & (rows[:, Sign.TERM_LENGTH] == 0)
    weights[is_easy] *= _ONE_KEPT_IN
    kept = ~is_easy | (np.arange(len(rows)) % _ONE_KEPT_IN == 0)
    # These say which correction it is, and nothing of its worth.
    rows[:, [Sign.PLACE, Sign.LETTER]] = 0
    return fit_forest(rows[kept], labels[kept], weights[kept], _TREES, _DEPTH, _SLOPES)


def _score(cases: Sequence[Case], forests: Sequence[Forest]) -> dict[str, Any]:
    chosen = [_chosen(case, forests[case.fold]) for case in cases]
    chances, labels = np.concatenate(chosen).T
    taken = labels[chances >= THRESHOLD]
    typos = sum(case.typos for case in cases)
    clean = [
        (each[:, 0] >= THRESHOLD).any()
        for each, c in zip(chosen, cases, strict=True)
        if not c.typos
    ]
    bands = [(chances >= low) & (chances < high) for low, high in pairwise(_BANDS)]
    return {
        "fix_p": int(taken.sum()) / max(len(taken), 1),
        "fix_r": int(taken.sum()) / max(typos, 1),
        "clean_flagged": int(sum(clean)) / max(len(clean), 1),
        "calibration": [
            {
                "count": int(band.sum()),
                "stated": float(chances[band].mean()),
                "right": float(labels[band].mean()),
            }
            for band in bands
            if band.any()
        ],
    }


def _chosen(case: Case, forest: Forest) -> Array:
    """The chance and the label of each correction that no likelier one displaces."""
    chances = 1 / (1 + np.exp(-array(forest.scores(as_ints(case.rows)))))
    places, kept = case.rows[:, Sign.PLACE], list[int]()
    for number in np.argsort(-chances):
        if chances[number] >= _BANDS[0] and (abs(places[kept] - places[number]) > 1).all():
            kept.append(number)
    return np.stack([chances[kept], case.labels[kept]], axis=1)
