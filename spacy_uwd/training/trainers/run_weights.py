"""Fit the run model's weights. Each fold is scored with the counts of the other folds."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from scipy.optimize import minimize

from spacy_uwd.core.native import Array, array, as_ints
from spacy_uwd.core.storage import State
from spacy_uwd.stages.extraction.constants import RUN_UNIT, Factor
from spacy_uwd.stages.extraction.proposals import Proposals
from spacy_uwd.stages.extraction.runs import RunModel
from spacy_uwd.training.folds import Group, group_of
from spacy_uwd.training.views import View

# A search point has the weight of each Factor except PLACE_ODDS, which is fixed at 1. Its last
# value is a run's minimum log-odds. The search starts from the plain product of the odds, and the
# paper's threshold of 0.
_START = np.array([1.0, 0.0, 0.0, 0.0, 0.0, 0.0])
_FIRST_STEPS = np.diag([-0.5, -2.0, -0.5, -1.0, -1.0, -2.0])
_TRIALS = 120
# For a pipeline with a CRF. The paper config found them on the segmented corpora of `open`.
DEFAULT_RUN_WEIGHTS: State = {
    "weights": as_ints([470, 1000, -4020, -860, 40, -460]),
    "least_odds": -3.2,
}


def fit_run_weights(views: list[View], counts: Mapping[Group, State]) -> State:
    """Search for the weights that give the most correct words. Likelihood predicts that poorly."""
    tags = len(views[0].tokens.lexicon.tagset.names)
    rights_before = [np.append(0, np.cumsum(view.right())) for view in views]

    def loss(point: Array) -> int:
        models = {group: RunModel(each | _state(point), tags) for group, each in counts.items()}
        return -sum(
            _words_gained(models[group_of(view.fold)], view, right_before)
            for view, right_before in zip(views, rights_before, strict=True)
        )

    options = {"maxfev": _TRIALS, "initial_simplex": np.vstack([_START, _START + _FIRST_STEPS])}
    return _state(minimize(loss, _START, method="Nelder-Mead", options=options).x)


def _state(point: Array) -> State:
    weights = np.insert(point[:-1], Factor.PLACE_ODDS, 1.0)
    return {"weights": as_ints(np.rint(RUN_UNIT * weights)), "least_odds": float(point[-1])}


def _words_gained(model: RunModel, view: View, right_before: Array) -> int:
    """Return the correct words that the model's merges create, minus those that they destroy."""
    found = Proposals()
    model.propose(view.tokens, found)
    firsts, stops = array(found.firsts.view()), array(found.stops.view())
    return int((view.are_words(found) - (right_before[stops] - right_before[firsts])).sum())
