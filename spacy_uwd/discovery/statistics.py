"""The statistics of a corpus's candidates: counts, cohesion and the reranker's features."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from functools import cached_property
from itertools import accumulate, pairwise
from pathlib import Path

from spacy_uwd.core.containers import IntMap, hash_text, int_map
from spacy_uwd.core.native import Array, array, as_ints
from spacy_uwd.discovery.candidates import CorpusCandidate, select_candidates
from spacy_uwd.discovery.count_pass import parts_of
from spacy_uwd.discovery.executors.resources import Resources
from spacy_uwd.discovery.passes import Passes, Shard
from spacy_uwd.discovery.shards import WorkFolder
from spacy_uwd.engine.model import Model
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.stages.recurrence.cohesion import Cohesion
from spacy_uwd.stages.recurrence.constants import (
    MIN_MENTIONS,
    RERANKER_FEATURES,
    STATISTICS_WIDTH,
    Statistic,
)
from spacy_uwd.stages.recurrence.features import RerankerFeatures
from spacy_uwd.stages.recurrence.neighbours import branching_entropy
from spacy_uwd.text.normalized import Text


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

    def features(self) -> Array:
        """Return a row of the reranker's features for each candidate."""
        corpus_counts, texts = self.corpus_counts, self.texts
        corpus_counts.statistics[Statistic.SUPPORT :: STATISTICS_WIDTH] = [
            1000 * n.support for n in self.candidates
        ]
        features = RerankerFeatures(self.lexicon, Text("".join(texts)), self._counts, self.size)
        features.prepare(
            corpus_counts.statistics.data, len(texts), corpus_counts.document_statistics.data
        )
        for number, (start, end) in enumerate(pairwise(accumulate(map(len, texts), initial=0))):
            features.describe(number, start, end)
        return array(features.rows, RERANKER_FEATURES)

    def cohesion(self, text: str) -> float:
        """Return the normalized pointwise mutual information at the weakest split, from -1 to 1."""
        codes, count = as_ints([*map(ord, text)]), self.occurrences(text)
        return Cohesion(self._counts, self.size, 0).normalized_pmi(codes, 0, len(text), count)

    def variety(self, number: int) -> float:
        """Return the branching entropy of a candidate's less varied side, from 0 to 1."""
        mentions = int(self.corpus_counts.counts[number])
        return branching_entropy(self.corpus_counts.neighbours.data, number, mentions)

    @cached_property
    def _counts(self) -> IntMap:
        """The occurrences of every counted string and character, by hash."""
        characters = self.corpus_counts.characters
        (codes,) = characters.nonzero()
        keys = [*map(hash_text, self.ids), *(hash_text(chr(code)) for code in codes)]
        counts = [*self.corpus_counts.occurrences, *characters[codes]]
        return int_map(as_ints(keys), as_ints(counts))


def count_in_process(
    model: Model, texts: list[str], wanted: Callable[[str], bool]
) -> CorpusStatistics:
    """Return the statistics of a corpus that is small enough for one process, as in training."""
    with tempfile.TemporaryDirectory() as scratch:
        passes = Passes(WorkFolder(Path(scratch)), Resources(), model, "", False)
        shards = passes.propose(texts, MIN_MENTIONS, True)
        candidates = select_candidates(
            passes.words(shards), wanted, passes.workers.capacity, Path(scratch)
        )
        return CorpusStatistics(passes, shards, candidates, model.segmenter.lexicon)
