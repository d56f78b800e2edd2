"""Fitting the character model's weights by stochastic gradient descent with AdaGrad."""

from __future__ import annotations

import cython

from spacy_uwd.core.native import as_reals

if not cython.compiled:
    from math import exp, log, sqrt

    from spacy_uwd.core.buffers import ints, reals
    from spacy_uwd.core.native import Int, Ints, Packed, Reals, mix
    from spacy_uwd.segmentation.chain import Chain

# A cell is the weights of the four labels, and the sum of their squared gradients.
CELL = 5
_CELL = cython.declare(cython.longlong, CELL)
_NEGLIGIBLE = cython.declare(cython.double, 1e-4)


@cython.final
@cython.cclass
class Descent:
    """With a helper corpus a row has three cells: shared, the main corpus's, the helper's."""

    rows: Packed
    labels: Packed
    cuts: Packed
    width: Int
    copies: Int
    rate: float
    dropout: Int
    weights: Reals
    links: Reals

    def __init__(
        self,
        rows: Packed,
        labels: Packed,
        cuts: Packed,
        size: Int,
        copies: Int,
        rate: float,
        dropout: float,
    ) -> None:
        self.rows = rows
        self.labels = labels
        self.cuts = cuts
        self.width = len(rows) // len(labels)
        self.copies = copies
        self.rate = rate
        self.dropout = int(1024 * dropout)
        self.weights = reals(size * copies * _CELL)
        self.links = as_reals([1.0, 1.0])

    def results(self) -> tuple[Reals, list[float]]:
        return self.weights, [log(self.links[0]), log(self.links[1])]

    def run(self, sentences: Ints, seed: Int) -> None:
        """A sentence is its start, its end, and its corpus's cell."""
        longest: Int = 0
        for at in range(0, len(sentences), 3):
            longest = max(longest, sentences[at + 1] - sentences[at])
        chain = Chain(longest, self.links)
        columns: Ints = ints(self.width)
        for at in range(0, len(sentences), 3):
            # Hiding features at random keeps the word lists from doing all the work.
            kept: Int = 0
            for column in range(self.width):
                if mix(mix(mix(seed, at), column), 1) >> 52 >= self.dropout:
                    columns[kept] = column
                    kept += 1
            start = sentences[at]
            size = sentences[at + 1] - start
            self._predict(chain, start, size, sentences[at + 2], columns, kept)
            self._correct(chain, start, size, sentences[at + 2], columns, kept)

    @cython.cfunc
    def _predict(
        self, chain: Chain, start: Int, size: Int, own: Int, columns: Ints, kept: Int
    ) -> Int:
        for at in range(size):
            begin: float = 0.0
            middle: float = 0.0
            end: float = 0.0
            single: float = 0.0
            for item in range(kept):
                row: Int = self.rows[(start + at) * self.width + columns[item]]
                for copy in range(2 if own else 1):
                    cell = (row * self.copies + copy * own) * _CELL
                    begin += self.weights[cell]
                    middle += self.weights[cell + 1]
                    end += self.weights[cell + 2]
                    single += self.weights[cell + 3]
            scale: float = self.width / max(kept, 1)
            begin = exp(min(max(scale * (begin - single), -24.0), 24.0))
            middle = exp(min(max(scale * (middle - single), -24.0), 24.0))
            end = exp(min(max(scale * (end - single), -24.0), 24.0))
            chain.weigh(at, self.cuts[start + at], begin, middle, end)
        return chain.settle(0, size)

    @cython.cfunc
    def _correct(
        self, chain: Chain, start: Int, size: Int, own: Int, columns: Ints, kept: Int
    ) -> Int:
        long_error: float = 0.0
        single_error: float = 0.0
        for at in range(size):
            label: Int = self.labels[start + at]
            if at + 1 < size:
                repeated = label if label == self.labels[start + at + 1] else -1
                long_error += (repeated == 1) - chain.marginals[4 * at + 1] * chain.onward[
                    3 * at + 1
                ]
                single_error += (repeated == 3) - chain.marginals[4 * at + 3] * chain.onward[
                    3 * at + 2
                ]
            begin: float = (label == 0) - chain.marginals[4 * at]
            middle: float = (label == 1) - chain.marginals[4 * at + 1]
            end: float = (label == 2) - chain.marginals[4 * at + 2]
            single: float = (label == 3) - chain.marginals[4 * at + 3]
            square: float = begin * begin + middle * middle + end * end + single * single
            for item in range(kept if square > _NEGLIGIBLE else 0):
                row: Int = self.rows[(start + at) * self.width + columns[item]]
                for copy in range(2 if own else 1):
                    cell = (row * self.copies + copy * own) * _CELL
                    self.weights[cell + 4] += square
                    step: float = self.rate / sqrt(self.weights[cell + 4] + 1.0)
                    self.weights[cell] += step * begin
                    self.weights[cell + 1] += step * middle
                    self.weights[cell + 2] += step * end
                    self.weights[cell + 3] += step * single
        self.links[0] = min(max(self.links[0] * exp(0.001 * long_error), 0.01), 100.0)
        self.links[1] = min(max(self.links[1] * exp(0.001 * single_error), 0.01), 100.0)
        return 0
