"""Features and scores of the small additive models: the detector's and the verifier's."""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.native import Array, array, as_packed, as_shorts, on_large_pages
from spacy_uwd.core.storage import State, require_table

if not cython.compiled:
    from math import exp, log

    from spacy_uwd.core.buffers import reals
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.native import Int, Ints, Reals, Shorts, mix

# Weights and amounts are stored as whole multiples of 1 / UNIT.
UNIT = 1024
SLOTS = 1 << 20
MAX_WEIGHT = (1 << 15) - 1
NO_WEIGHTS = as_shorts([])
_UNIT = cython.declare(cython.double, UNIT)
_BATCH = cython.declare(cython.longlong, 256)
_SCALE = cython.declare(cython.double, 1 / UNIT**2)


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


def spread_weights(state: State, slots: int) -> Shorts:
    """The table that `state` holds the used slots of."""
    require_table(state["slots"], len(state["weights"]), 0, slots - 1)
    require_table(state["weights"], len(state["slots"]), -MAX_WEIGHT, MAX_WEIGHT)
    table = on_large_pages(slots, np.int16)
    table[array(state["slots"])] = state["weights"]
    return as_shorts(table)


def used_weights(table: Array, least: float) -> State:
    slots = np.flatnonzero(abs(table) >= least)
    weights = np.clip(np.rint(table[slots]), -MAX_WEIGHT, MAX_WEIGHT)
    return {"slots": as_packed(slots), "weights": as_packed(weights)}


class Features:
    """Sparse rows. A feature's hash is its weight's slot, so look-ups never branch.

    An entry has its cell (one group of one row), 20 bits of slot, and 16 bits of amount. Given
    weights, entries are summed and dropped a few hundred at a time; for training, give none.
    """

    def __init__(self, groups: Int, most_rows: Int, weights: Shorts) -> None:
        self.weights = weights
        self.entries = IntList(2 * _BATCH)
        self.sums = reals(groups * most_rows if len(weights) else 0)
        self.rows = 0
        self.groups = groups

    def weigh(self, group: Int, name: Int, amount: float) -> Int:
        """Add a feature that has a size, between -32 and 32."""
        whole: Int = int(amount * _UNIT)
        return self._add(group, mix(name, 0), whole)

    def mark(self, group: Int, name: Int, value: Int) -> Int:
        """Add a feature that has a weight for each of its values."""
        return self._add(group, mix(mix(name, value), 0), 1024)

    def _add(self, group: Int, key: Int, amount: Int) -> Int:
        cell = self.rows * self.groups + group
        return self.entries.append((((cell << 20) + (key >> 42)) << 16) + amount + 32768)

    def end_row(self) -> Int:
        if self.entries.size > _BATCH and len(self.weights):
            self._sum_into(self.sums, self.weights)
            self.entries.size = 0
        self.rows += 1
        return self.rows

    def contributions(self, weights: Shorts) -> Reals:
        """What each group of each row adds to the row's log-odds."""
        sums: Reals = self.sums if len(self.weights) else reals(self.rows * self.groups)
        self._sum_into(sums, weights)
        if len(self.weights):
            self.entries.size = 0
        return sums

    def _sum_into(self, sums: Reals, weights: Shorts) -> Int:
        entries: Ints = self.entries.items
        for item in range(self.entries.size):
            entry = entries[item]
            amount = (entry & 0xFFFF) - 32768
            sums[entry >> 36] += weights[(entry >> 16) & 0xFFFFF] * amount * _SCALE
        return 0

    def columns(self) -> tuple[Array, Array, Array]:
        """Each entry's row, slot and amount."""
        entries = array(self.entries.view())
        amounts = ((entries & 0xFFFF) - 32768) / UNIT
        return (entries >> 36) // self.groups, (entries >> 16) & 0xFFFFF, amounts
