"""Logistic regression over the sparse features of the detector and the verifier."""

from __future__ import annotations

import warnings

import numpy as np
from scipy import sparse
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression

from spacy_uwd.core.linear import UNIT, Features
from spacy_uwd.core.native import Array, array, as_ints
from spacy_uwd.core.storage import State

_LEAST_ROWS = 3


class Regression:
    """Rows of a helper corpus share the weights, and each corpus adds its own corrections."""

    def __init__(self, features: list[Features], labels: list[Array], helper: list[bool]) -> None:
        sizes = [each.rows for each in features]
        tables = [array(each.entries.view(), 3) for each in features]
        offsets = np.cumsum([0, *sizes])
        rows = np.concatenate(
            [t[:, 0] // f.groups + at for t, f, at in zip(tables, features, offsets, strict=False)]
        )
        entries = np.concatenate(tables)
        keys, columns, counts = np.unique(entries[:, 1], return_inverse=True, return_counts=True)
        matrix = sparse.csr_matrix((entries[:, 2] / UNIT, (rows, columns)), (sum(sizes), len(keys)))
        self.keys, matrix = keys[counts >= _LEAST_ROWS], matrix[:, counts >= _LEAST_ROWS]
        self.labels = np.concatenate(labels)
        self.sizes = sizes
        self.copies = 3 if any(helper) else 1
        if any(helper):
            is_helper = np.repeat(helper, sizes).astype(float)
            own = [sparse.diags(mask) @ matrix for mask in (1 - is_helper, is_helper)]
            matrix = sparse.hstack([matrix, *own], "csr")
        self.matrix = matrix

    def fit(self, strength: float, texts: list[bool] | None = None) -> State:
        """Weights for the main corpus, from the chosen texts or from all."""
        rows = np.repeat(texts or [True] * len(self.sizes), self.sizes)
        copies = fit_weights(self.matrix[rows], self.labels[rows], strength).reshape(self.copies, -1)
        weights = np.rint(UNIT * copies[:2].sum(axis=0))
        kept = abs(weights) >= UNIT / 200
        return {"keys": as_ints(self.keys[kept]), "values": as_ints(weights[kept])}


def fit_weights(matrix: Array, labels: Array, strength: float) -> Array:
    """`strength` is how far the data may pull a weight from 0."""
    # Two empty rows give a tiny corpus both answers, and move no weight.
    padded = sparse.vstack([sparse.csr_matrix(matrix), sparse.csr_matrix((2, matrix.shape[1]))])
    if matrix.shape[1] == 0:
        return np.zeros(0)
    model = LogisticRegression(C=strength, fit_intercept=False, solver="liblinear", tol=1e-3)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        model.fit(padded.tocsr(), np.append(labels, [False, True]))
    return np.asarray(model.coef_[0])
