"""A Kneser-Ney model of character trigrams. Only counts are stored, since they compress best."""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.native import Array, array, as_ints, as_reals
from spacy_uwd.core.storage import State, require, require_table

if not cython.compiled:
    from math import log

    from spacy_uwd.core.native import Int, Ints, Octets, Reals
    from spacy_uwd.proofreading.constants import (
        COMMON,
        COUNT_BITS,
        FOLLOWER_BITS,
        LETTER_BITS,
        LETTERS,
        NEUTRAL,
        TOTAL_BITS,
        UNIT,
        WordFeature,
    )
    from spacy_uwd.proofreading.table import CompactMap

_DISCOUNT = cython.declare(cython.double, 0.85)


def key_of(letters: Ints, start: Int, end: Int) -> Int:
    """Pack up to four letters into one key."""
    key: Int = 0
    for at in range(start, end):
        key = key << LETTER_BITS | letters[at]
    return key


def _count(value: Int) -> Int:
    return value & ((1 << COUNT_BITS) - 1)


def _followers(value: Int) -> Int:
    return value >> COUNT_BITS & ((1 << FOLLOWER_BITS) - 1)


def _total(value: Int) -> Int:
    return value >> (COUNT_BITS + FOLLOWER_BITS)


class LanguageModel:
    """Gives the cost of a character after the two before it.

    A pair's count is the number of different characters before it, plus that of the words with it.
    """

    def __init__(self, state: State) -> None:
        for name, limit in (("pair", LETTERS * LETTERS), ("triple", LETTERS * LETTERS * LETTERS)):
            size = len(state[f"{name}s"])
            require_table(state[f"{name}s"], size, 1, limit - 1)
            require_table(state[f"{name}_counts"], size, 1, (1 << COUNT_BITS) - 1)
            require((np.diff(state[f"{name}s"]) > 0).all(), "a table is out of order")
        pairs, counts = array(state["pairs"]), array(state["pair_counts"]).astype(np.int64)
        firsts, seconds = np.divmod(pairs, LETTERS)
        totals = np.bincount(firsts, counts, LETTERS) + _DISCOUNT
        spare = _DISCOUNT * (np.bincount(firsts, minlength=LETTERS) + 1) / totals
        single = np.sqrt(np.bincount(seconds, counts, LETTERS) + 1)
        single *= np.sqrt(np.bincount(seconds, minlength=LETTERS) + 1)
        single /= single.sum()
        self.single: Reals = as_reals(single)
        self.totals: Reals = as_reals(totals)
        self.spare: Reals = as_reals(spare)
        self.rarity: Ints = as_ints(np.rint(-UNIT * np.log(single)))
        lifts = (counts - _DISCOUNT) / totals[firsts] / single[seconds] + spare[firsts]
        following, preceding = _affinities(firsts, seconds, lifts, spare)
        # The table is also kept transposed, so that both look-ups read a single row.
        self.following: Octets = following.ravel().data
        self.preceding: Octets = preceding.ravel().data
        triples, triple_counts = array(state["triples"]), array(state["triple_counts"])
        self.pairs = CompactMap(
            as_ints(pairs), as_ints(counts | _contexts(pairs, triples, triple_counts))
        )
        self.triples = CompactMap(as_ints(triples), as_ints(triple_counts))

    def affinity(self, first: Int, second: Int) -> Int:
        """Return the log-ratio of the probability of `second` after `first` to that anywhere."""
        if first >= COMMON or second >= COMMON:
            return 0
        return self.following[first * COMMON + second] - NEUTRAL

    def cost_at(self, letters: Ints, at: Int) -> Int:
        context = self.pairs.get(key_of(letters, at - 2, at))
        pair = self.pairs.get(key_of(letters, at - 1, at + 1))
        return self._cost(letters, at, context, pair, self._triple(letters, at, context, pair))

    def prefetch(self, letters: Ints, at: Int) -> Int:
        """Start loading what `write_features` reads into the cache."""
        for end in range(at + 1, at + 4):
            self.pairs.prefetch(key_of(letters, end - 2, end))
            self.triples.prefetch(key_of(letters, end - 3, end))
        return 0

    def write_features(self, letters: Ints, at: Int, cells: Ints, row: Int) -> Int:
        """Write the language model's part of a `WordFeature`."""
        context = self.pairs.get(key_of(letters, at - 2, at))
        cells[row + WordFeature.COST] = 0
        for step in range(3):
            pair = self.pairs.get(key_of(letters, at + step - 1, at + step + 1))
            triple = self._triple(letters, at + step, context, pair)
            cost = self._cost(letters, at + step, context, pair, triple)
            cells[row + WordFeature.COST_HERE + step] = cost
            cells[row + WordFeature.COST] += cost
            cells[row + WordFeature.LEFT_TRIPLE + step] = triple
            if step < 2:
                cells[row + WordFeature.LEFT_PAIR + step] = _count(pair)
            context = pair
        cells[row + WordFeature.RARITY] = self.rarity[letters[at]]
        cells[row + WordFeature.LEFT_AFFINITY] = self.affinity(letters[at - 1], letters[at])
        cells[row + WordFeature.RIGHT_AFFINITY] = self.affinity(letters[at], letters[at + 1])
        return 0

    def _triple(self, letters: Ints, at: Int, context: Int, pair: Int) -> Int:
        return self.triples.get(key_of(letters, at - 2, at + 1)) if context and pair else 0

    def _cost(self, letters: Ints, at: Int, context: Int, pair: Int, triple: Int) -> Int:
        before = letters[at - 1]
        probability: float = self.spare[before] * self.single[letters[at]]
        if pair:
            probability += max(_count(pair) - _DISCOUNT, 0.0) / self.totals[before]
        if _total(context):
            kept: float = triple - _DISCOUNT if triple else 0.0
            probability = (kept + _DISCOUNT * _followers(context) * probability) / _total(context)
        return int(0.5 - UNIT * log(probability))


def _affinities(firsts: Array, seconds: Array, lifts: Array, spare: Array) -> tuple[Array, Array]:
    """Return the table and its transpose. Transposing would take longer than filling both."""

    def as_bytes(ratios: Array) -> Array:
        return np.asarray(np.clip(NEUTRAL + np.rint(UNIT * np.log(ratios)), 0, 255), np.uint8)

    unseen = as_bytes(spare[:COMMON])
    table, transposed = np.repeat(unseen[:, None], COMMON, 1), np.tile(unseen, (COMMON, 1))
    common = (firsts < COMMON) & (seconds < COMMON)
    rows, columns = firsts[common], seconds[common]
    table[rows, columns] = transposed[columns, rows] = as_bytes(lifts[common])
    return table, transposed


def _contexts(pairs: Array, triples: Array, counts: Array) -> Array:
    """Return, for each pair, the packed number and total count of the letters that follow it."""
    bounds = np.searchsorted(triples, np.stack([pairs, pairs + 1]) << LETTER_BITS)
    sums = np.concatenate([[0], np.cumsum(counts, dtype=np.int64)])
    followers = np.minimum(bounds[1] - bounds[0], (1 << FOLLOWER_BITS) - 1)
    totals = np.minimum(sums[bounds[1]] - sums[bounds[0]], (1 << TOTAL_BITS) - 1)
    return np.asarray(followers << COUNT_BITS | totals << (COUNT_BITS + FOLLOWER_BITS))
