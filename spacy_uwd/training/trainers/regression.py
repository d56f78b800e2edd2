"""Logistic regression over the sparse features of the detector and the verifier."""

from __future__ import annotations

import warnings

import numpy as np
from scipy import sparse
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression

from spacy_uwd.core.linear import SLOTS, UNIT, Features, used_weights
from spacy_uwd.core.native import Array
from spacy_uwd.core.storage import State

_MIN_ROWS = 3


class Regression:
    """A logistic regression with domain adaptation.

    The main and helper corpora share one set of weights, and each adds its own corrections.
    """

    def __init__(self, features: list[Features], labels: list[Array], helper: list[bool]) -> None:
        sizes = [each.rows for each in features]
        rows, slots, amounts = map(
            np.concatenate, zip(*(f.columns() for f in features), strict=True)
        )
        rows += np.repeat(np.cumsum([0, *sizes[:-1]]), [each.entries.size for each in features])
        self.slots = np.flatnonzero(np.bincount(slots, minlength=SLOTS) >= _MIN_ROWS)
        matrix = sparse.csr_matrix((amounts, (rows, slots)), (sum(sizes), SLOTS))[:, self.slots]
        self.labels = np.concatenate(labels)
        self.sizes = sizes
        self.copies = 3 if any(helper) else 1
        if any(helper):
            is_helper = np.repeat(helper, sizes).astype(float)
            own = [sparse.diags(mask) @ matrix for mask in (1 - is_helper, is_helper)]
            matrix = sparse.hstack([matrix, *own], "csr")
        self.matrix = matrix

    def fit(self, strength: float, texts: list[bool] | None = None) -> State:
        """Return the weights for the main corpus, fitted on the chosen texts or on all."""
        rows = np.repeat(texts or [True] * len(self.sizes), self.sizes)
        copies = fit_weights(self.matrix[rows], self.labels[rows], strength).reshape(
            self.copies, -1
        )
        table = np.zeros(SLOTS)
        table[self.slots] = UNIT * copies[:2].sum(axis=0)
        return used_weights(table, UNIT / 200)


def fit_weights(matrix: Array, labels: Array, strength: float) -> Array:
    """Fit a logistic regression. `strength` is the inverse of the L2 regularization."""
    # Add two empty rows, so that both classes occur. These rows change no weight.
    padded = sparse.vstack([sparse.csr_matrix(matrix), sparse.csr_matrix((2, matrix.shape[1]))])
    if matrix.shape[1] == 0:
        return np.zeros(0)
    model = LogisticRegression(C=strength, fit_intercept=False, solver="liblinear", tol=1e-3)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        model.fit(padded.tocsr(), np.append(labels, [False, True]))
    return np.asarray(model.coef_[0])
