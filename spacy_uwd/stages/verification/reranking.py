"""The reranker's features for the candidates that recur within one document."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.constants import OCCURRENCE_WIDTH, Occurrence
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.core.strings import StringSet
    from spacy_uwd.stages.recurrence.constants import (
        DOCUMENT_STATISTICS,
        FEATURE_UNIT,
        MIN_CONFIDENCE,
        MIN_DOUBT,
        RERANKER_FEATURES,
        STATISTICS_WIDTH,
        DocumentStatistic,
        RerankerFeature,
        Statistic,
    )
    from spacy_uwd.stages.recurrence.features import RerankerFeatures
    from spacy_uwd.stages.recurrence.phrases import PhraseClassifier
    from spacy_uwd.stages.recurrence.statistics import add_statistics, annotate_range, odds_in
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.verification.candidates import Candidates
    from spacy_uwd.stages.verification.constants import Action, Reason


def document_statistics_of(candidates: Candidates) -> Ints:
    """Measure the pipeline's uncertainty on a text, which is high outside the training domain."""
    tokens: Tokens = candidates.tokens
    doubtful: Int = 0
    for at in range(len(tokens.codes) if tokens.crf is not None else 0):
        assert tokens.crf is not None
        doubtful += MIN_DOUBT < tokens.crf.cut_probability(at) < 1 - MIN_DOUBT
    likely: Int = 0
    confidence: float = 0.0
    for candidate in range(candidates.size):
        if candidates.confidences[candidate] >= MIN_CONFIDENCE:
            likely += 1
            confidence += candidates.confidences[candidate]
    thousandths: Int = int(1000 * confidence)
    sums: Ints = ints(DOCUMENT_STATISTICS)
    row: Int = 0
    sums[row + DocumentStatistic.DOUBTFUL_CUTS] = doubtful
    sums[row + DocumentStatistic.WEIGHED] = likely
    sums[row + DocumentStatistic.CONFIDENCE] = thousandths
    return sums


class RerankerInput:
    """The reranker's feature rows. `members` are the candidates to rerank, already scored once."""

    def __init__(self, candidates: Candidates, phrases: PhraseClassifier) -> None:
        self.candidates = candidates
        self.members = IntList(8)
        # Each member's string, and a member for each string.
        self.strings = IntList(8)
        self.examples = IntList(8)
        wanted = StringSet()
        for candidate in range(candidates.size):
            reason, actions = candidates.reasons[candidate], candidates.actions[candidate]
            is_open: Flag = (
                reason == Reason.ACCEPTED or reason == Reason.RULED_OUT or reason >= Reason.UNLIKELY
            )
            if is_open and actions & Action.REPEAT and not actions & Action.FORCE:
                start, end = candidates.start(candidate), candidates.end(candidate)
                string = wanted.add(candidates.tokens.codes, start, end)
                self.members.append(candidate)
                self.strings.append(string)
                if string == self.examples.size:
                    self.examples.append(candidate)
        if self.members.size:
            self._describe(wanted, phrases)

    def show(self, member: Int) -> Int:
        """Write a member's own features into its string's row, and return the row's number."""
        candidates: Candidates = self.candidates
        candidate = self.members.items[member]
        row = RERANKER_FEATURES * self.strings.items[member]
        confidence: Int = int(FEATURE_UNIT * candidates.confidences[candidate])
        self.rows[row + RerankerFeature.OWN_CONFIDENCE] = confidence
        self.rows[row + RerankerFeature.OWN_ODDS_BEFORE] = odds_in(
            self.char_annotations[candidates.start(candidate)]
        )
        self.rows[row + RerankerFeature.OWN_ODDS_AFTER] = odds_in(
            self.char_annotations[candidates.end(candidate)]
        )
        return self.strings.items[member]

    def mentions(self, member: Int) -> Int:
        return self.statistics[
            STATISTICS_WIDTH * self.strings.items[member] + Statistic.OCCURRENCES
        ]

    def _describe(self, wanted: StringSet, phrases: PhraseClassifier) -> Int:
        candidates: Candidates = self.candidates
        tokens: Tokens = candidates.tokens
        strings = self.examples.size
        for string in range(strings):
            start = candidates.start(self.examples.items[string])
            end = candidates.end(self.examples.items[string])
            for split in range(start + 2, end):
                wanted.add(tokens.codes, start, split)
                wanted.add(tokens.codes, split - 1, end)
        found: IntList = wanted.scan(tokens.codes)
        self._annotate(found)
        self.statistics = ints(STATISTICS_WIDTH * strings)
        add_statistics(tokens.text, self.char_annotations, found, strings, self.statistics)
        for member in range(self.members.size):
            thousandths: Int = int(1000 * candidates.confidences[self.members.items[member]])
            self.statistics[STATISTICS_WIDTH * self.strings.items[member] + Statistic.SUPPORT] += (
                thousandths
            )
        counts = self._count_parts(wanted, found)
        features = RerankerFeatures(tokens.lexicon, tokens.text, counts, len(tokens.codes))
        features.prepare(self.statistics, strings, document_statistics_of(candidates))
        self.rows = features.rows
        for string in range(strings):
            example = self.examples.items[string]
            start, end = candidates.start(example), candidates.end(example)
            features.describe(string, start, end)
            odds: Int = int(FEATURE_UNIT * phrases.log_odds(tokens.codes, start, end))
            self.rows[RERANKER_FEATURES * string + RerankerFeature.GRAMMAR_ODDS] = odds
        return 0

    def _annotate(self, found: IntList) -> Int:
        """Annotate only the characters around the strings, because annotation is slow."""
        tokens: Tokens = self.candidates.tokens
        joined: Ints = self.candidates.joined()
        self.char_annotations = ints(len(tokens.codes) + 1)
        annotated: Int = 0
        for item in range(found.size // OCCURRENCE_WIDTH):
            if found.items[OCCURRENCE_WIDTH * item + Occurrence.STRING] < self.examples.size:
                start = found.items[OCCURRENCE_WIDTH * item + Occurrence.START]
                end = found.items[OCCURRENCE_WIDTH * item + Occurrence.END]
                while annotated < tokens.size and tokens.ends[annotated] < start:
                    annotated += 1
                first = annotated
                while annotated < tokens.size and tokens.starts[annotated] <= end:
                    annotated += 1
                annotate_range(tokens, joined, first, annotated, self.char_annotations)
        return 0

    def _count_parts(self, wanted: StringSet, found: IntList) -> IntMap:
        tokens: Tokens = self.candidates.tokens
        counts = IntMap(4 * wanted.ids.size + 64)
        for string in range(self.examples.size):
            example = self.examples.items[string]
            counts.put(mix(0, tokens.codes[self.candidates.start(example)]), 0)
            counts.put(mix(0, tokens.codes[self.candidates.end(example) - 1]), 0)
        for at in range(len(tokens.codes)):
            if counts.get(mix(0, tokens.codes[at]), -1) >= 0:
                counts.add(mix(0, tokens.codes[at]), 1)
        for item in range(found.size // OCCURRENCE_WIDTH):
            start = found.items[OCCURRENCE_WIDTH * item + Occurrence.START]
            counts.add(tokens.hash(start, found.items[OCCURRENCE_WIDTH * item + Occurrence.END]), 1)
        return counts
