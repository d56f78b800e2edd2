"""Lin, Chiang and Su's two-step model for runs of single characters.

Equation 11 asks whether a run holds an unknown word, and equation 14 which characters make it.
For words past two characters, the probability of the word's tags is a chain of bigrams.
The paper drops the characters from equation 12, for want of data. They are kept here: each
character's odds of its place in the word, and how often it stood apart from its neighbours.
A run may hold more than one word.
"""

from __future__ import annotations

from collections.abc import Iterable

import cython

from spacy_uwd.core.containers import int_map
from spacy_uwd.core.storage import State, require_table
from spacy_uwd.extraction.proposals import RUN_MODEL
from spacy_uwd.segmentation.tokens import SINGLE

if not cython.compiled:
    from math import log

    from spacy_uwd.core.buffers import reals
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Int, Ints, Reals, mix
    from spacy_uwd.extraction.proposals import Proposals
    from spacy_uwd.segmentation.tokens import Tokens

_SINGLE = cython.declare(cython.longlong, SINGLE)
_SOURCE = cython.declare(cython.longlong, RUN_MODEL)
_LONGEST_WORD = cython.declare(cython.longlong, 4)
_LONGEST_RUN = cython.declare(cython.longlong, 12)
# The paper asks for log-odds above 0. Here the second step can still decline.
_LEAST_ODDS = cython.declare(cython.double, -2.0)
# Where there is a character model, what it rules out is not worth scoring.
_LEAST_CHANCE = cython.declare(cython.double, 0.04)
# An event is a table, a context and an outcome. Tables 0 and 1 hold the tag bigrams of runs
# without and with an unknown word.
_OPENING = cython.declare(cython.longlong, 2)
_LENGTH = cython.declare(cython.longlong, 3)
_LEFT = cython.declare(cython.longlong, 4)
_INSIDE = cython.declare(cython.longlong, 5)
_RIGHT = cython.declare(cython.longlong, 6)
_PLACE = cython.declare(cython.longlong, 7)
# The places are 0 for alone, and then each character of a word of two, three and four.
_PLACES = cython.declare(cython.longlong, 10)
_APART = cython.declare(cython.longlong, 99)
_ANY = cython.declare(cython.longlong, 999)


@cython.cfunc
def _key(table: Int, context: Int, outcome: Int) -> Int:
    return (context * 8 + table) * 1024 + outcome


@cython.cfunc
def _first_place(length: Int) -> Int:
    return length * (length - 1) >> 1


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


@cython.cfunc
def _pair(tokens: Tokens, token: Int) -> Int:
    """The event that a token and the next stand apart."""
    return _key(_PLACE, mix(mix(tokens.word(token), tokens.word(token + 1)), 0) >> 28, _APART)


def count_runs(texts: Iterable[tuple[Tokens, Ints]]) -> State:
    """Train. Each text comes with, for each token, the stop of the true word that it opens."""
    counts = IntMap()
    seen = IntMap()
    tokens: Tokens
    stops: Ints
    for tokens, stops in texts:
        first: Int = 0
        while first < tokens.size:
            stop = _run_stop(tokens, first)
            if stop - first > 1:
                holds = _count_words(counts, seen, tokens, stops, first, stop)
                _count(counts, _key(_OPENING, tokens.tag(first - 1), holds))
                for token in range(first, stop + 1):
                    _count(counts, _key(holds, tokens.tag(token - 1), tokens.tag(token)))
            first = max(stop, first + 1)
    return dict(counts.columns())


@cython.cfunc
def _count_words(
    counts: IntMap, seen: IntMap, tokens: Tokens, stops: Ints, first: Int, stop: Int
) -> Int:
    """Return 1 if the run holds an unknown word, and otherwise 0."""
    events = IntList()
    covered: Int = first
    for token in range(first, stop):
        if token + 2 <= stops[token] <= min(stop, token + _LONGEST_WORD):
            covered = stops[token]
            _word_events(tokens, token, covered, events)
            for item in range(events.size):
                _count(counts, events.items[item])
            # One much-repeated name must not speak for all words.
            if seen.add(tokens.hash(tokens.starts[token], tokens.ends[covered - 1]), 1) <= 2:
                for item in range(covered - token):
                    _count_place(counts, tokens, token + item, _first_place(covered - token) + item)
        elif token >= covered:
            _count_place(counts, tokens, token, 0)
            if stops[token] == token + 1:
                counts.add(_pair(tokens, token), 1)
                if token == first:
                    counts.add(_pair(tokens, token - 1), 1)
    return covered > first


@cython.cfunc
def _count(counts: IntMap, event: Int) -> Int:
    counts.add(event, 1)
    return counts.add(event - (event & 1023) + _ANY, 1)


@cython.cfunc
def _count_place(counts: IntMap, tokens: Tokens, token: Int, place: Int) -> Int:
    _count(counts, _key(_PLACE, 0, place))
    return _count(counts, _key(_PLACE, tokens.codes[tokens.starts[token]], place))


@cython.final
@cython.cclass
class RunModel:
    counts: IntMap
    tags: Int
    # Log-odds of an unknown word: by the tag before the run, and added by each tag bigram.
    openings: Reals
    bigrams: Reals
    places: Reals
    inside: float

    def __init__(self, state: State, tags: Int) -> None:
        require_table(state["values"], len(state["keys"]), 0, 1 << 40)
        self.counts = int_map(state["keys"], state["values"])
        self.tags = tags
        self.openings = reals(tags)
        self.bigrams = reals(tags * tags)
        self.places = reals(_PLACES)
        for place in range(_PLACES):
            self.places[place] = self._chance(_key(_PLACE, 0, place))
        self.inside = max(1 - self.places[0], 1e-9)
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
                if odds > _LEAST_ODDS:
                    self._propose_words(tokens, first, stop, events, found)
            first = max(stop, first + 1)

    @cython.cfunc
    def _place_odds(self, tokens: Tokens, token: Int, place: Int) -> float:
        """P(character given its place in a word) over P(character given that it is alone)."""
        key = _key(_PLACE, tokens.codes[tokens.starts[token]], 0)
        alone = self.counts.get(key, 0)
        here: float = self.counts.get(key + place, 0) / self.places[place]
        anywhere: float = max(self.counts.get(key + _ANY, 0) - alone, 0) / self.inside
        return (0.8 * here + 0.2 * anywhere + 3) / (alone / self.places[0] + 3)

    @cython.cfunc
    def _score(self, tokens: Tokens, first: Int, stop: Int, events: IntList) -> float:
        """Log-odds of a word against its characters alone, so that lengths compare.

        The factors overlap, so each has a weight, set on held-out training text.
        """
        _word_events(tokens, first, stop, events)
        by_tags: float = 1.0
        by_places: float = 1.0
        apart: float = 1.0
        for item in range(events.size):
            by_tags *= self._chance(events.items[item])
        for token in range(first - 1, stop + 1):
            by_tags /= self._chance(_key(0, tokens.tag(token - 1), tokens.tag(token)))
        length = stop - first
        for item in range(length):
            by_places *= self._place_odds(tokens, first + item, _first_place(length) + item)
        for token in range(first, stop - 1):
            apart *= 1 + self.counts.get(_pair(tokens, token), 0)
        edges: float = 1.0 + self.counts.get(_pair(tokens, first - 1), 0)
        edges *= 1 + self.counts.get(_pair(tokens, stop - 1), 0)
        against: float = 4 * log(apart) + 0.5 * log(edges) + 0.5 * length + 1
        return 0.25 * log(by_tags) + log(by_places) - against

    @cython.cfunc
    def _propose_words(
        self, tokens: Tokens, first: Int, stop: Int, events: IntList, found: Proposals
    ) -> Int:
        """Propose the best word, and then those of what it leaves on either side."""
        best: float = 0.0
        best_first: Int = first
        best_stop: Int = first
        for start in range(first, stop - 1):
            for end in range(start + 2, min(start + _LONGEST_WORD, stop) + 1):
                if _model_chance(tokens, start, end) < _LEAST_CHANCE:
                    continue
                score: float = self._score(tokens, start, end, events)
                if score > best:
                    best, best_first, best_stop = score, start, end
        if best_stop > best_first:
            self._propose_words(tokens, first, best_first, events, found)
            found.add(best_first, best_stop, _SOURCE)
            self._propose_words(tokens, best_stop, stop, events, found)
        return 0


@cython.cfunc
def _model_chance(tokens: Tokens, first: Int, stop: Int) -> float:
    if tokens.chain is None:
        return 1.0
    return tokens.chain.word_probability(tokens.starts[first], tokens.ends[stop - 1])
