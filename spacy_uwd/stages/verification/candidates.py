"""Candidates: the distinct proposed spans. Those that cannot be unknown words are rejected."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints, reals
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.core.strings import StringSet
    from spacy_uwd.stages.extraction.constants import MAX_LENGTH, MIN_WORD_PROBABILITY
    from spacy_uwd.stages.extraction.proposals import Proposals
    from spacy_uwd.stages.segmentation.constants import TokenType
    from spacy_uwd.stages.segmentation.tokens import Tokens, is_chinese_word
    from spacy_uwd.stages.verification.constants import (
        MIN_PROBABILITY_AROUND_SUGGESTION,
        MIN_PROBABILITY_IF_RECURRING,
        Action,
        Reason,
    )
    from spacy_uwd.text.constants import CharacterType


class Candidates:
    """Parallel arrays. A candidate's proposals are linked from `first_row` through `next_row`."""

    def __init__(self, tokens: Tokens, proposals: Proposals) -> None:
        rows = proposals.size
        self.tokens = tokens
        self.proposals = proposals
        block: Ints = ints(11 * rows)
        self.of_row = block[:rows]
        self.next_row = block[rows : 2 * rows]
        self.first_row = block[2 * rows : 3 * rows]
        self.firsts = block[3 * rows : 4 * rows]
        self.stops = block[4 * rows : 5 * rows]
        self.actions = block[5 * rows : 6 * rows]
        self.reasons = block[6 * rows : 7 * rows]
        self.slots = block[7 * rows : 8 * rows]
        self.strings = block[8 * rows : 9 * rows]
        self.tags = block[9 * rows : 10 * rows]
        self.kinds = block[10 * rows :]
        self.probabilities = reals(rows)
        self.confidences = reals(rows)
        self.size = 0
        # Whether any candidate was proposed because it recurs.
        self.repeats = False
        self.live = IntList(rows)
        self.string_set = StringSet()

    def screened(self, actions: Ints, blocked: IntMap) -> Candidates:
        """Call this first. `actions` has each source's Action, and `blocked` a Reason by hash."""
        if self.proposals.size:
            self._find_live(blocked, self._gather(actions))
        return self

    def _gather(self, actions: Ints) -> IntMap:
        """Make a candidate of each distinct span. Return the tokens that a rule forbids to join."""
        proposals: Proposals = self.proposals
        # The candidates that start at a token form a linked list. A link is a number plus one.
        heads: Ints = ints(self.tokens.size)
        links: Ints = ints(proposals.size)
        forbidden = IntMap(8)
        for row in range(proposals.size - 1, -1, -1):
            first = proposals.firsts.items[row]
            stop = proposals.stops.items[row]
            source = proposals.sources.items[row]
            if not (0 <= first < stop <= self.tokens.size and 0 <= source < len(actions)):
                raise ValueError("a proposal lies outside its text, or has no source")
            candidate: Int = heads[first] - 1
            while candidate >= 0 and self.stops[candidate] != stop:
                candidate = links[candidate] - 1
            self.next_row[row] = self.first_row[candidate] if candidate >= 0 else -1
            if candidate < 0:
                candidate = self.size
                links[candidate] = heads[first]
                heads[first] = self.size = candidate + 1
            self.of_row[row] = candidate
            self.first_row[candidate] = row
            self.firsts[candidate] = first
            self.stops[candidate] = stop
            self.actions[candidate] |= actions[source]
            self.repeats |= actions[source] == Action.REPEAT
            if self.actions[candidate] & Action.FORBID:
                for token in range(first + 1, stop):
                    forbidden.put(token, 1)
        return forbidden

    def _find_live(self, blocked: IntMap, forbidden: IntMap) -> Int:
        """Reject each candidate with a reason, or add it to `live` and number its string."""
        repeats = IntMap(self.size)
        keys: Ints = ints(self.size)
        for candidate in range(self.size):
            keys[candidate] = self.tokens.hash(self.start(candidate), self.end(candidate))
        for candidate in range(self.size):
            repeats.prefetch(keys[min(candidate + 8, self.size - 1)])
            repeats.add(keys[candidate], self.actions[candidate] != Action.REPEAT)
        for candidate in range(self.size):
            repeats.prefetch(keys[min(candidate + 8, self.size - 1)])
            recurs: Flag = repeats.get(keys[candidate], 0) > 1
            recurs = recurs and self.actions[candidate] != Action.REPEAT
            min_probability: float = (
                MIN_PROBABILITY_IF_RECURRING if recurs else MIN_WORD_PROBABILITY
            )
            self.reasons[candidate] = self._screen(candidate, min_probability, blocked, forbidden)
            if self.reasons[candidate] == Reason.ACCEPTED:
                self.live.append(candidate)
                start, end = self.start(candidate), self.end(candidate)
                self.strings[candidate] = self.string_set.add(self.tokens.codes, start, end)
        return 0

    def start(self, candidate: Int) -> Int:
        return self.tokens.starts[self.firsts[candidate]]

    def end(self, candidate: Int) -> Int:
        return self.tokens.ends[self.stops[candidate] - 1]

    def is_confirmed(self, candidate: Int) -> Flag:
        """Whether fine-tuning has settled that the candidate is a word."""
        tokens: Tokens = self.tokens
        if tokens.crf is None or not tokens.crf.is_tuned:
            return False
        return tokens.crf.confirms(self.start(candidate), self.end(candidate))

    def joined(self) -> Ints:
        """Return, for each token, whether an accepted word joins it to the one before."""
        joined: Ints = ints(self.tokens.size)
        for candidate in range(self.size):
            if self.reasons[candidate] == Reason.ACCEPTED:
                for token in range(self.firsts[candidate] + 1, self.stops[candidate]):
                    joined[token] = 1
        return joined

    def _screen(
        self, candidate: Int, min_probability: float, blocked: IntMap, forbidden: IntMap
    ) -> Int:
        tokens: Tokens = self.tokens
        start = self.start(candidate)
        end = self.end(candidate)
        forced = self.actions[candidate] & Action.FORCE
        confirmed: Flag = self.is_confirmed(candidate)
        if end - start > MAX_LENGTH:
            return Reason.TOO_LONG
        for token in range(self.firsts[candidate], self.stops[candidate]):
            if tokens.types[token] == TokenType.OWN:
                return Reason.OWN_WORD
            is_inner: Flag = token > self.firsts[candidate]
            if is_inner and forbidden.size and forbidden.get(token, 0) and not confirmed:
                return Reason.FORBIDDEN
        if blocked.size and blocked.get(tokens.hash(start, end), 0):
            return blocked.get(tokens.hash(start, end), 0)
        if blocked.size and not forced and self._extends_suggestion(candidate, blocked):
            return Reason.OWN_WORD
        unlikely: Int = Reason.ACCEPTED
        if tokens.crf is not None:
            self.probabilities[candidate] = tokens.crf.word_probability(start, end)
            if self.probabilities[candidate] < min_probability and not forced:
                unlikely = Reason.RULED_OUT
        # The reranker may overrule the character model, but none of the other reasons.
        if unlikely and not self.actions[candidate] & Action.REPEAT:
            return unlikely
        self.slots[candidate] = slot = tokens.lexicon.slot(tokens.hash(start, end))
        if tokens.lexicon.cost_at(slot):
            return Reason.KNOWN
        if tokens.crf is not None and tokens.crf.contradicts(start, end):
            return Reason.CORRECTED
        if not (forced or confirmed) and _is_repetition(tokens.codes, start, end):
            return Reason.REPETITION
        return _screen_characters(tokens.char_types, start, end) or unlikely

    def _extends_suggestion(self, candidate: Int, blocked: IntMap) -> Flag:
        """Whether it joins a suggested word to a neighbour, and the CRF is not sure of that.

        A suggested word is no candidate itself, so nothing else would compete with the longer one.
        """
        tokens: Tokens = self.tokens
        for token in range(self.firsts[candidate], self.stops[candidate]):
            if tokens.crf is not None and blocked.get(tokens.hashes[token], 0) == Reason.KNOWN:
                probability = tokens.crf.word_probability(
                    self.start(candidate), self.end(candidate)
                )
                return probability < MIN_PROBABILITY_AROUND_SUGGESTION
        return False


@cython.cfunc
def _screen_characters(kinds: Ints, start: Int, end: Int) -> Int:
    for at in range(start, end):
        kind = kinds[at]
        if (
            kind > CharacterType.LETTER
            and kind != CharacterType.MARK
            and not (kind == CharacterType.DOT and start < at < end - 1)
        ):
            return Reason.BROKEN
    return Reason.ACCEPTED if is_chinese_word(kinds, start, end) else Reason.NOT_CHINESE


@cython.cfunc
def _is_repetition(codes: Ints, start: Int, end: Int) -> Flag:
    """Whether the span is one character three times or more, or a longer string repeated."""
    length = end - start
    for period in range(1, length // 2 + 1 if length > 2 else 0):
        at = start + period
        while at < end and codes[at] == codes[at - period]:
            at += 1
        if at == end:
            return True
    return False
