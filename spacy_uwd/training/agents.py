"""Fitting the numbers of discovery's agents to text that the pipeline has not seen."""

from __future__ import annotations

import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from spacy.language import Language

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.linear import sigmoid
from spacy_uwd.core.native import Array
from spacy_uwd.discovery import agents
from spacy_uwd.discovery.confirmation import Confirmer
from spacy_uwd.discovery.judging import Judge, without_pieces
from spacy_uwd.discovery.nominees import has_word_shape, nominate
from spacy_uwd.discovery.passes import Passes
from spacy_uwd.discovery.shards import WorkFolder
from spacy_uwd.discovery.workers import Workers
from spacy_uwd.files.samples import Sample
from spacy_uwd.pipeline.discovery import THRESHOLD
from spacy_uwd.pipeline.loading import dictionary_of, whole_of
from spacy_uwd.pipeline.scoring import is_scored

# The text is mined in this many parts, each as a corpus of its own.
_PARTS = 4
_LEAST_COUNT = 3
_LEAST_WEIGHT = 0.1


@dataclass(frozen=True)
class Case:
    """What the agents know of a nominee, and how often the corpus has it as a word."""

    measures: tuple[float, ...]
    code: str
    cohesion: float
    confidence: float
    true_count: int


def mine(nlp: Language, samples: list[Sample], known: set[str]) -> tuple[list[Case], int]:
    """The nominees that `known` lacks, and the number of new words that should be listed."""
    cases: list[Case] = []
    size, frequent = len(samples) // _PARTS, 0
    for part in (samples[at * size : (at + 1) * size] for at in range(_PARTS)):
        true = Counter(word for sample in part for word in sample.folded_words())
        cases += _cases(_judge(nlp, [sample.text for sample in part], known), known, true)
        frequent += sum(
            true[word] >= _LEAST_COUNT and is_scored(word) for word in set(true) - known
        )
    return cases, frequent


def fit(cases: list[Case]) -> agents.Fitted:
    labels = np.array([case.true_count > 0 for case in cases])
    if labels.all() or not labels.any():
        raise InputError("too few new words recur to fit the agents; give a larger corpus")
    measures = np.array([case.measures for case in cases])
    pipeline = _regress(measures, labels)
    right = Counter(case.code for case in cases if case.true_count)
    totals = Counter(case.code for case in cases)
    shares = {code: round(right[code] / totals[code], 2) for code in sorted(totals)}
    odds = [
        (1.0, *map(agents.log_odds, (sigmoid(score), shares[case.code], case.cohesion)))
        for case, score in zip(cases, measures @ pipeline, strict=True)
    ]
    by_code = {code: share for code, share in shares.items() if share > agents.LEAST_CHANCE}
    return agents.Fitted(pipeline, by_code, _regress(np.array(odds), labels))


def trade_offs(cases: list[Case], frequent: int) -> Iterator[tuple[float, float, float]]:
    """Threshold, precision and recall, under the numbers that the cases were mined with."""
    for threshold in (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95):
        counts = np.array([case.true_count for case in cases if case.confidence >= threshold])
        if len(counts) and frequent:
            yield threshold, (counts > 0).mean(), (counts >= _LEAST_COUNT).sum() / frequent


def _judge(nlp: Language, texts: list[str], known: set[str]) -> Judge:
    model, workers = whole_of(nlp).model(), Workers()
    lexicon = dictionary_of(nlp).lexicon

    def worth_counting(word: str) -> bool:
        return (word not in known or word not in lexicon) and has_word_shape(word)

    with tempfile.TemporaryDirectory() as scratch:
        passes = Passes(WorkFolder(Path(scratch)), workers, model, "", False)
        shards = passes.survey(texts, _LEAST_COUNT, True)
        nominees = nominate(passes.words(shards), worth_counting, workers.capacity, Path(scratch))
        return Judge(passes, shards, None, nominees, Confirmer(model.segmenter.lexicon), False)


def _cases(judge: Judge, known: set[str], true: Counter[str]) -> Iterator[Case]:
    frequent = (judge.census.counts >= _LEAST_COUNT).nonzero()[0].tolist()
    entries = {number: judge.entry(number) for number in frequent}
    likely = [number for number, entry in entries.items() if entry.confidence >= THRESHOLD]
    pieces = set(likely) - set(without_pieces(judge, likely, _LEAST_COUNT))
    for number, entry in entries.items():
        if number not in pieces and entry.text not in known and is_scored(entry.text):
            nominee = judge.nominees[number]
            mean, places = agents.mean_confidence(nominee.support, nominee.mentions, entry.count)
            _, _, cohesion = entry.evidence
            yield Case(
                agents.pipeline_measures(mean, places),
                judge.finding(number).code,
                cohesion.confidence,
                entry.confidence,
                true[entry.text],
            )


def _regress(table: Array, labels: Array) -> list[float]:
    """Logistic regression, in which an agent's doubt can never speak for a word."""
    signs, width = np.where(labels, 1, -1), table.shape[1]
    bounds = [(None, None), *[(_LEAST_WEIGHT, None)] * (width - 1)]
    best = minimize(
        lambda w: np.logaddexp(0, -signs * (table @ w)).sum(), np.ones(width), bounds=bounds
    )
    return [round(float(weight), 2) for weight in best.x]
