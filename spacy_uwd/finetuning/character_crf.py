"""Fit the character CRF by stochastic gradient descent with AdaGrad."""

from __future__ import annotations

import cython

from spacy_uwd.core.native import as_reals

if not cython.compiled:
    from math import exp, log, sqrt

    from spacy_uwd.core.buffers import ints, reals
    from spacy_uwd.core.constants import HASH_BITS
    from spacy_uwd.core.native import Int, Ints, Packed, Reals, mix
    from spacy_uwd.finetuning.constants import (
        CELL_WIDTH,
        SENTENCE_WIDTH,
        SQUARES,
        Corpus,
        Sentence,
    )
    from spacy_uwd.stages.segmentation.constants import (
        ALONE_TRANSITION,
        LABELS,
        MAX_LOG_ODDS,
        MIDDLE_TRANSITION,
        TRANSITION_WIDTH,
        Label,
        Transition,
    )
    from spacy_uwd.stages.segmentation.crf import Crf

# A smaller squared gradient is not worth an update.
_NEGLIGIBLE = 1e-4
_TRANSITION_RATE = 0.001
_MIN_TRANSITION, _MAX_TRANSITION = 0.01, 100.0
# Dropout draws this many bits of a hash.
_DRAW_BITS = 10


@cython.final
@cython.cclass
class CharacterCrfTrainer:
    """Trains the character CRF.

    Each feature has `copies` sets of weights, indexed by `Corpus`. A sentence uses the shared set
    and the set of its own corpus.
    """

    rows: Packed
    labels: Packed
    cuts: Packed
    width: Int
    copies: Int
    rate: float
    weights: Reals
    transitions: Reals

    def __init__(
        self,
        rows: Packed,
        labels: Packed,
        cuts: Packed,
        size: Int,
        copies: Int,
        rate: float,
    ) -> None:
        self.rows = rows
        self.labels = labels
        self.cuts = cuts
        self.width = len(rows) // len(labels)
        self.copies = copies
        self.rate = rate
        self.weights = reals(size * copies * CELL_WIDTH)
        self.transitions = as_reals([1.0, 1.0])

    def start_from(self, weights: Reals, transitions: list[float]) -> None:
        """Go on from earlier weights, in the form that `results` gives."""
        if len(weights) != len(self.weights):
            raise ValueError("the weights do not fit the table")
        self.weights = weights
        self.transitions = as_reals([exp(weight) for weight in transitions])

    def results(self) -> tuple[Reals, list[float]]:
        return self.weights, [log(self.transitions[at]) for at in range(len(self.transitions))]

    def run(self, sentences: Ints, seed: Int, dropout: float) -> Reals:
        """Train for one epoch. `sentences` is a flat table of `Sentence` records.

        Return each sentence's smallest probability of a true label, from before its update.
        """
        dropped: Int = int((1 << _DRAW_BITS) * dropout)
        fits: Reals = reals(len(sentences) // SENTENCE_WIDTH)
        longest: Int = 0
        for sentence in range(len(sentences) // SENTENCE_WIDTH):
            at = SENTENCE_WIDTH * sentence
            longest = max(longest, sentences[at + Sentence.END] - sentences[at + Sentence.START])
        crf = Crf(longest)
        crf.set_transitions(self.transitions)
        columns: Ints = ints(self.width)
        for sentence in range(len(sentences) // SENTENCE_WIDTH):
            at = SENTENCE_WIDTH * sentence
            # Feature dropout keeps the model from relying only on the word lists.
            kept: Int = 0
            for column in range(self.width):
                if mix(mix(mix(seed, at), column), 1) >> (HASH_BITS - _DRAW_BITS) >= dropped:
                    columns[kept] = column
                    kept += 1
            start = sentences[at + Sentence.START]
            size = sentences[at + Sentence.END] - start
            corpus = sentences[at + Sentence.CORPUS]
            self._predict(crf, start, size, corpus, columns, kept)
            fit: float = 1.0
            for place in range(size):
                fit = min(fit, crf.marginals[LABELS * place + self.labels[start + place]])
            fits[sentence] = fit
            self._update(crf, start, size, corpus, columns, kept)
        return fits

    @cython.cfunc
    def _predict(
        self, crf: Crf, start: Int, size: Int, corpus: Int, columns: Ints, kept: Int
    ) -> Int:
        for at in range(size):
            begin: float = 0.0
            middle: float = 0.0
            end: float = 0.0
            alone: float = 0.0
            for item in range(kept):
                row: Int = self.rows[(start + at) * self.width + columns[item]]
                for copy in range(1 if corpus == Corpus.SHARED else 2):
                    cell = (row * self.copies + copy * corpus) * CELL_WIDTH
                    begin += self.weights[cell + Label.BEGIN]
                    middle += self.weights[cell + Label.MIDDLE]
                    end += self.weights[cell + Label.END]
                    alone += self.weights[cell + Label.ALONE]
            scale: float = self.width / max(kept, 1)
            begin = _odds(scale * (begin - alone))
            middle = _odds(scale * (middle - alone))
            end = _odds(scale * (end - alone))
            crf.weigh(at, self.cuts[start + at], begin, middle, end)
        return crf.forward_backward(0, size)

    @cython.cfunc
    def _update(
        self, crf: Crf, start: Int, size: Int, corpus: Int, columns: Ints, kept: Int
    ) -> Int:
        middle_error: float = 0.0
        alone_error: float = 0.0
        for at in range(size):
            label: Int = self.labels[start + at]
            begin: float = crf.marginals[LABELS * at + Label.BEGIN]
            middle: float = crf.marginals[LABELS * at + Label.MIDDLE]
            end: float = crf.marginals[LABELS * at + Label.END]
            alone: float = crf.marginals[LABELS * at + Label.ALONE]
            if at + 1 < size:
                repeated = label if label == self.labels[start + at + 1] else -1
                stays_middle: float = crf.transition_probabilities[
                    TRANSITION_WIDTH * at + Transition.MIDDLE_AFTER_MIDDLE
                ]
                stays_alone: float = crf.transition_probabilities[
                    TRANSITION_WIDTH * at + Transition.ALONE_AFTER_ALONE
                ]
                middle_error += (repeated == Label.MIDDLE) - middle * stays_middle
                alone_error += (repeated == Label.ALONE) - alone * stays_alone
            # From here on, these four variables hold the gradients of their labels.
            begin = (label == Label.BEGIN) - begin
            middle = (label == Label.MIDDLE) - middle
            end = (label == Label.END) - end
            alone = (label == Label.ALONE) - alone
            square: float = begin * begin + middle * middle + end * end + alone * alone
            for item in range(kept if square > _NEGLIGIBLE else 0):
                row: Int = self.rows[(start + at) * self.width + columns[item]]
                for copy in range(1 if corpus == Corpus.SHARED else 2):
                    cell = (row * self.copies + copy * corpus) * CELL_WIDTH
                    self.weights[cell + SQUARES] += square
                    step: float = self.rate / sqrt(self.weights[cell + SQUARES] + 1.0)
                    self.weights[cell + Label.BEGIN] += step * begin
                    self.weights[cell + Label.MIDDLE] += step * middle
                    self.weights[cell + Label.END] += step * end
                    self.weights[cell + Label.ALONE] += step * alone
        self.transitions[MIDDLE_TRANSITION] = _updated_transition(
            self.transitions[MIDDLE_TRANSITION], middle_error
        )
        self.transitions[ALONE_TRANSITION] = _updated_transition(
            self.transitions[ALONE_TRANSITION], alone_error
        )
        return 0


def _odds(score: float) -> float:
    limit: float = MAX_LOG_ODDS
    return exp(min(max(score, -limit), limit))


def _updated_transition(factor: float, error: float) -> float:
    return min(max(factor * exp(_TRANSITION_RATE * error), _MIN_TRANSITION), _MAX_TRANSITION)
