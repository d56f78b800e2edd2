# cython: cdivision=True
"""Cohesion: how much more often a string occurs than the counts of its two parts predict."""

from __future__ import annotations

import cython

if not cython.compiled:
    from math import log

    from spacy_uwd.core.containers import IntMap, hash_codes
    from spacy_uwd.core.native import Int, Ints


class Cohesion:
    """Measures a string at its weakest split, where the product of the parts' counts is greatest.

    `counts` has, by hash, how often each prefix and suffix occurs among `size` characters.
    A part that occurs less often than `min_count` is given that count.
    """

    def __init__(self, counts: IntMap, size: float, min_count: Int) -> None:
        self.counts = counts
        self.size = size
        self.min_count = min_count
        # The counts of the two parts at the weakest split of the last string.
        self.left: float = 0.0
        self.right: float = 0.0

    def pmi(self, codes: Ints, start: Int, end: Int, count: float) -> float:
        """Return the pointwise mutual information of a string that occurs `count` times."""
        self.left = self.right = 0.0
        for split in range(start + 1, end):
            left: float = max(self.counts.get(hash_codes(codes, start, split), 0), self.min_count)
            right: float = max(self.counts.get(hash_codes(codes, split, end), 0), self.min_count)
            if left * right > self.left * self.right:
                self.left, self.right = left, right
        return log(count * self.size / max(self.left * self.right, 1.0))

    def normalized_pmi(self, codes: Ints, start: Int, end: Int, count: float) -> float:
        """Return `pmi` on a scale from -1 to 1."""
        if not count:
            return -1.0
        information: float = max(log(self.size / count), 1.0)
        return min(max(self.pmi(codes, start, end, count) / information, -1.0), 1.0)
