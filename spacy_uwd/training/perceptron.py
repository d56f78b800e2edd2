"""The averaged perceptron that corrects the tagger's hidden Markov scores."""

from __future__ import annotations

import cython

from spacy_uwd.core.native import ints

if not cython.compiled:
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Int, Ints
    from spacy_uwd.segmentation.tokens import Tokens
    from spacy_uwd.tagging.tagger import Choices, Tagger


@cython.final
@cython.cclass
class Perceptron:
    """Each change is also summed times the clock; the average weights follow from that."""

    tagger: Tagger
    step: Int
    clock: Int
    timed_weights: IntMap
    timed_links: Ints

    def __init__(self, tagger: Tagger, step: Int) -> None:
        self.tagger = tagger
        self.step = step
        self.clock = 1
        self.timed_weights = IntMap()
        self.timed_links = ints(len(tagger.links))

    def learn(self, tokens: Tokens, truth: Ints) -> None:
        choices = Choices()
        self.tagger.tag(tokens)
        before: Int = 0
        for token in range(tokens.size):
            wrong = tokens.tags[token] != truth[token]
            if wrong:
                self.tagger.choose(tokens, token, choices)
                # A tag that no feature could have changed teaches nothing.
                wrong = choices.keys.size > 0
            wanted = truth[token] if wrong else tokens.tags[token]
            if wrong:
                self._move(choices.keys, wanted, self.step)
                self._move(choices.keys, tokens.tags[token], -self.step)
            if wrong or before != tokens.tag(token - 1):
                self._move_link(before * self.tagger.count + wanted, 1)
                self._move_link(tokens.tag(token - 1) * self.tagger.count + tokens.tags[token], -1)
            before = wanted
        self.clock += 1

    @cython.cfunc
    def _move(self, keys: IntList, tag: Int, step: Int) -> Int:
        for item in range(keys.size):
            cell = self.tagger.weights.cell(keys.items[item], tag)
            self.tagger.weights.cells.items[cell] += step
            self.timed_weights.add(keys.items[item] * 256 + tag, step * self.clock)
        return 0

    @cython.cfunc
    def _move_link(self, link: Int, sign: Int) -> Int:
        step = sign * (self.step // 4)
        self.tagger.links[link] += step
        self.timed_links[link] += step * self.clock
        return 0

    def averages(self) -> tuple[Ints, ...]:
        """The slots, their weights, and the links."""
        columns = self.timed_weights.columns()
        slots: Ints = columns["keys"]
        weights: Ints = columns["values"]
        for item in range(len(slots)):
            cell = self.tagger.weights.cell(slots[item] >> 8, slots[item] & 255)
            weights[item] = self.tagger.weights.cells.items[cell] - round(weights[item] / self.clock)
        links: Ints = ints(len(self.timed_links))
        for link in range(len(links)):
            links[link] = self.tagger.links[link] - round(self.timed_links[link] / self.clock)
        return slots, weights, links
