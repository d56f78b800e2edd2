# cython: cdivision=True
"""Neighbour variety: how many different characters stand beside the mentions of a string.

Neighbours are hashed into a few buckets, so that the histograms of shards can be added.
There are two histograms. The reranker's counts only Han neighbours. The cohesion agent's also
counts each edge of a clause as a new neighbour, and has another hash. Stored rerankers depend on
the first and reported verdicts on the second, so neither can replace the other.
"""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.native import Array

if not cython.compiled:
    from math import log

    from spacy_uwd.core.native import Int, Ints, mix
    from spacy_uwd.stages.recurrence.constants import NEIGHBOUR_BITS, NEIGHBOUR_BUCKETS, SIDES
    from spacy_uwd.text.constants import CharacterType

_BEYOND_CODE_POINTS = 1 << 21
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def han_bucket(code: Int) -> Int:
    """Return a Han character's bucket in the reranker's histogram."""
    return (mix(mix(0, code), 0) >> 40) & (NEIGHBOUR_BUCKETS - 1)


def same_neighbour_rate(histograms: Ints, start: Int, mentions: float) -> float:
    """Return the probability that two mentions have the same neighbour (Simpson's index)."""
    pairs: float = 0.0
    for bucket in range(start, start + NEIGHBOUR_BUCKETS):
        count: float = histograms[bucket]
        pairs += count * (count - 1)
    return pairs / (mentions * (mentions - 1))


def top_neighbour_share(histograms: Ints, start: Int, mentions: float) -> float:
    """Return the share of the mentions that have the most frequent neighbour."""
    top: Int = 0
    for bucket in range(start, start + NEIGHBOUR_BUCKETS):
        top = max(top, histograms[bucket])
    return top / mentions


def neighbour_cells(
    codes: Array, char_types: Array, ids: Array, starts: Array, ends: Array
) -> Array:
    """Return the cells of the cohesion agent's histograms that some mentions fall in.

    Each string has a histogram for its left side and then one for its right side.
    """
    cells = []
    for side, beside in enumerate((starts - 1, ends)):
        # A word may always start its line, so each edge of a clause is a different neighbour.
        is_han = char_types[beside] <= CharacterType.COUNTING
        neighbours = np.where(is_han, codes[beside], beside + _BEYOND_CODE_POINTS)
        buckets = hash_to_bits(neighbours, NEIGHBOUR_BITS)
        cells.append((SIDES * ids + side) * NEIGHBOUR_BUCKETS + buckets)
    return np.concatenate(cells)


def branching_entropy(histograms: Ints, string: Int, mentions: Int) -> float:
    """Return the entropy of a string's less varied side, as a share of what its count allows."""
    if mentions < 2:
        return 0.0
    total: float = mentions
    max_entropy: float = log(min(mentions, NEIGHBOUR_BUCKETS // 2))
    lowest: float = max_entropy
    for side in range(SIDES):
        start = (SIDES * string + side) * NEIGHBOUR_BUCKETS
        entropy: float = 0.0
        for bucket in range(start, start + NEIGHBOUR_BUCKETS):
            share: float = histograms[bucket] / total
            entropy -= share * log(share + 1e-12)
        lowest = min(lowest, entropy)
    return max(lowest, 0.0) / max_entropy


def hash_to_bits(values: Array, bits: int) -> Array:
    """Return a hash of each value that is `bits` bits long."""
    mixed = values.astype(np.uint64) * _MULTIPLIER
    mixed = (mixed ^ mixed >> np.uint64(29)) * _MULTIPLIER
    return np.asarray(mixed >> np.uint64(64 - bits), np.int64)
