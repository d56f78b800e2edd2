"""The averaged perceptron that corrects the tagger's hidden Markov scores."""

from __future__ import annotations

import cython

from spacy_uwd.core.native import Array, array

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.lexicon.constants import Reserved
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.tagging.constants import WEIGHT_LIMIT
    from spacy_uwd.stages.tagging.tagger import Choices, Tagger


@cython.final
@cython.cclass
class Perceptron:
    """An averaged perceptron. Updates are also summed times the clock, to compute the averages."""

    tagger: Tagger
    step: Int
    clock: Int
    timed_weights: Ints
    timed_transitions: Ints

    def __init__(self, tagger: Tagger, step: Int, margin: Int) -> None:
        # Turn off the tagger's cache, because its weights will change.
        tagger.lexicon = None
        tagger.handicap = margin
        self.tagger = tagger
        self.step = step
        self.clock = 1
        self.timed_weights = ints(len(tagger.weights))
        self.timed_transitions = ints(len(tagger.transitions))

    def learn(self, tokens: Tokens, truth: Ints) -> None:
        choices = Choices(self.tagger.count)
        for token in range(tokens.size):
            tokens.tags[token] = truth[token]
        self.tagger.tag(tokens)
        before: Int = Reserved.EDGE
        for token in range(tokens.size):
            wrong: Flag = tokens.tags[token] != truth[token]
            if wrong:
                self.tagger.choose(tokens, token, choices)
                # Skip an error that no feature could have prevented.
                wrong = choices.key_count > 0
            wanted = truth[token] if wrong else tokens.tags[token]
            if wrong:
                self._update_weights(choices, wanted, self.step)
                self._update_weights(choices, tokens.tags[token], -self.step)
            if wrong or before != tokens.tag(token - 1):
                self._update_transition(before * self.tagger.count + wanted, 1)
                self._update_transition(
                    tokens.tag(token - 1) * self.tagger.count + tokens.tags[token], -1
                )
            before = wanted
        self.clock += 1

    @cython.cfunc
    def _update_weights(self, choices: Choices, tag: Int, step: Int) -> Int:
        for item in range(choices.key_count):
            slot = choices.keys[item] + tag
            if abs(self.tagger.weights[slot] + step) < WEIGHT_LIMIT:
                self.tagger.weights[slot] += step
                self.timed_weights[slot] += step * self.clock
        return 0

    @cython.cfunc
    def _update_transition(self, transition: Int, sign: Int) -> Int:
        step = sign * max(self.step // 4, 1)
        self.tagger.transitions[transition] += step
        self.timed_transitions[transition] += step * self.clock
        return 0

    def averages(self) -> tuple[Array, Array]:
        """Return the averaged feature weights and the averaged transitions."""
        weights = array(self.tagger.weights) - array(self.timed_weights) / self.clock
        return weights, array(self.tagger.transitions) - array(self.timed_transitions) / self.clock
