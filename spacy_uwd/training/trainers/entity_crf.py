"""Fitting the entity model's conditional random field, a sentence at a time, by AdaGrad."""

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
# Added to each sum of squares, so that a first small gradient makes no full step.
_DAMPING = cython.declare(cython.double, 0.3)


@cython.final
@cython.cclass
class EntityCrfTrainer:
    """`margin` is added to the score of each wrong state, and `miss` too if that is OUTSIDE."""

    weights = cython.declare(Reals, visibility="readonly")
    transitions = cython.declare(Reals, visibility="readonly")
    squares: Reals
    transition_squares: Reals
    possible: Reals
    factors: Reals
    transition_gradient: Reals
    features: Int
    margin: float
    miss: float

    def __init__(self, features: Int, margin: float, miss: float) -> None:
        self.features = features
        self.margin = margin
        self.miss = miss
        self.weights = as_reals(np.zeros(STATES << ROW_BITS))
        self.squares = as_reals(np.zeros(STATES << ROW_BITS))
        self.transitions = reals(STATES * STATES)
        self.transition_squares = reals(STATES * STATES)
        self.transition_gradient = reals(STATES * STATES)
        self.factors = reals(STATES * STATES)
        self.possible = as_reals(possible_transitions())

    def learn(self, rows: Ints, truth: Ints, rate: float) -> None:
        """`rows` has each word's rows of weights, and -1 for a feature that is dropped."""
        size: Int = len(truth)
        free: Reals = reals(size * STATES)
        true: Reals = reals(size * STATES)
        gradient: Reals = reals(size * STATES)
        for word in range(size):
            self._weigh(rows, word, truth[word], free, true)
        for link in range(STATES * STATES):
            self.factors[link] = self.possible[link] * exp(self.transitions[link])
            self.transition_gradient[link] = 0
        self._prefetch(true, size, 1, gradient)
        self._prefetch(free, size, -1, gradient)
        for link in range(STATES * STATES):
            slope: float = self.transition_gradient[link]
            self.transition_squares[link] += slope * slope
            self.transitions[link] += rate * slope / sqrt(self.transition_squares[link] + _DAMPING)
        for word in range(size):
            for state in range(STATES):
                slope = gradient[word * STATES + state]
                if abs(slope) < _NEGLIGIBLE:
                    continue
                for item in range(word * self.features, (word + 1) * self.features):
                    if rows[item] >= 0:
                        at: Int = rows[item] * STATES + state
                        self.squares[at] += slope * slope
                        self.weights[at] += rate * slope / sqrt(self.squares[at] + _DAMPING)

    @cython.cfunc
    def _weigh(self, rows: Ints, word: Int, truth: Int, free: Reals, true: Reals) -> Int:
        """Write a word's potentials: of every state, and of those that its label allows."""
        own: Int = word * STATES
        for item in range(word * self.features, (word + 1) * self.features):
            if rows[item] >= 0:
                for state in range(STATES):
                    free[own + state] += self.weights[rows[item] * STATES + state]
        top: float = free[own]
        for state in range(STATES):
            top = max(top, free[own + state])
        for state in range(STATES):
            score: float = max(free[own + state] - top, -40)
            if truth in (ANY_STATE, state):
                true[own + state] = exp(score)
            else:
                score += self.margin + (self.miss if state == OUTSIDE else 0)
            free[own + state] = exp(score)
        return 0

    @cython.cfunc
    def _prefetch(self, potentials: Reals, size: Int, sign: float, gradient: Reals) -> Int:
        """Add the expected counts of states and links, by the forward-backward algorithm."""
        # Row 0 is the edge before the first word.
        forward: Reals = reals((size + 1) * STATES)
        scales: Reals = reals(size)
        forward[OUTSIDE] = 1
        for word in range(size):
            own: Int = word * STATES
            for state in range(STATES):
                total: float = 0
                for before in range(STATES):
                    total += forward[own + before] * self.factors[before * STATES + state]
                forward[own + STATES + state] = total * potentials[own + state]
                scales[word] += forward[own + STATES + state]
            for state in range(STATES):
                forward[own + STATES + state] /= scales[word]
        backward: Reals = reals(STATES)
        onward: Reals = reals(STATES)
        total = 0
        for state in range(STATES):
            total += forward[size * STATES + state] * self.possible[state * STATES + OUTSIDE]
        for state in range(STATES):
            backward[state] = self.possible[state * STATES + OUTSIDE] / total
        for word in range(size - 1, -1, -1):
            own = word * STATES
            for state in range(STATES):
                gradient[own + state] += sign * forward[own + STATES + state] * backward[state]
                onward[state] = backward[state] * potentials[own + state] / scales[word]
            for before in range(STATES):
                total = 0
                share: float = sign * forward[own + before]
                for state in range(STATES):
                    step: float = self.factors[before * STATES + state] * onward[state]
                    self.transition_gradient[before * STATES + state] += share * step
                    total += step
                backward[before] = total
        return 0
