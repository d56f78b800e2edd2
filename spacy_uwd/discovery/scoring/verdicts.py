"""The verdicts on a corpus's candidates, and the confidence that follows from them."""

from __future__ import annotations

import numpy as np

from spacy_uwd.core.linear import logit, sigmoid
from spacy_uwd.core.native import Array, array, as_ints
from spacy_uwd.discovery.counting.count_pass import CorpusCounts
from spacy_uwd.discovery.counting.max_match import segment_longest
from spacy_uwd.discovery.counting.statistics import CorpusStatistics
from spacy_uwd.discovery.scoring import agents
from spacy_uwd.discovery.scoring.confirmation import Confirmer, Finding
from spacy_uwd.discovery.scoring.reasons import (
    CohesionMeasures,
    Decision,
    GrammarMeasures,
    MeasuredReason,
    Measures,
    PipelineMeasures,
)
from spacy_uwd.discovery.scoring.reranker import Reranker
from spacy_uwd.engine.entries import Verdict
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.stages.recurrence.constants import FEATURE_UNIT, RerankerFeature

# Only a string that a filter rules out has less.
_MIN_CONFIDENCE = 0.0001


class Verdicts:
    """The confirmation agent is slow, so it is asked only about one candidate at a time.

    `sentences` has the counts and the sampled sentences that it reads.
    """

    def __init__(
        self,
        evidence: CorpusStatistics,
        sentences: CorpusCounts,
        confirmer: Confirmer,
        reranker: Reranker,
        fitted: agents.Fitted,
    ) -> None:
        self._texts, self._sentences, self._confirmer = evidence.texts, sentences, confirmer
        self._weights, self._fitted = reranker.agent_weights, fitted
        self._support, self._cohesion = evidence.mean_support(), evidence.cohesions()
        rows = evidence.features(reranker.phrases)
        self._probabilities = {
            "pipeline": agents.pipeline_probabilities(fitted, *self._support),
            "cohesion": agents.cohesion_probabilities(*self._cohesion),
        }
        if reranker.phrases.is_trained:
            grammar = rows[:, RerankerFeature.GRAMMAR_ODDS] / FEATURE_UNIT
            self._probabilities["grammar"] = agents.probabilities(grammar)
        self._log_odds = {
            name: self._weights[name] * agents.log_odds(verdicts)
            for name, verdicts in self._probabilities.items()
            if name in self._weights
        }
        self._log_odds["statistics"] = array(reranker.forest.scores(as_ints(rows)))
        codes = agents.log_odds(np.array([agents.MIN_WORD_PROBABILITY, *fitted.by_code.values()]))
        weighted = self._weights.get("confirmation", 0.0) * codes
        self._by_code = dict(zip(["", *fitted.by_code], weighted.tolist(), strict=True))

    def may_reach(self, confidence: float) -> Array:
        """Return whether each candidate has this confidence with the best confirmation code."""
        best = sum(self._log_odds.values()) + max(self._by_code.values())
        return np.asarray((best >= logit(confidence) - 0.01) | (confidence == 0))

    def cohesion(self, number: int) -> float:
        return float(self._cohesion[0][number])

    def of(self, number: int) -> tuple[Verdict, ...]:
        """Return a candidate's verdicts. The last is the reranker's, which is its score."""
        text, lexicon = self._texts[number], self._confirmer.lexicon
        finding = confirm_candidate(self._confirmer, self._sentences, number, text)
        probabilities = {name: float(each[number]) for name, each in self._probabilities.items()}
        probabilities["confirmation"] = agents.confirmation_probability(self._fitted, finding.code)
        (means, places), pieces = self._support, pieces_of(lexicon, text)
        measures: dict[str, Measures] = {
            "pipeline": PipelineMeasures(float(means[number]), int(places[number])),
            "confirmation": finding,
            # They are rounded as they are printed, so that the review page agrees with the text.
            "cohesion": CohesionMeasures(*(round(float(m[number]), 2) for m in self._cohesion)),
            "grammar": GrammarMeasures(tuple((p, _usual_pos(lexicon, p)) for p in pieces)),
        }
        log_odds = {name: float(each[number]) for name, each in self._log_odds.items()}
        if self._weights:
            log_odds["confirmation"] = self._by_code.get(finding.code, self._by_code[""])
        confidence = max(round(sigmoid(sum(log_odds.values())), 4), _MIN_CONFIDENCE)
        verdicts = (
            Verdict(name, probabilities[name], MeasuredReason(measures[name]))
            for name in agents.WEIGHED
            if name in probabilities
        )
        return (*verdicts, Verdict("reranker", confidence, MeasuredReason(Decision(log_odds))))


def confirm_candidate(
    confirmer: Confirmer, sentences: CorpusCounts, number: int, text: str
) -> Finding:
    return confirmer.confirm(text, int(sentences.counts[number]), sentences.ambiguous(number))


def pieces_of(lexicon: Lexicon, text: str) -> list[str]:
    """Return the words that a string is made of. A known word is cut before its last character."""
    words = segment_longest(lexicon, text)
    return words if len(words) > 1 else [*segment_longest(lexicon, text[:-1]), text[-1]]


def _usual_pos(lexicon: Lexicon, word: str) -> str:
    entry = lexicon.entry(word)
    first, stop = lexicon.tag_offsets[entry], lexicon.tag_offsets[entry + 1]
    return lexicon.tagset.universal[lexicon.tag_ids[first]] if entry and first < stop else ""
