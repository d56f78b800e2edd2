"""Lin, Chiang and Su's two-step model for runs of single characters.

Equation 11 asks whether a run holds an unknown word, and equation 14 which characters make it.
For words past two characters, the probability of the word's tags is a chain of bigrams.
"""

from __future__ import annotations

from collections.abc import Iterable

import cython

from spacy_uwd.core.containers import int_map
from spacy_uwd.core.native import reals
from spacy_uwd.core.storage import State, require_table
from spacy_uwd.extraction.proposals import RUN_MODEL
from spacy_uwd.segmentation.tokens import SINGLE

if not cython.compiled:
    from math import log

    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Int, Ints, Reals
    from spacy_uwd.extraction.proposals import Proposals
    from spacy_uwd.segmentation.tokens import Tokens

_SINGLE = cython.declare(cython.longlong, SINGLE)
_SOURCE = cython.declare(cython.longlong, RUN_MODEL)
_LONGEST_WORD = cython.declare(cython.longlong, 4)
_LONGEST_RUN = cython.declare(cython.longlong, 12)
# An event is a table, a context and an outcome. Tables 0 and 1 hold the tag bigrams of runs
# without and with an unknown word.
_OPENING = cython.declare(cython.longlong, 2)
_LENGTH = cython.declare(cython.longlong, 3)
_LEFT = cython.declare(cython.longlong, 4)
_INSIDE = cython.declare(cython.longlong, 5)
_RIGHT = cython.declare(cython.longlong, 6)
_ANY = cython.declare(cython.longlong, 999)


@cython.cfunc
def _key(table: Int, context: Int, outcome: Int) -> Int:
    return (context * 8 + table) * 1024 + outcome


@cython.cfunc
def _run_stop(tokens: Tokens, first: Int) -> Int:
    stop = first
    while stop < tokens.size and tokens.sorts[stop] == _SINGLE and stop - first < _LONGEST_RUN:
        if stop > first and not tokens.continues(stop):
            break
        stop += 1
    return stop


@cython.cfunc
def _word_events(tokens: Tokens, first: Int, stop: Int, events: IntList) -> Int:
    """The factors of equation 14."""
    length = stop - first
    events.size = 0
    events.append(_key(_LENGTH, 0, length))
    events.append(_key(_LEFT, length, tokens.tag(first - 1)))
    for token in range(first, stop):
        context = (length * 8 + token - first) * 256 + tokens.tag(token - 1)
        events.append(_key(_INSIDE, context, tokens.tags[token]))
    ending = (length * 256 + tokens.tags[stop - 2]) * 256 + tokens.tags[stop - 1]
    return events.append(_key(_RIGHT, ending, tokens.tag(stop)))


def count_runs(texts: Iterable[tuple[Tokens, Ints]]) -> State:
    """Train. Each text comes with, for each token, the stop of the true word that it opens."""
    counts = IntMap()
    events = IntList()
    tokens: Tokens
    stops: Ints
    for tokens, stops in texts:
        first: Int = 0
        while first < tokens.size:
            stop = _run_stop(tokens, first)
            holds: Int = 0
            for token in range(first, stop):
                if token + 2 <= stops[token] <= min(stop, token + _LONGEST_WORD):
                    holds = 1
                    _word_events(tokens, token, stops[token], events)
                    for item in range(events.size):
                        _count(counts, events.items[item])
            if stop - first > 1:
                _count(counts, _key(_OPENING, tokens.tag(first - 1), holds))
                for token in range(first, stop + 1):
                    _count(counts, _key(holds, tokens.tag(token - 1), tokens.tag(token)))
            first = max(stop, first + 1)
    return dict(counts.columns())


@cython.cfunc
def _count(counts: IntMap, event: Int) -> Int:
    counts.add(event, 1)
    return counts.add(event - (event & 1023) + _ANY, 1)


@cython.final
@cython.cclass
class RunModel:
    counts: IntMap
    tags: Int
    # Log-odds of an unknown word: by the tag before the run, and added by each tag bigram.
    openings: Reals
    bigrams: Reals

    def __init__(self, state: State, tags: Int) -> None:
        require_table(state["values"], len(state["keys"]), 0, 1 << 40)
        self.counts = int_map(state["keys"], state["values"])
        self.tags = tags
        self.openings = reals(tags)
        self.bigrams = reals(tags * tags)
        for left in range(tags):
            odds: float = self._chance(_key(_OPENING, left, 1)) / self._chance(
                _key(_OPENING, left, 0)
            )
            self.openings[left] = log(odds)
            for right in range(tags):
                odds = self._chance(_key(1, left, right)) / self._chance(_key(0, left, right))
                self.bigrams[left * tags + right] = log(odds)

    @cython.cfunc
    def _chance(self, event: Int) -> float:
        total = self.counts.get(event - (event & 1023) + _ANY, 0)
        return (self.counts.get(event, 0) + 0.1) / (total + 0.1 * self.tags)

    def propose(self, tokens: Tokens, found: Proposals) -> None:
        events = IntList()
        first: Int = 0
        while first < tokens.size:
            stop = _run_stop(tokens, first)
            if stop - first > 1:
                odds: float = self.openings[tokens.tag(first - 1)]
                for token in range(first, stop + 1):
                    odds += self.bigrams[tokens.tag(token - 1) * self.tags + tokens.tag(token)]
                if odds > 0:
                    self._propose_word(tokens, first, stop, events, found)
            first = max(stop, first + 1)

    @cython.cfunc
    def _propose_word(
        self, tokens: Tokens, first: Int, stop: Int, events: IntList, found: Proposals
    ) -> Int:
        """Each word is set against its tags in a run without one, so that lengths compare."""
        best: float = 0.0
        best_first: Int = first
        best_stop: Int = stop
        for start in range(first, stop - 1):
            for end in range(start + 2, min(start + _LONGEST_WORD, stop) + 1):
                _word_events(tokens, start, end, events)
                ratio: float = 1.0
                for item in range(events.size):
                    ratio *= self._chance(events.items[item])
                for token in range(start - 1, end + 1):
                    ratio /= self._chance(_key(0, tokens.tag(token - 1), tokens.tag(token)))
                if ratio > best:
                    best, best_first, best_stop = ratio, start, end
        return found.add(best_first, best_stop, _SOURCE)
