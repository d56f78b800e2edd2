"""Features and scores of the small additive models: the detector's and the verifier's."""

from __future__ import annotations

import cython

from spacy_uwd.core.native import reals

if not cython.compiled:
    from math import exp, log

    from spacy_uwd.core.containers import IntList, IntMap, mix
    from spacy_uwd.core.native import Int, Ints, Reals

# Weights and amounts are stored as whole multiples of 1 / UNIT.
UNIT = 1024
_UNIT = cython.declare(cython.double, UNIT)


def logit(probability: float) -> float:
    """Log-odds, kept within about 9 either way."""
    return log((probability + 0.0001) / (1.0001 - min(probability, 1.0)))


def sigmoid(score: float) -> float:
    return 1.0 / (1.0 + exp(-max(score, -50.0)))


def bit_length(count: Int) -> Int:
    """A count's frequency band: 0, 1, 2 to 3, 4 to 7, and so on."""
    bits: Int = 0
    while count > 0:
        bits += 1
        count >>= 1
    return bits


class Features:
    """Sparse rows. An entry is (cell, key, amount), where a cell is one group of one row."""

    def __init__(self, groups: Int, capacity: Int) -> None:
        self.entries = IntList(3 * capacity)
        self.rows = 0
        self.groups = groups

    def weigh(self, group: Int, name: Int, amount: float) -> Int:
        """Add a feature that has a size."""
        whole: Int = int(amount * _UNIT)
        self.entries.append(self.rows * self.groups + group)
        self.entries.append(name)
        return self.entries.append(whole)

    def mark(self, group: Int, name: Int, value: Int) -> Int:
        """Add a feature that has a weight for each of its values."""
        return self.weigh(group, mix(name, value), 1.0)

    def end_row(self) -> Int:
        self.rows += 1
        return self.rows

    def contributions(self, weights: IntMap) -> Reals:
        """What each group of each row adds to the row's log-odds."""
        sums: Reals = reals(self.rows * self.groups)
        entries: Ints = self.entries.items
        for entry in range(self.entries.size // 3):
            product = weights.get(entries[3 * entry + 1], 0) * entries[3 * entry + 2]
            sums[entries[3 * entry]] += product / (_UNIT * _UNIT)
        return sums
