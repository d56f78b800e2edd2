"""Fit the entity CRF with AdaGrad, one sentence at a time."""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.native import as_reals
from spacy_uwd.entities.states import possible_transitions

if not cython.compiled:
    from math import exp, sqrt

    from spacy_uwd.core.buffers import reals
    from spacy_uwd.core.native import Int, Ints, Reals
    from spacy_uwd.entities.constants import ANY_STATE, OUTSIDE, ROW_BITS, STATES

# A smaller gradient is not worth a pass over a word's weights.
_NEGLIGIBLE = cython.declare(cython.double, 0.002)
# Added to each sum of squares, so that a small first gradient does not cause a full step.
_DAMPING = cython.declare(cython.double, 0.3)


@cython.final
@cython.cclass
class EntityCrfTrainer:
    """Trains the entity CRF with a softmax-margin loss.

    `margin` is added to the score of each wrong state. `miss_cost` is also added if it is OUTSIDE.
    """

    weights = cython.declare(Reals, visibility="readonly")
    transitions = cython.declare(Reals, visibility="readonly")
    squares: Reals
    transition_squares: Reals
    possible: Reals
    factors: Reals
    transition_gradient: Reals
    features: Int
    margin: float
    miss_cost: float

    def __init__(self, features: Int, margin: float, miss_cost: float) -> None:
        self.features = features
        self.margin = margin
        self.miss_cost = miss_cost
        self.weights = as_reals(np.zeros(STATES << ROW_BITS))
        self.squares = as_reals(np.zeros(STATES << ROW_BITS))
        self.transitions = reals(STATES * STATES)
        self.transition_squares = reals(STATES * STATES)
        self.transition_gradient = reals(STATES * STATES)
        self.factors = reals(STATES * STATES)
        self.possible = as_reals(possible_transitions())

    def learn(self, rows: Ints, truth: Ints, rate: float) -> None:
        """Learn from one sentence. `rows` has each word's feature rows, or -1 for a dropped one."""
        size: Int = len(truth)
        free: Reals = reals(size * STATES)
        true: Reals = reals(size * STATES)
        gradient: Reals = reals(size * STATES)
        for word in range(size):
            self._set_potentials(rows, word, truth[word], free, true)
        for transition in range(STATES * STATES):
            self.factors[transition] = self.possible[transition] * exp(self.transitions[transition])
            self.transition_gradient[transition] = 0
        self._add_expected_counts(true, size, 1, gradient)
        self._add_expected_counts(free, size, -1, gradient)
        for transition in range(STATES * STATES):
            derivative: float = self.transition_gradient[transition]
            self.transition_squares[transition] += derivative * derivative
            self.transitions[transition] += (
                rate * derivative / sqrt(self.transition_squares[transition] + _DAMPING)
            )
        for word in range(size):
            for state in range(STATES):
                derivative = gradient[word * STATES + state]
                if abs(derivative) < _NEGLIGIBLE:
                    continue
                for item in range(word * self.features, (word + 1) * self.features):
                    if rows[item] >= 0:
                        at: Int = rows[item] * STATES + state
                        self.squares[at] += derivative * derivative
                        self.weights[at] += rate * derivative / sqrt(self.squares[at] + _DAMPING)

    @cython.cfunc
    def _set_potentials(self, rows: Ints, word: Int, truth: Int, free: Reals, true: Reals) -> Int:
        """Write a word's potentials: all states to `free`, and its gold states to `true`."""
        offset: Int = word * STATES
        for item in range(word * self.features, (word + 1) * self.features):
            if rows[item] >= 0:
                for state in range(STATES):
                    free[offset + state] += self.weights[rows[item] * STATES + state]
        top: float = free[offset]
        for state in range(STATES):
            top = max(top, free[offset + state])
        for state in range(STATES):
            score: float = max(free[offset + state] - top, -40)
            if truth in (ANY_STATE, state):
                true[offset + state] = exp(score)
            else:
                score += self.margin + (self.miss_cost if state == OUTSIDE else 0)
            free[offset + state] = exp(score)
        return 0

    @cython.cfunc
    def _add_expected_counts(
        self, potentials: Reals, size: Int, sign: float, gradient: Reals
    ) -> Int:
        """Add the expected counts of states and transitions, by the forward-backward algorithm."""
        # Row 0 is the edge before the first word.
        forward: Reals = reals((size + 1) * STATES)
        scales: Reals = reals(size)
        forward[OUTSIDE] = 1
        for word in range(size):
            offset: Int = word * STATES
            for state in range(STATES):
                total: float = 0
                for before in range(STATES):
                    total += forward[offset + before] * self.factors[before * STATES + state]
                forward[offset + STATES + state] = total * potentials[offset + state]
                scales[word] += forward[offset + STATES + state]
            for state in range(STATES):
                forward[offset + STATES + state] /= scales[word]
        backward: Reals = reals(STATES)
        remainder: Reals = reals(STATES)
        total = 0
        for state in range(STATES):
            total += forward[size * STATES + state] * self.possible[state * STATES + OUTSIDE]
        for state in range(STATES):
            backward[state] = self.possible[state * STATES + OUTSIDE] / total
        for word in range(size - 1, -1, -1):
            offset = word * STATES
            for state in range(STATES):
                gradient[offset + state] += (
                    sign * forward[offset + STATES + state] * backward[state]
                )
                remainder[state] = backward[state] * potentials[offset + state] / scales[word]
            for before in range(STATES):
                total = 0
                share: float = sign * forward[offset + before]
                for state in range(STATES):
                    step: float = self.factors[before * STATES + state] * remainder[state]
                    self.transition_gradient[before * STATES + state] += share * step
                    total += step
                backward[before] = total
        return 0
