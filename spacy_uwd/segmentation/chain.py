# cython: cdivision=True
"""Forward-backward over the labels of characters: begin, middle, end and single, in that order."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import reals
    from spacy_uwd.core.native import Int, Reals
    from spacy_uwd.text.constants import Cut


class Chain:
    """`links` holds the odds of middle after middle, and of single after single.

    The other six transitions need no weights: the labels' own can express them.
    """

    def __init__(self, size: Int, links: Reals) -> None:
        self.links = links
        self.potentials = reals(4 * size)
        self.marginals = reals(4 * size)
        # Given begin, middle or single here: the chance of middle, middle or single next.
        self.onward = reals(3 * size)

    def weigh(self, at: Int, cut: Int, begin: float, middle: float, end: float) -> Int:
        """Set a character's odds against single, and what may happen before it."""
        self.potentials[4 * at] = 0.0 if cut == Cut.NEVER else begin
        self.potentials[4 * at + 1] = 0.0 if cut == Cut.MUST else middle
        self.potentials[4 * at + 2] = 0.0 if cut == Cut.MUST else end
        self.potentials[4 * at + 3] = 0.0 if cut == Cut.NEVER else 1.0
        return 0

    def settle(self, start: Int, stop: Int) -> Int:
        """Compute the marginals of a range that has a certain cut at either end."""
        long_link: float = self.links[0]
        single_link: float = self.links[1]
        begin: float = 0.0
        middle: float = 0.0
        end: float = 1.0
        single: float = 1.0
        # Backward: the weight of all that follows, given each label here.
        for at in range(stop - 1, start - 1, -1):
            begin *= self.potentials[4 * at]
            middle *= self.potentials[4 * at + 1]
            end *= self.potentials[4 * at + 2]
            single *= self.potentials[4 * at + 3]
            scale: float = 1.0 / (begin + middle + end + single)
            self.marginals[4 * at] = begin = begin * scale
            self.marginals[4 * at + 1] = middle = middle * scale
            self.marginals[4 * at + 2] = end = end * scale
            self.marginals[4 * at + 3] = single = single * scale
            begin, middle, end, single = (
                middle + end,
                long_link * middle + end,
                begin + single,
                begin + single_link * single,
            )
        begin, middle, end, single = 0.0, 0.0, 1.0, 0.0
        for at in range(start, stop):
            then_begin: float = self.marginals[4 * at]
            then_middle: float = self.marginals[4 * at + 1]
            then_end: float = self.marginals[4 * at + 2]
            then_single: float = self.marginals[4 * at + 3]
            after_begin: float = _share(then_middle, then_end)
            after_middle: float = _share(long_link * then_middle, then_end)
            after_single: float = _share(single_link * then_single, then_begin)
            if at > start:
                self.onward[3 * at - 3] = after_begin
                self.onward[3 * at - 2] = after_middle
                self.onward[3 * at - 1] = after_single
            inside: float = begin + middle
            outside: float = end + single
            middle = begin * after_begin + middle * after_middle
            single = end * _share(then_single, then_begin) + single * after_single
            self.marginals[4 * at] = begin = max(outside - single, 0.0)
            self.marginals[4 * at + 1] = middle
            self.marginals[4 * at + 2] = end = max(inside - middle, 0.0)
            self.marginals[4 * at + 3] = single
        return 0

    def cut_probability(self, at: Int) -> float:
        if 4 * at == len(self.marginals):
            return 1.0
        return self.marginals[4 * at] + self.marginals[4 * at + 3]

    def word_probability(self, start: Int, end: Int) -> float:
        """The chance that exactly these characters are one word."""
        if end - start == 1:
            return self.marginals[4 * start + 3]
        chance: float = self.marginals[4 * start]
        for at in range(start, end - 1):
            goes_on: float = self.onward[3 * at + (at > start)]
            chance *= goes_on if at < end - 2 else 1.0 - goes_on
        return chance


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _share(part: float, rest: float) -> float:
    return part / (part + rest) if part > 0.0 else 0.0
