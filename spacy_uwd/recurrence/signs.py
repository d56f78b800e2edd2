# cython: cdivision=True
"""From a string's tally to the judge's features. None names a word or depends on a tag set."""

from __future__ import annotations

import cython

if not cython.compiled:
    from math import log

    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntMap, hash_codes
    from spacy_uwd.core.native import Int, Ints
    from spacy_uwd.lexicon.constants import (
        COST_UNIT,
        MAX_AFFINITY,
        PREFIX_SHIFT,
        STRAY_COST,
        SUFFIX_SHIFT,
        Mark,
    )
    from spacy_uwd.lexicon.store import Lexicon, band_of
    from spacy_uwd.recurrence.constants import (
        NEIGHBOUR_KINDS,
        PARTS,
        SIGN_UNIT,
        SIGNS,
        TALLY_WIDTH,
        Climate,
        Sign,
        Sum,
    )
    from spacy_uwd.text.constants import Kind
    from spacy_uwd.text.folded import Text


class Signs:
    """`text` holds the strings. `counts` has, by hash, how often each of their prefixes and
    suffixes occurs among `size` characters.
    """

    def __init__(self, lexicon: Lexicon, text: Text, counts: IntMap, size: Int) -> None:
        self.lexicon = lexicon
        self.text = text
        self.counts = counts
        self.size: float = max(size, 2)

    def prepare(self, tallies: Ints, strings: Int, climate: Ints) -> Int:
        row: Int = 0
        self.doubt_rate: float = 100.0 * climate[row + Climate.DOUBTFUL_CUTS] / self.size
        # A text with few candidates is taken to be like any other.
        weighed: float = climate[row + Climate.WEIGHED] + 3
        self.sureness: float = (climate[row + Climate.CONFIDENCE] / 1000.0 + 2) / weighed
        self.tallies = tallies
        self.rows = ints(strings * SIGNS)
        return 0

    def describe(self, string: Int, start: Int, end: Int) -> Int:
        """Fill the row of the string that stands between two offsets of the text."""
        self.row = string * SIGNS
        self.tally = string * TALLY_WIDTH
        self._put(Sign.DOUBT_RATE, self.doubt_rate)
        self._put(Sign.SURENESS, self.sureness)
        self._describe_mentions(end - start)
        self._describe_joints(start, end)
        self._describe_neighbours(Sum.NEIGHBOUR_BEFORE, Sign.SAME_BEFORE, Sign.TOP_BEFORE)
        self._describe_neighbours(Sum.NEIGHBOUR_AFTER, Sign.SAME_AFTER, Sign.TOP_AFTER)
        return self._describe_form(start, end)

    def _put(self, sign: Int, value: float) -> Int:
        whole: Int = int(SIGN_UNIT * value)
        self.rows[self.row + sign] = whole
        return 0

    def _sum(self, field: Int) -> float:
        return self.tallies[self.tally + field]

    def _count(self, start: Int, end: Int) -> float:
        return max(self.counts.get(hash_codes(self.text.codes, start, end), 0), 1)

    def _nats(self, start: Int, end: Int) -> float:
        """How rare a word is in the training text."""
        slot = self.lexicon.slot(hash_codes(self.text.codes, start, end))
        cost: float = self.lexicon.cost_at(slot) or STRAY_COST
        return cost / COST_UNIT

    def _describe_mentions(self, length: Int) -> Int:
        total: float = max(self._sum(Sum.OCCURRENCES), 1.0)
        free: float = max(self._sum(Sum.FREE), 1.0)
        self._put(Sign.LENGTH, length)
        self._put(Sign.LOG_COUNT, log(free))
        self._put(Sign.LOG_RATE, log(free / self.size))
        self._put(Sign.SURPRISE, log(free / self.size) + self._sum(Sum.NATS) / free)
        self._put(Sign.FREE_SHARE, free / total)
        self._put(Sign.PIECES_SHARE, self._sum(Sum.ON_PIECES) / total)
        self._put(Sign.WORDS_SHARE, self._sum(Sum.ON_WORDS) / total)
        self._put(Sign.WORD_SHARE, self._sum(Sum.AS_WORD) / free)
        self._put(Sign.INSIDE_SHARE, self._sum(Sum.INSIDE) / total)
        self._put(Sign.LEFT_CUT_SHARE, self._sum(Sum.CUTS_LEFT) / total)
        self._put(Sign.RIGHT_CUT_SHARE, self._sum(Sum.CUTS_RIGHT) / total)
        self._put(Sign.MEAN_ODDS_BEFORE, self._sum(Sum.ODDS_BEFORE) / total)
        self._put(Sign.MEAN_ODDS_AFTER, self._sum(Sum.ODDS_AFTER) / total)
        self._put(Sign.MEAN_SUREST_CUT, self._sum(Sum.SUREST_CUT) / free)
        self._put(Sign.MEAN_ALL_CUTS, self._sum(Sum.ALL_CUTS) / free)
        self._put(Sign.DOUBT_SHARE, self._sum(Sum.IN_DOUBT) / free)
        self._put(Sign.MEAN_PIECES, self._sum(Sum.PIECES) / free)
        self._put(Sign.MEAN_WORDS, self._sum(Sum.WORDS) / free)
        self._put(Sign.FLAGGED_SHARE, self._sum(Sum.FLAGGED) / free / length)
        self._put(Sign.MEAN_NATS, self._sum(Sum.NATS) / free)
        self._put(Sign.MEAN_SUPPORT, min(self._sum(Sum.SUPPORT) / free / 1000, 1.0))
        for part in range(4 * PARTS):
            self._put(Sign.PART_SHARES + part, self._sum(Sum.FIRST_PART + part) / free)
        return 0

    def _describe_joints(self, start: Int, end: Int) -> Int:
        together: float = max(self._sum(Sum.OCCURRENCES), 1.0)
        apart: float = 0.0
        for joint in range(start + 1, end):
            left: float = self._count(start, joint)
            right: float = self._count(joint, end)
            if left * right > apart:
                apart = left * right
                self._put(Sign.SHARE_OF_RARER, together / min(left, right))
                self._put(Sign.SHARE_OF_COMMONER, together / max(left, right))
        self._put(Sign.COHESION, log(together * self.size / apart))
        self._put(Sign.SHARE_OF_HEAD, together / self._count(start, end - 1))
        self._put(Sign.SHARE_OF_TAIL, together / self._count(start + 1, end))
        self._put(Sign.SHARE_OF_FIRST, together / self._count(start, start + 1))
        return self._put(Sign.SHARE_OF_LAST, together / self._count(end - 1, end))

    def _describe_neighbours(self, field: Int, same: Int, top: Int) -> Int:
        free: float = max(self._sum(Sum.FREE), 2.0)
        pairs: float = 0.0
        most: float = 0.0
        for kind in range(NEIGHBOUR_KINDS):
            count: float = self._sum(field + kind)
            pairs += count * (count - 1)
            most = max(most, count)
        self._put(same, pairs / (free * (free - 1)))
        return self._put(top, most / free)

    def _describe_form(self, start: Int, end: Int) -> Int:
        lexicon: Lexicon = self.lexicon
        facts = lexicon.facts_at(lexicon.slot(hash_codes(self.text.codes, start, end)))
        lists: Int = 0
        for word_list in range(lexicon.lists):
            lists += band_of(facts, word_list) > 0
        self._put(Sign.OWN_COST, self._nats(start, end))
        self._put(Sign.LISTS_WITH_IT, lists)
        self._put(Sign.LISTED_BAND, band_of(facts, lexicon.lists - 1))
        self._put(Sign.HEAD_COST, self._nats(start, end - 1))
        self._put(Sign.TAIL_COST, self._nats(start + 1, end))
        first: float = self._nats(start, start + 1)
        last: float = self._nats(end - 1, end)
        self._put(Sign.FIRST_COST, first)
        self._put(Sign.LAST_COST, last)
        self._put(Sign.FIRST_SURPRISE, log(self._count(start, start + 1) / self.size) + first)
        self._put(Sign.LAST_SURPRISE, log(self._count(end - 1, end) / self.size) + last)
        cheapest: float = min(first, last)
        numerals: Int = self.text.kinds[start] == Kind.NUMERAL
        doubled: Int = 0
        for at in range(start + 1, end):
            cheapest = min(cheapest, self._nats(at, at + 1))
            numerals += self.text.kinds[at] == Kind.NUMERAL
            doubled += self.text.codes[at] == self.text.codes[at - 1]
        self._put(Sign.CHEAPEST_CHARACTER, cheapest)
        self._put(Sign.HAS_NUMERAL, numerals)
        self._put(Sign.IS_DOUBLED, doubled)
        opening: Int = lexicon.marks[lexicon.child(0, self.text.codes[start])]
        closing: Int = lexicon.marks[lexicon.child(0, self.text.codes[end - 1])]
        self._put(Sign.PREFIX_AFFINITY, (opening >> PREFIX_SHIFT) & MAX_AFFINITY)
        self._put(Sign.SUFFIX_AFFINITY, (closing >> SUFFIX_SHIFT) & MAX_AFFINITY)
        return self._put(Sign.HAS_SURNAME, opening & Mark.SURNAME)
