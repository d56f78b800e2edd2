"""Features and scores of the two linear models: the detector's and the verifier's."""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.native import Array, array, as_packed, as_shorts, on_large_pages
from spacy_uwd.core.storage import State, require_table

if not cython.compiled:
    from math import exp, log

    from spacy_uwd.core.buffers import ints, reals
    from spacy_uwd.core.constants import (
        AMOUNT_BITS,
        ENTRY_BATCH,
        FRACTION_BITS,
        HASH_BITS,
        SLOT_BITS,
    )
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.native import Int, Ints, Reals, Shorts, mix, prefetch

UNIT = 1 << FRACTION_BITS
SLOTS = 1 << SLOT_BITS
MAX_WEIGHT = (1 << 15) - 1
NO_WEIGHTS = as_shorts([])


def logit(probability: float) -> float:
    """Return the log-odds, limited to about -9 to 9."""
    return log((probability + 0.0001) / (1.0001 - min(probability, 1.0)))


def sigmoid(score: float) -> float:
    return 1.0 / (1.0 + exp(-max(score, -50.0)))


def odds_band(odds: float) -> Int:
    """Round the result of `logit` to an integer from 0 to 19."""
    band: Int = int(odds + 10)
    return band


def bit_length(count: Int) -> Int:
    """A count's frequency band: 0, 1, 2 to 3, 4 to 7, and so on."""
    bits: Int = 0
    while count > 0:
        bits += 1
        count >>= 1
    return bits


def spread_weights(state: State, slots: int, padding: int = 0) -> Shorts:
    """Expand the sparse weights in `state` to a dense table, followed by `padding` zeros."""
    require_table(state["slots"], len(state["weights"]), 0, slots - 1)
    require_table(state["weights"], len(state["slots"]), -MAX_WEIGHT, MAX_WEIGHT)
    table = on_large_pages(slots + padding, np.int16)
    table[array(state["slots"])] = state["weights"]
    return as_shorts(table)


def used_weights(table: Array, min_weight: float) -> State:
    slots = np.flatnonzero(abs(table) >= min_weight)
    weights = np.clip(np.rint(table[slots]), -MAX_WEIGHT, MAX_WEIGHT)
    return {"slots": as_packed(slots), "weights": as_packed(weights)}


class Features:
    """A sparse feature matrix. A feature's hash is the slot of its weight.

    An entry packs a cell (one group of one row), a slot and an amount.
    """

    def __init__(self, groups: Int) -> None:
        self.entries = IntList(ENTRY_BATCH + ENTRY_BATCH // 2)
        self.rows = 0
        self.groups = groups

    def prepare(self, group_of: Ints, mask: Ints, max_rows: Int, weights: Shorts) -> Int:
        """Call this first: a constructor would pass the arrays as Python objects.

        `group_of` has the group of each feature's number, and `mask` has 0 for a feature to skip.
        Given weights, entries are summed and dropped a batch at a time. For training, give none.
        """
        self.group_of = group_of
        self.mask = mask
        self.weights = weights
        self.sums = reals(self.groups * max_rows if len(weights) else 0)
        return 0

    def mark(self, feature: Int, value: Int) -> Int:
        """Add a categorical feature, which has a weight for each value."""
        return self._add(feature, mix(feature, value), 1.0)

    def weigh(self, feature: Int, amount: float) -> Int:
        """Add a numeric feature. The amount must be between -32 and 32."""
        return self._add(feature, feature, amount)

    def weigh_by(self, feature: Int, value: Int, amount: float) -> Int:
        """Add a numeric feature that has a separate weight for each `value`."""
        return self._add(feature, mix(feature, value), amount)

    def _add(self, feature: Int, key: Int, amount: float) -> Int:
        if not self.mask[feature]:
            return 0
        cell = self.rows * self.groups + self.group_of[feature]
        slot = mix(key, 0) >> (HASH_BITS - SLOT_BITS)
        if cython.compiled and len(self.weights):
            prefetch(cython.address(self.weights[slot]))
        fixed_point: Int = int(amount * (1 << FRACTION_BITS))
        # A call into another module would not be inlined.
        if self.entries.size == len(self.entries.items):
            return self.entries.append(_entry(cell, slot, fixed_point))
        self.entries.items[self.entries.size] = _entry(cell, slot, fixed_point)
        self.entries.size += 1
        return 0

    def end_row(self) -> Int:
        if self.entries.size > ENTRY_BATCH and len(self.weights):
            self._sum_into(self.sums, self.weights)
            self.entries.size = 0
        self.rows += 1
        return self.rows

    def contributions(self, weights: Shorts) -> Reals:
        """Return what each group of each row adds to the row's log-odds."""
        sums: Reals = self.sums if len(self.weights) else reals(self.rows * self.groups)
        self._sum_into(sums, weights)
        if len(self.weights):
            self.entries.size = 0
        return sums

    def _sum_into(self, sums: Reals, weights: Shorts) -> Int:
        entries: Ints = self.entries.items
        scale: float = 1.0 / (1 << 2 * FRACTION_BITS)
        for item in range(self.entries.size):
            entry = entries[item]
            sums[_cell_in(entry)] += weights[_slot_in(entry)] * _amount_in(entry) * scale
        return 0

    def columns(self) -> tuple[Array, Array, Array]:
        """Return each entry's row, slot and amount."""
        size = self.entries.size
        table: Ints = ints(3 * size)
        for item in range(size):
            entry = self.entries.items[item]
            table[item] = _cell_in(entry) // self.groups
            table[size + item] = _slot_in(entry)
            table[2 * size + item] = _amount_in(entry)
        rows, slots, amounts = array(table).reshape(3, size)
        return rows, slots, amounts / UNIT


@cython.cfunc
def _entry(cell: Int, slot: Int, amount: Int) -> Int:
    return (((cell << SLOT_BITS) + slot) << AMOUNT_BITS) + amount + (1 << AMOUNT_BITS - 1)


@cython.cfunc
def _cell_in(entry: Int) -> Int:
    return entry >> (SLOT_BITS + AMOUNT_BITS)


@cython.cfunc
def _slot_in(entry: Int) -> Int:
    return (entry >> AMOUNT_BITS) & ((1 << SLOT_BITS) - 1)


@cython.cfunc
def _amount_in(entry: Int) -> Int:
    return (entry & ((1 << AMOUNT_BITS) - 1)) - (1 << AMOUNT_BITS - 1)
