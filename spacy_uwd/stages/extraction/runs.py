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
from spacy_uwd.core.native import as_ints, as_reals
from spacy_uwd.core.storage import State, require, require_table

if not cython.compiled:
    from math import log

    from spacy_uwd.core.buffers import reals
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.stages.extraction.constants import (
        MAX_RUN_LENGTH,
        MIN_PROBABILITY_IN_RUN,
        OUTCOME_BITS,
        PLACES,
        RUN_UNIT,
        TABLE_BITS,
        WORD_LENGTH_CAP,
        CountTable,
        Factor,
        Outcome,
        Proposer,
    )
    from spacy_uwd.stages.extraction.proposals import Proposals
    from spacy_uwd.stages.segmentation.constants import TokenType
    from spacy_uwd.stages.segmentation.tokens import Tokens

# For an older pipeline, which stores none: each Factor's weight, and a run's minimum log-odds.
_DEFAULT_WEIGHTS = as_ints([250, 1000, -4000, -500, -500, -1000])
_DEFAULT_MIN_ODDS = -2.0


@cython.cfunc
def _event(table: Int, context: Int, outcome: Int) -> Int:
    return (((context << TABLE_BITS) + table) << OUTCOME_BITS) + outcome


@cython.cfunc
def _outcome_in(event: Int) -> Int:
    return event & ((1 << OUTCOME_BITS) - 1)


@cython.cfunc
def _total_of(event: Int) -> Int:
    """Return the event that counts every outcome of the same context."""
    return event - _outcome_in(event) + Outcome.ANY


@cython.cfunc
def _with_tag(context: Int, tag: Int) -> Int:
    return context * 256 + tag


@cython.cfunc
def _bigram(table: Int, tokens: Tokens, token: Int) -> Int:
    return _event(table, tokens.tag(token - 1), tokens.tag(token))


@cython.cfunc
def _in_place(tokens: Tokens, token: Int, place: Int) -> Int:
    return _event(CountTable.PLACE, tokens.codes[tokens.starts[token]], place)


@cython.cfunc
def _first_place(length: Int) -> Int:
    return length * (length - 1) >> 1


@cython.cfunc
def _run_stop(tokens: Tokens, first: Int) -> Int:
    stop = first
    while (
        stop < tokens.size
        and tokens.types[stop] == TokenType.SINGLE
        and stop - first < MAX_RUN_LENGTH
    ):
        if stop > first and not tokens.continues(stop):
            break
        stop += 1
    return stop


@cython.cfunc
def _word_events(tokens: Tokens, first: Int, stop: Int, events: IntList) -> Int:
    """Write the events of equation 14 to `events`."""
    length = stop - first
    events.size = 0
    events.append(_event(CountTable.LENGTH, 0, length))
    events.append(_event(CountTable.TAG_BEFORE, length, tokens.tag(first - 1)))
    for token in range(first, stop):
        context = _with_tag(length * 8 + token - first, tokens.tag(token - 1))
        events.append(_event(CountTable.TAG_INSIDE, context, tokens.tags[token]))
    ending = _with_tag(_with_tag(length, tokens.tags[stop - 2]), tokens.tags[stop - 1])
    return events.append(_event(CountTable.TAG_AFTER, ending, tokens.tag(stop)))


@cython.cfunc
def _apart(tokens: Tokens, token: Int) -> Int:
    """Return the event that a token and the next are separate words."""
    # Shortened, to leave room for the table and the outcome.
    words = mix(mix(tokens.word(token), tokens.word(token + 1)), 0) >> 28
    return _event(CountTable.PLACE, words, Outcome.APART)


def count_runs(texts: Iterable[tuple[Tokens, Ints]]) -> State:
    """Train the run model. Each text gives, for each token, the stop of the gold word it starts."""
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
                _count(counts, _event(CountTable.OPENING, tokens.tag(first - 1), holds))
                table: Int = CountTable.UNKNOWN_BIGRAM if holds else CountTable.PLAIN_BIGRAM
                for token in range(first, stop + 1):
                    _count(counts, _bigram(table, tokens, token))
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
        if token + 2 <= stops[token] <= min(stop, token + WORD_LENGTH_CAP):
            covered = stops[token]
            _word_events(tokens, token, covered, events)
            for item in range(events.size):
                _count(counts, events.items[item])
            # Count a word at most twice, so that one frequent name does not dominate.
            if seen.add(tokens.hash(tokens.starts[token], tokens.ends[covered - 1]), 1) <= 2:
                for item in range(covered - token):
                    _count_place(counts, tokens, token + item, _first_place(covered - token) + item)
        elif token >= covered:
            _count_place(counts, tokens, token, Outcome.ALONE)
            if stops[token] == token + 1:
                counts.add(_apart(tokens, token), 1)
                if token == first:
                    counts.add(_apart(tokens, token - 1), 1)
    return covered > first


@cython.cfunc
def _count(counts: IntMap, event: Int) -> Int:
    counts.add(event, 1)
    return counts.add(_total_of(event), 1)


@cython.cfunc
def _count_place(counts: IntMap, tokens: Tokens, token: Int, place: Int) -> Int:
    _count(counts, _event(CountTable.PLACE, 0, place))
    return _count(counts, _in_place(tokens, token, place))


@cython.cfunc
def _has_tags_within(events: Ints, tags: Int) -> Flag:
    """Every tag that was counted is the outcome of some event, so the contexts need no check."""
    for item in range(len(events)):
        table = (events[item] >> OUTCOME_BITS) & ((1 << TABLE_BITS) - 1)
        outcome = _outcome_in(events[item])
        is_tag: Flag = (
            table <= CountTable.UNKNOWN_BIGRAM
            or CountTable.TAG_BEFORE <= table <= CountTable.TAG_AFTER
        )
        if events[item] < 0 or (is_tag and outcome >= tags and outcome != Outcome.ANY):
            return False
    return True


class RunModel:
    def __init__(self, state: State, tags: Int) -> None:
        require_table(state["values"], len(state["keys"]), 0, 1 << 40)
        require(_has_tags_within(state["keys"], tags), "the run model has another tag set")
        weights = state.get("weights", _DEFAULT_WEIGHTS)
        require_table(weights, Factor.FACTORS, -1000 * RUN_UNIT, 1000 * RUN_UNIT)
        self.weights = as_reals([weight / RUN_UNIT for weight in weights])
        self.min_odds = float(state.get("least_odds", _DEFAULT_MIN_ODDS))
        self.counts = int_map(state["keys"], state["values"])
        self.tags = tags
        # Log-odds of an unknown word: by the tag before the run, and added by each tag bigram.
        self.openings = reals(tags)
        self.bigrams = reals(tags * tags)
        self.places = reals(PLACES)
        for place in range(PLACES):
            self.places[place] = self._probability(_event(CountTable.PLACE, 0, place))
        self.alone = self._probability(_event(CountTable.PLACE, 0, Outcome.ALONE))
        self.inside = max(1 - self.alone, 1e-9)
        for left in range(tags):
            holds: float = self._probability(_event(CountTable.OPENING, left, True))
            self.openings[left] = log(
                holds / self._probability(_event(CountTable.OPENING, left, False))
            )
            for right in range(tags):
                unknown: float = self._probability(_event(CountTable.UNKNOWN_BIGRAM, left, right))
                plain: float = self._probability(_event(CountTable.PLAIN_BIGRAM, left, right))
                self.bigrams[left * tags + right] = log(unknown / plain)

    def _probability(self, event: Int) -> float:
        total = self.counts.get(_total_of(event), 0)
        return (self.counts.get(event, 0) + 0.1) / (total + 0.1 * self.tags)

    def propose(self, tokens: Tokens, found: Proposals) -> Int:
        events = IntList(8)
        first: Int = 0
        while first < tokens.size:
            stop = _run_stop(tokens, first)
            if _has_doubtful_cut(tokens, first, stop) and self._holds_word(tokens, first, stop):
                self._propose_words(tokens, first, stop, events, found)
            first = max(stop, first + 1)
        return 0

    def _holds_word(self, tokens: Tokens, first: Int, stop: Int) -> Flag:
        """Equation 11. The paper's threshold is 0. Ours is lower, as step two can still reject."""
        odds: float = self.openings[tokens.tag(first - 1)]
        for token in range(first, stop + 1):
            odds += self.bigrams[tokens.tag(token - 1) * self.tags + tokens.tag(token)]
        return odds > self.min_odds

    def _place_odds(self, tokens: Tokens, token: Int, place: Int) -> float:
        """P(character given its place in a word) over P(character given that it is alone)."""
        event = _in_place(tokens, token, place)
        alone = self.counts.get(_in_place(tokens, token, Outcome.ALONE), 0)
        here: float = self.counts.get(event, 0) / self.places[place]
        anywhere: float = max(self.counts.get(_total_of(event), 0) - alone, 0) / self.inside
        return (0.8 * here + 0.2 * anywhere + 3) / (alone / self.alone + 3)

    def _score(self, tokens: Tokens, first: Int, stop: Int, events: IntList) -> float:
        """Return the log-odds that the characters are one word rather than separate words.

        The factors are not independent, so each has a weight.
        """
        _word_events(tokens, first, stop, events)
        by_tags: float = 1.0
        by_places: float = 1.0
        apart: float = 1.0
        for item in range(events.size):
            by_tags *= self._probability(events.items[item])
        for token in range(first - 1, stop + 1):
            by_tags /= self._probability(_bigram(CountTable.PLAIN_BIGRAM, tokens, token))
        length = stop - first
        for item in range(length):
            by_places *= self._place_odds(tokens, first + item, _first_place(length) + item)
        for token in range(first, stop - 1):
            apart *= 1 + self.counts.get(_apart(tokens, token), 0)
        edges: float = 1.0 + self.counts.get(_apart(tokens, first - 1), 0)
        edges *= 1 + self.counts.get(_apart(tokens, stop - 1), 0)
        return (
            self._weight(Factor.TAG_ODDS) * log(by_tags)
            + self._weight(Factor.PLACE_ODDS) * log(by_places)
            + self._weight(Factor.INSIDE_APART) * log(apart)
            + self._weight(Factor.EDGES_APART) * log(edges)
            + self._weight(Factor.WORD_LENGTH) * length
            + self._weight(Factor.ANY_WORD)
        )

    def _weight(self, factor: Int) -> float:
        return self.weights[factor]

    def _propose_words(
        self, tokens: Tokens, first: Int, stop: Int, events: IntList, found: Proposals
    ) -> Int:
        """Propose the best word, and then search the characters on each side of it."""
        best: float = 0.0
        best_first: Int = first
        best_stop: Int = first
        for start in range(first, stop - 1):
            for end in range(start + 2, min(start + WORD_LENGTH_CAP, stop) + 1):
                if _model_probability(tokens, start, end) < MIN_PROBABILITY_IN_RUN:
                    continue
                score: float = self._score(tokens, start, end, events)
                if score > best:
                    best, best_first, best_stop = score, start, end
        if best_stop > best_first:
            self._propose_words(tokens, first, best_first, events, found)
            found.add(best_first, best_stop, Proposer.RUN_MODEL)
            self._propose_words(tokens, best_stop, stop, events, found)
        return 0


@cython.cfunc
def _has_doubtful_cut(tokens: Tokens, first: Int, stop: Int) -> Flag:
    """Most runs have none, and then no span in them has MIN_PROBABILITY_IN_RUN."""
    if tokens.crf is None:
        return stop - first > 1
    for token in range(first + 1, stop):
        if tokens.crf.cut_probability(tokens.starts[token]) < 1 - MIN_PROBABILITY_IN_RUN / 2:
            return True
    return False


@cython.cfunc
def _model_probability(tokens: Tokens, first: Int, stop: Int) -> float:
    if tokens.crf is None:
        return 1.0
    return tokens.crf.word_probability(tokens.starts[first], tokens.ends[stop - 1])
