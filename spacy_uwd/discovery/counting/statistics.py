"""The statistics of a corpus's candidates: counts, cohesion and the reranker's features."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np

from spacy_uwd.core.containers import IntMap, hash_text, int_map
from spacy_uwd.core.native import Array, array, as_ints
from spacy_uwd.discovery.counting.candidates import CorpusCandidate, select_candidates
from spacy_uwd.discovery.counting.count_pass import parts_of
from spacy_uwd.discovery.counting.passes import Passes, Shard
from spacy_uwd.discovery.counting.shards import WorkFolder
from spacy_uwd.discovery.executors.resources import Resources
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.lexicon.constants import Mark
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.stages.recurrence.cohesion import Cohesion
from spacy_uwd.stages.recurrence.constants import (
    FEATURE_UNIT,
    MIN_MENTIONS,
    RANKED_POS,
    RERANKER_FEATURES,
    STATISTICS_WIDTH,
    RerankerFeature,
    Statistic,
)
from spacy_uwd.stages.recurrence.features import RerankerFeatures
from spacy_uwd.stages.recurrence.neighbours import branching_entropy
from spacy_uwd.stages.recurrence.phrases import PhraseClassifier
from spacy_uwd.text.normalized import Text

_UNSEEN_COUNT = 0.3


class CorpusStatistics:
    def __init__(
        self,
        passes: Passes,
        shards: list[Shard],
        candidates: list[CorpusCandidate],
        lexicon: Lexicon,
    ) -> None:
        self.candidates = candidates
        self.lexicon = lexicon
        self.texts = texts = [candidate.text for candidate in candidates]
        strings = dict.fromkeys([*texts, *(part for text in texts for part in parts_of(text))])
        self.ids = {string: number for number, string in enumerate(strings)}
        self.corpus_counts = passes.count(shards, list(strings), len(texts))
        self.size = max(int(self.corpus_counts.characters.sum()), 2)

    def occurrences(self, text: str) -> int:
        """Return how often a string occurs, inside other words too."""
        return int(
            self.corpus_counts.occurrences[self.ids[text]]
            if text[1:]
            else self.corpus_counts.characters[ord(text)]
        )

    def features(self, phrases: PhraseClassifier) -> Array:
        """Return a row of the reranker's features for each candidate."""
        corpus_counts, text = self.corpus_counts, self._joined
        corpus_counts.statistics[Statistic.SUPPORT :: STATISTICS_WIDTH] = [
            1000 * n.support for n in self.candidates
        ]
        features = RerankerFeatures(self.lexicon, text, self._counts, self.size)
        features.prepare(
            corpus_counts.statistics.data, len(self.texts), corpus_counts.document_statistics.data
        )
        grammar = []
        for number, (start, end) in enumerate(self._spans()):
            features.describe(number, start, end)
            grammar.append(phrases.log_odds(text.codes, start, end))
        rows = array(features.rows, RERANKER_FEATURES)
        rows[:, RerankerFeature.GRAMMAR_ODDS] = FEATURE_UNIT * np.array(grammar)
        universal = self.lexicon.tagset.universal
        ranks = [RANKED_POS.index(pos) if pos in RANKED_POS else 0 for pos in universal]
        rows[:, RerankerFeature.GUESSED_POS] = [ranks[each.tag] for each in self.candidates]
        self._add_nesting(rows)
        self._add_cuts(rows)
        return rows

    def top_neighbour_share(self, number: int) -> float:
        """Return the largest share of a candidate's mentions with one neighbour on one side."""
        row = self.corpus_counts.statistics[number * STATISTICS_WIDTH :][:STATISTICS_WIDTH]
        # One mention is left out, since any neighbour has at least one.
        return float((row[Statistic.NEIGHBOUR_BEFORE :].max() - 1) / max(row[Statistic.FREE], 1))

    def mean_support(self) -> tuple[Array, Array]:
        """Return the pipeline's mean confidence in each candidate, and the number of its places."""
        mentions = [candidate.mentions for candidate in self.candidates]
        places = np.maximum(self.corpus_counts.counts, mentions).clip(1)
        return ([candidate.support for candidate in self.candidates] / places).round(3), places

    def cohesions(self) -> tuple[Array, Array]:
        """Return two measures of each candidate.

        The first is the normalized pointwise mutual information at its weakest split, from -1 to 1.
        The second is the branching entropy of its less varied side, from 0 to 1.
        """
        measure, codes = Cohesion(self._counts, self.size, 0), self._joined.codes
        counts = zip(self._spans(), self.corpus_counts.occurrences.tolist(), strict=False)
        cohesions = [measure.normalized_pmi(codes, *span, count) for span, count in counts]
        neighbours, mentions = (
            self.corpus_counts.neighbours.data,
            self.corpus_counts.counts.tolist(),
        )
        varieties = [branching_entropy(neighbours, *each) for each in enumerate(mentions)]
        return np.array(cohesions), np.array(varieties)

    def _add_nesting(self, rows: Array) -> None:
        """Fill in the features that compare a candidate with those that hold it or lie in it."""
        numbers = {text: number for number, text in enumerate(self.texts)}
        found = [
            (outer, inner, start == 0, end == len(text))
            for outer, text in enumerate(self.texts)
            for start in range(len(text) - 1)
            for end in range(start + 2, len(text) + (start > 0))
            if (inner := numbers.get(text[start:end])) is not None
        ]
        outers, inners, is_prefix, is_suffix = np.array(found, np.int64).reshape(-1, 4).T
        occurrences, support = self.corpus_counts.occurrences, rows[:, RerankerFeature.MEAN_SUPPORT]
        is_name = np.array([_is_like_full_name(text, self.lexicon) for text in self.texts], bool)
        shares = np.minimum(occurrences[outers] / occurrences[inners].clip(1), 1)
        for feature, owners, values in (
            (RerankerFeature.IN_LONGER_CANDIDATE, inners, shares * FEATURE_UNIT),
            (RerankerFeature.IN_LONGER_WORD, inners, shares * support[outers]),
            (RerankerFeature.PREFIX_SUPPORT, outers, is_prefix * support[inners]),
            (RerankerFeature.SUFFIX_SUPPORT, outers, is_suffix * support[inners]),
            (RerankerFeature.FULL_NAME_SUPPORT, inners, is_suffix * (is_name * support)[outers]),
        ):
            np.maximum.at(rows[:, feature], owners, values.astype(np.int64))

    def _add_cuts(self, rows: Array) -> None:
        """Fill in the features that say how often a candidate's parts are words in the corpus."""
        if not self.texts:
            return
        counts, codes = self.corpus_counts, array(self._joined.codes)
        lengths = np.array([*map(len, self.texts)])
        ends = lengths.cumsum()
        firsts, lasts = codes[ends - lengths], codes[ends - 1]
        # The splits of all candidates are listed in order, each with the counts of its two parts.
        last_splits = (lengths - 1).cumsum() - 1
        first_splits = last_splits - (lengths - 2)
        splits = [(text[:at], text[at:]) for text in self.texts for at in range(1, len(text))]
        left = counts.as_word[[self.ids.get(part, 0) for part, _ in splits]]
        right = counts.as_word[[self.ids.get(part, 0) for _, part in splits]]
        left[first_splits] = counts.characters_alone[firsts]
        right[last_splits] = counts.characters_alone[lasts]
        owners = np.repeat(np.arange(len(lengths)), lengths - 1)
        best = np.lexsort(((left + _UNSEEN_COUNT) * (right + _UNSEEN_COUNT), owners))[last_splits]
        rarer, commoner = np.sort([left[best], right[best]], axis=0)
        own, characters = counts.counts.clip(1), counts.characters
        for feature, values in (
            (RerankerFeature.FIRST_ALONE_SHARE, left[first_splits] / characters[firsts].clip(1)),
            (RerankerFeature.LAST_ALONE_SHARE, right[last_splits] / characters[lasts].clip(1)),
            (RerankerFeature.HEAD_AS_WORD, np.log1p(left[last_splits])),
            (RerankerFeature.TAIL_AS_WORD, np.log1p(right[first_splits])),
            (RerankerFeature.SHARE_OF_RARER_WORD, own / (own + rarer)),
            (RerankerFeature.SHARE_OF_COMMONER_WORD, own / (own + commoner)),
            (RerankerFeature.AFTER_NUMERAL_SHARE, counts.after_numeral / own),
        ):
            rows[:, feature] = FEATURE_UNIT * values

    def _spans(self) -> Iterator[tuple[int, int]]:
        """Yield where each candidate stands in `_joined`."""
        return pairwise(accumulate(map(len, self.texts), initial=0))

    @cached_property
    def _joined(self) -> Text:
        return Text("".join(self.texts))

    @cached_property
    def _counts(self) -> IntMap:
        """The occurrences of every counted string and character, by hash."""
        characters = self.corpus_counts.characters
        (codes,) = characters.nonzero()
        keys = [*map(hash_text, self.ids), *(hash_text(chr(code)) for code in codes)]
        counts = [*self.corpus_counts.occurrences, *characters[codes]]
        return int_map(as_ints(keys), as_ints(counts))


def _is_like_full_name(text: str, lexicon: Lexicon) -> bool:
    return len(text) == 3 and bool(lexicon.marks_of(ord(text[0])) & Mark.SURNAME)


def count_in_process(
    analyzer: Analyzer, texts: list[str], wanted: Callable[[str], bool]
) -> CorpusStatistics:
    """Return the statistics of a corpus that is small enough for one process, as in training."""
    with tempfile.TemporaryDirectory() as scratch:
        passes = Passes(WorkFolder(Path(scratch)), Resources(), analyzer, "", False)
        shards = passes.propose(texts, MIN_MENTIONS, True)
        candidates = select_candidates(
            passes.words(shards), wanted, passes.workers.capacity, Path(scratch)
        )
        return CorpusStatistics(passes, shards, candidates, analyzer.segmenter.lexicon)
