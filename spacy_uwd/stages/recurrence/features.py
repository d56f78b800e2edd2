# cython: cdivision=True
"""The rerankers' features of a string. None depends on a particular word or tag set."""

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
    from spacy_uwd.stages.recurrence.cohesion import Cohesion
    from spacy_uwd.stages.recurrence.constants import (
        COARSE_TAGS,
        FEATURE_UNIT,
        RERANKER_FEATURES,
        STATISTICS_WIDTH,
        DocumentStatistic,
        RerankerFeature,
        Statistic,
    )
    from spacy_uwd.stages.recurrence.neighbours import same_neighbour_rate, top_neighbour_share
    from spacy_uwd.text.constants import CharacterType
    from spacy_uwd.text.normalized import Text


class RerankerFeatures:
    """Turns the statistics of strings into rows of features.

    `text` contains the strings. `counts` has, by hash, how often each of their prefixes and
    suffixes occurs among `size` characters.
    """

    def __init__(self, lexicon: Lexicon, text: Text, counts: IntMap, size: Int) -> None:
        self.lexicon = lexicon
        self.text = text
        self.counts = counts
        self.size: float = max(size, 2)
        self.cohesion = Cohesion(counts, self.size, 1)

    def prepare(self, statistics: Ints, strings: Int, document_statistics: Ints) -> Int:
        """Take the statistics, and make an empty row for each string."""
        row: Int = 0
        self.doubt_rate: float = (
            100.0 * document_statistics[row + DocumentStatistic.DOUBTFUL_CUTS] / self.size
        )
        # The mean is smoothed toward 2/3, since a short text has few candidates.
        weighed: float = document_statistics[row + DocumentStatistic.WEIGHED] + 3
        self.mean_confidence: float = (
            document_statistics[row + DocumentStatistic.CONFIDENCE] / 1000.0 + 2
        ) / weighed
        self.statistics = statistics
        self.rows = ints(strings * RERANKER_FEATURES)
        return 0

    def describe(self, string: Int, start: Int, end: Int) -> Int:
        """Fill the row of the string that stands between two offsets of the text."""
        self.row = string * RERANKER_FEATURES
        self.offset = string * STATISTICS_WIDTH
        self._put(RerankerFeature.DOUBT_RATE, self.doubt_rate)
        self._put(RerankerFeature.MEAN_CONFIDENCE, self.mean_confidence)
        self._describe_mentions(end - start)
        self._describe_cohesion(start, end)
        self._describe_neighbours(
            Statistic.NEIGHBOUR_BEFORE, RerankerFeature.SAME_BEFORE, RerankerFeature.TOP_BEFORE
        )
        self._describe_neighbours(
            Statistic.NEIGHBOUR_AFTER, RerankerFeature.SAME_AFTER, RerankerFeature.TOP_AFTER
        )
        return self._describe_form(start, end)

    def _put(self, feature: Int, value: float) -> Int:
        whole: Int = int(FEATURE_UNIT * value)
        self.rows[self.row + feature] = whole
        return 0

    def _sum(self, field: Int) -> float:
        return self.statistics[self.offset + field]

    def _count(self, start: Int, end: Int) -> float:
        return max(self.counts.get(hash_codes(self.text.codes, start, end), 0), 1)

    def _nats(self, start: Int, end: Int) -> float:
        """Return a word's negative log-probability in the training text."""
        slot = self.lexicon.slot(hash_codes(self.text.codes, start, end))
        cost: float = self.lexicon.cost_at(slot) or STRAY_COST
        return cost / COST_UNIT

    def _describe_mentions(self, length: Int) -> Int:
        total: float = max(self._sum(Statistic.OCCURRENCES), 1.0)
        free: float = max(self._sum(Statistic.FREE), 1.0)
        self._put(RerankerFeature.LENGTH, length)
        self._put(RerankerFeature.LOG_COUNT, log(free))
        self._put(RerankerFeature.LOG_RATE, log(free / self.size))
        self._put(
            RerankerFeature.SURPRISE, log(free / self.size) + self._sum(Statistic.NATS) / free
        )
        self._put(RerankerFeature.FREE_SHARE, free / total)
        self._put(RerankerFeature.PIECES_SHARE, self._sum(Statistic.ON_PIECES) / total)
        self._put(RerankerFeature.WORDS_SHARE, self._sum(Statistic.ON_WORDS) / total)
        self._put(RerankerFeature.WORD_SHARE, self._sum(Statistic.AS_WORD) / free)
        self._put(RerankerFeature.INSIDE_SHARE, self._sum(Statistic.INSIDE) / total)
        self._put(RerankerFeature.LEFT_CUT_SHARE, self._sum(Statistic.CUTS_LEFT) / total)
        self._put(RerankerFeature.RIGHT_CUT_SHARE, self._sum(Statistic.CUTS_RIGHT) / total)
        self._put(RerankerFeature.MEAN_ODDS_BEFORE, self._sum(Statistic.ODDS_BEFORE) / total)
        self._put(RerankerFeature.MEAN_ODDS_AFTER, self._sum(Statistic.ODDS_AFTER) / total)
        self._put(RerankerFeature.MEAN_STRONGEST_CUT, self._sum(Statistic.STRONGEST_CUT) / free)
        self._put(RerankerFeature.MEAN_ALL_CUTS, self._sum(Statistic.ALL_CUTS) / free)
        self._put(RerankerFeature.DOUBT_SHARE, self._sum(Statistic.IN_DOUBT) / free)
        self._put(RerankerFeature.MEAN_PIECES, self._sum(Statistic.PIECES) / free)
        self._put(RerankerFeature.MEAN_WORDS, self._sum(Statistic.WORDS) / free)
        self._put(RerankerFeature.FLAGGED_SHARE, self._sum(Statistic.FLAGGED) / free / length)
        self._put(RerankerFeature.MEAN_NATS, self._sum(Statistic.NATS) / free)
        self._put(
            RerankerFeature.MEAN_SUPPORT, min(self._sum(Statistic.SUPPORT) / free / 1000, 1.0)
        )
        for tag in range(4 * COARSE_TAGS):
            self._put(RerankerFeature.TAG_SHARES + tag, self._sum(Statistic.FIRST_TAG + tag) / free)
        return 0

    def _describe_cohesion(self, start: Int, end: Int) -> Int:
        together: float = max(self._sum(Statistic.OCCURRENCES), 1.0)
        cohesion: Cohesion = self.cohesion
        self._put(RerankerFeature.COHESION, cohesion.pmi(self.text.codes, start, end, together))
        self._put(RerankerFeature.SHARE_OF_RARER, together / min(cohesion.left, cohesion.right))
        self._put(RerankerFeature.SHARE_OF_COMMONER, together / max(cohesion.left, cohesion.right))
        self._put(RerankerFeature.SHARE_OF_HEAD, together / self._count(start, end - 1))
        self._put(RerankerFeature.SHARE_OF_TAIL, together / self._count(start + 1, end))
        self._put(RerankerFeature.SHARE_OF_FIRST, together / self._count(start, start + 1))
        return self._put(RerankerFeature.SHARE_OF_LAST, together / self._count(end - 1, end))

    def _describe_neighbours(self, field: Int, same: Int, top: Int) -> Int:
        free: float = max(self._sum(Statistic.FREE), 2.0)
        self._put(same, same_neighbour_rate(self.statistics, self.offset + field, free))
        return self._put(top, top_neighbour_share(self.statistics, self.offset + field, free))

    def _describe_form(self, start: Int, end: Int) -> Int:
        lexicon: Lexicon = self.lexicon
        list_entries = lexicon.list_entries_at(
            lexicon.slot(hash_codes(self.text.codes, start, end))
        )
        lists: Int = 0
        for word_list in range(lexicon.lists):
            lists += band_of(list_entries, word_list) > 0
        self._put(RerankerFeature.OWN_COST, self._nats(start, end))
        self._put(RerankerFeature.LISTS_WITH_IT, lists)
        self._put(RerankerFeature.LISTED_BAND, band_of(list_entries, lexicon.lists - 1))
        self._put(RerankerFeature.HEAD_COST, self._nats(start, end - 1))
        self._put(RerankerFeature.TAIL_COST, self._nats(start + 1, end))
        first: float = self._nats(start, start + 1)
        last: float = self._nats(end - 1, end)
        self._put(RerankerFeature.FIRST_COST, first)
        self._put(RerankerFeature.LAST_COST, last)
        self._put(
            RerankerFeature.FIRST_SURPRISE, log(self._count(start, start + 1) / self.size) + first
        )
        self._put(RerankerFeature.LAST_SURPRISE, log(self._count(end - 1, end) / self.size) + last)
        cheapest: float = min(first, last)
        numerals: Int = self.text.char_types[start] == CharacterType.NUMERAL
        doubled: Int = 0
        for at in range(start + 1, end):
            cheapest = min(cheapest, self._nats(at, at + 1))
            numerals += self.text.char_types[at] == CharacterType.NUMERAL
            doubled += self.text.codes[at] == self.text.codes[at - 1]
        self._put(RerankerFeature.CHEAPEST_CHARACTER, cheapest)
        self._put(RerankerFeature.HAS_NUMERAL, numerals)
        self._put(RerankerFeature.IS_DOUBLED, doubled)
        opening: Int = lexicon.marks[lexicon.child(0, self.text.codes[start])]
        closing: Int = lexicon.marks[lexicon.child(0, self.text.codes[end - 1])]
        self._put(RerankerFeature.PREFIX_AFFINITY, (opening >> PREFIX_SHIFT) & MAX_AFFINITY)
        self._put(RerankerFeature.SUFFIX_AFFINITY, (closing >> SUFFIX_SHIFT) & MAX_AFFINITY)
        return self._put(RerankerFeature.HAS_SURNAME, opening & Mark.SURNAME)
