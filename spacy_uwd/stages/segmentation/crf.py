# cython: cdivision=True
"""Forward-backward over the labels of characters."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import reals
    from spacy_uwd.core.native import Flag, Int, Ints, Reals
    from spacy_uwd.stages.segmentation.constants import (
        ALONE_TRANSITION,
        FIRM_PROBABILITY,
        LABELS,
        MIDDLE_TRANSITION,
        TRANSITION_WIDTH,
        Label,
        Transition,
    )
    from spacy_uwd.text.constants import Cut


class Crf:
    def __init__(self, size: Int) -> None:
        self.potentials = reals(LABELS * size)
        self.marginals = reals(LABELS * size)
        self.transition_probabilities = reals(TRANSITION_WIDTH * size)
        self.is_tuned = False

    def set_tuned(self, tuned: Ints) -> Int:
        """Set, for each boundary, whether fine-tuning saw the two characters around it."""
        self.tuned = tuned
        self.is_tuned = True
        return 0

    def set_transitions(self, transitions: Reals) -> Int:
        """Set the odds of MIDDLE_TRANSITION and ALONE_TRANSITION. Call this first.

        The other six transitions need no weights, because the labels' weights can express them.
        """
        self.transitions = transitions
        return 0

    def weigh(self, at: Int, cut: Int, begin: float, middle: float, end: float) -> Int:
        """Set a character's potentials, relative to ALONE. `cut` rules out some labels."""
        cell = LABELS * at
        self.potentials[cell + Label.BEGIN] = 0.0 if cut == Cut.NEVER else begin
        self.potentials[cell + Label.MIDDLE] = 0.0 if cut == Cut.MUST else middle
        self.potentials[cell + Label.END] = 0.0 if cut == Cut.MUST else end
        self.potentials[cell + Label.ALONE] = 0.0 if cut == Cut.NEVER else 1.0
        return 0

    def forward_backward(self, start: Int, stop: Int) -> Int:
        """Compute the marginals of a range that has a forced cut at both ends."""
        middle_transition: float = self.transitions[MIDDLE_TRANSITION]
        alone_transition: float = self.transitions[ALONE_TRANSITION]
        begin: float = 0.0
        middle: float = 0.0
        end: float = 1.0
        alone: float = 1.0
        # Backward: the weight of all that follows, given each label here.
        for at in range(stop - 1, start - 1, -1):
            cell = LABELS * at
            begin *= self.potentials[cell + Label.BEGIN]
            middle *= self.potentials[cell + Label.MIDDLE]
            end *= self.potentials[cell + Label.END]
            alone *= self.potentials[cell + Label.ALONE]
            scale: float = 1.0 / (begin + middle + end + alone)
            self.marginals[cell + Label.BEGIN] = begin = begin * scale
            self.marginals[cell + Label.MIDDLE] = middle = middle * scale
            self.marginals[cell + Label.END] = end = end * scale
            self.marginals[cell + Label.ALONE] = alone = alone * scale
            begin, middle, end, alone = (
                middle + end,
                middle_transition * middle + end,
                begin + alone,
                begin + alone_transition * alone,
            )
        # Forward: the probability of each label, given those before.
        begin, middle, end, alone = 0.0, 0.0, 1.0, 0.0
        for at in range(start, stop):
            cell = LABELS * at
            then_begin: float = self.marginals[cell + Label.BEGIN]
            then_middle: float = self.marginals[cell + Label.MIDDLE]
            then_end: float = self.marginals[cell + Label.END]
            then_alone: float = self.marginals[cell + Label.ALONE]
            after_begin: float = _share(then_middle, then_end)
            after_middle: float = _share(middle_transition * then_middle, then_end)
            after_alone: float = _share(alone_transition * then_alone, then_begin)
            if at > start:
                before = TRANSITION_WIDTH * (at - 1)
                self.transition_probabilities[before + Transition.MIDDLE_AFTER_BEGIN] = after_begin
                self.transition_probabilities[before + Transition.MIDDLE_AFTER_MIDDLE] = (
                    after_middle
                )
                self.transition_probabilities[before + Transition.ALONE_AFTER_ALONE] = after_alone
            inside: float = begin + middle
            outside: float = end + alone
            middle = begin * after_begin + middle * after_middle
            alone = end * _share(then_alone, then_begin) + alone * after_alone
            self.marginals[cell + Label.BEGIN] = begin = max(outside - alone, 0.0)
            self.marginals[cell + Label.MIDDLE] = middle
            self.marginals[cell + Label.END] = end = max(inside - middle, 0.0)
            self.marginals[cell + Label.ALONE] = alone
        return 0

    def cut_probability(self, at: Int) -> float:
        cell = LABELS * at
        if cell == len(self.marginals):
            return 1.0
        return self.marginals[cell + Label.BEGIN] + self.marginals[cell + Label.ALONE]

    def word_probability(self, start: Int, end: Int) -> float:
        """Return the probability that exactly these characters are one word."""
        if end - start == 1:
            return self.marginals[LABELS * start + Label.ALONE]
        probability: float = self.marginals[LABELS * start + Label.BEGIN]
        for at in range(start, end - 1):
            step: Int = (
                Transition.MIDDLE_AFTER_MIDDLE if at > start else Transition.MIDDLE_AFTER_BEGIN
            )
            goes_on: float = self.transition_probabilities[TRANSITION_WIDTH * at + step]
            probability *= goes_on if at < end - 2 else 1.0 - goes_on
        return probability

    def is_firm_cut(self, at: Int) -> Flag:
        """Whether fine-tuning has settled that there is a cut here."""
        return self.is_tuned and self.tuned[at] != 0 and self.cut_probability(at) > FIRM_PROBABILITY

    def is_firm_join(self, at: Int) -> Flag:
        """Whether fine-tuning has settled that there is no cut here."""
        if not (self.is_tuned and self.tuned[at]):
            return False
        return 1.0 - self.cut_probability(at) > FIRM_PROBABILITY

    def confirms(self, start: Int, end: Int) -> Flag:
        """Whether fine-tuning has settled that these characters are one word."""
        if not self.is_tuned:
            return False
        for at in range(start + 1, end):
            if not self.is_firm_join(at):
                return False
        return self.word_probability(start, end) > 0.5

    def contradicts(self, start: Int, end: Int) -> Flag:
        """Whether fine-tuning has settled that these characters are not one word."""
        if not self.is_tuned:
            return False
        for at in range(start + 1, end):
            if self.is_firm_cut(at):
                return True
        return self.is_firm_join(start) or self.is_firm_join(end)


def _share(part: float, rest: float) -> float:
    return part / (part + rest) if part > 0.0 else 0.0
