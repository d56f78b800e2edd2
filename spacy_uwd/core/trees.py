"""Boosted decision trees over integer features."""

from __future__ import annotations

import cython

from spacy_uwd.core.storage import State, require, require_table

if not cython.compiled:
    from spacy_uwd.core.buffers import reals
    from spacy_uwd.core.native import Int, Ints, Packed, Reals

# Leaves are whole multiples of 1 / LEAF_UNIT.
LEAF_UNIT = 4096
_LEAF_UNIT = cython.declare(cython.double, LEAF_UNIT)
_MAX_DEPTH = 10
# A mask: the test for stopping early runs after every eighth tree.
_CHECK_MASK = cython.declare(cython.longlong, 7)


class Forest:
    """Complete binary trees. Node n leads to 2n + 1 if a value is within its limit, else 2n + 2.

    A forest may use only the first of a row's `width` features, so later ones can be added.
    """

    def __init__(self, state: State, width: Int) -> None:
        require(0 < state["depth"] <= _MAX_DEPTH, "the trees are too deep")
        self.depth: Int = state["depth"]
        self.width = width
        self.features: Packed = state["features"]
        self.limits: Packed = state["limits"]
        self.leaves: Packed = state["leaves"]
        self.trees = len(self.leaves) >> self.depth
        nodes = len(self.leaves) - self.trees
        require(len(self.leaves) == self.trees << self.depth, "a tree lacks leaves")
        require(len(self.limits) == nodes, "a tree lacks limits")
        require_table(state["features"], nodes, 0, width - 1)

    def score(self, rows: Ints, row: Int, min_score: float) -> float:
        """Return a row's score. Stop early if the first trees leave it below `min_score`."""
        one: Int = 1
        inner = (one << self.depth) - 1
        at = row * self.width
        total: Int = 0
        for tree in range(self.trees):
            node: Int = 0
            for _ in range(self.depth):
                split = tree * inner + node
                node = 2 * node + 1 + (rows[at + self.features[split]] > self.limits[split])
            total += self.leaves[tree * (inner + 1) + node - inner]
            if tree & _CHECK_MASK == _CHECK_MASK and total < min_score * _LEAF_UNIT:
                break
        return total / _LEAF_UNIT

    def scores(self, rows: Ints, min_score: float = -1e9) -> Reals:
        found: Reals = reals(len(rows) // self.width)
        for row in range(len(found)):
            found[row] = self.score(rows, row, min_score)
        return found
