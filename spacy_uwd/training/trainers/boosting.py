"""Fitting boosted trees, and storing them as `core.trees.Forest` reads them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import lightgbm
import numpy as np

from spacy_uwd.core.native import Array, as_packed
from spacy_uwd.core.storage import State
from spacy_uwd.core.trees import LEAF_UNIT

_NEVER = np.iinfo(np.int32).max
_OPTIONS = {
    "objective": "binary",
    "min_data_in_leaf": 40,
    "feature_fraction": 0.4,
    "lambda_l2": 10,
    "max_bin": 63,
    "use_missing": False,
    "num_threads": 1,
    "deterministic": True,
    "force_col_wise": True,
    "verbose": -1,
}
# The learning rate times the number of trees.
_TOTAL_STEP = 18


def fit_forest(
    rows: Array,
    labels: Array,
    weights: Array,
    trees: int,
    depth: int,
    monotone: Mapping[int, int],
    offsets: Array | None = None,
) -> State:
    """Fit boosted trees, and return their state.

    `monotone` maps a feature to 1 if it may only raise the score, or to -1 if it may only lower it.
    With `offsets`, the trees learn what to add to those log-odds.
    """
    options = _OPTIONS | {
        "max_depth": depth,
        "num_leaves": 1 << depth,
        "learning_rate": min(_TOTAL_STEP / trees, 0.25),
        "monotone_constraints": [monotone.get(feature, 0) for feature in range(rows.shape[1])],
    }
    data = lightgbm.Dataset(rows.astype(np.float32), labels, weight=weights, init_score=offsets)
    fitted = lightgbm.train(options, data, trees).dump_model()["tree_info"]
    features, limits, leaves = [], [], []
    for tree in fitted:
        level = [tree["tree_structure"]]
        for _ in range(depth):
            features += [node.get("split_feature", 0) for node in level]
            limits += [math.floor(min(node.get("threshold", _NEVER), _NEVER)) for node in level]
            level = [_child(node, side) for node in level for side in ("left", "right")]
        leaves += [round(LEAF_UNIT * node["leaf_value"]) for node in level]
    tables = {"features": features, "limits": limits, "leaves": leaves}
    return {"depth": depth} | {name: as_packed(table) for name, table in tables.items()}


def _child(node: dict[str, Any], side: str) -> Any:
    """Return a node's child. A leaf is its own child, which pads the tree to full depth."""
    return node.get(f"{side}_child", node)
