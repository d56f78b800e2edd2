"""Fit the weights of discovery's agents on text that the pipeline has not seen."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass

import numpy as np
from scipy.optimize import minimize
from spacy.language import Language

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.native import Array
from spacy_uwd.core.storage import State
from spacy_uwd.discovery import agents
from spacy_uwd.discovery.confirmation import Confirmer
from spacy_uwd.discovery.statistics import count_in_process
from spacy_uwd.engine.hosts import bundle_of
from spacy_uwd.engine.model import Model
from spacy_uwd.files.corpora.samples import Sample
from spacy_uwd.pipeline.scoring import is_scored
from spacy_uwd.stages.recurrence.constants import MIN_MENTIONS
from spacy_uwd.training.folds import HeldOut
from spacy_uwd.training.trainers.lexicons import FOLDS, Document

# The text is mined in this many parts, each as a corpus of its own.
_PARTS = 4
_MIN_WEIGHT = 0.1


@dataclass(frozen=True)
class AgentExample:
    """A candidate's features and confirmation code, and whether it is a gold word."""

    features: tuple[float, ...]
    code: str
    is_word: bool


def collect_examples(nlp: Language, samples: list[Sample], known: set[str]) -> list[AgentExample]:
    """Return an example for each frequent candidate that is not in `known`."""
    size = len(samples) // _PARTS
    parts = (samples[at * size : (at + 1) * size] for at in range(_PARTS))
    return [case for part in parts for case in _examples(bundle_of(nlp).model, part, known)]


def fit_to_folds(documents: list[Document], held_out: HeldOut) -> State:
    """Fit the agents on the held-out folds, and return the entry for the verifier's state."""
    examples: list[AgentExample] = []
    for fold in range(FOLDS):
        own = [each for each in documents if not each.helper]
        known = {w for each in own if each.fold != fold for w in each.sample.folded_words()}
        examples += _examples(
            held_out.model(fold), [d.sample for d in own if d.fold == fold], known
        )
    return {"agents": asdict(fit(examples))}


def fit(examples: list[AgentExample]) -> agents.Fitted:
    labels = np.array([example.is_word for example in examples])
    if labels.all() or not labels.any():
        raise InputError("too few new words recur to fit the agents; give a larger corpus")
    right = Counter(example.code for example in examples if example.is_word)
    totals = Counter(example.code for example in examples)
    shares = {code: round(right[code] / totals[code], 2) for code in sorted(totals)}
    by_code = {code: share for code, share in shares.items() if share > agents.MIN_WORD_PROBABILITY}
    return agents.Fitted(
        _regress(np.array([example.features for example in examples]), labels), by_code
    )


def _examples(model: Model, samples: list[Sample], known: set[str]) -> Iterator[AgentExample]:
    true = {word for sample in samples for word in sample.folded_words()}
    texts = [sample.text for sample in samples]
    evidence = count_in_process(model, texts, lambda word: word not in known and is_scored(word))
    confirmer, corpus_counts = Confirmer(evidence.lexicon), evidence.corpus_counts
    for number in (corpus_counts.counts >= MIN_MENTIONS).nonzero()[0].tolist():
        candidate, count = evidence.candidates[number], int(corpus_counts.counts[number])
        ambiguous = [sample.ambiguous for sample in corpus_counts.sampled(number)]
        mean, occurrences = agents.mean_confidence(candidate.support, candidate.mentions, count)
        code = confirmer.confirm(candidate.text, count, ambiguous).code
        yield AgentExample(
            agents.pipeline_measures(mean, occurrences), code, candidate.text in true
        )


def _regress(table: Array, labels: Array) -> list[float]:
    """Fit a logistic regression in which every weight except the bias is positive."""
    targets, width = np.where(labels, 1, -1), table.shape[1]
    bounds = [(None, None), *[(_MIN_WEIGHT, None)] * (width - 1)]
    best = minimize(
        lambda w: np.logaddexp(0, -targets * (table @ w)).sum(), np.ones(width), bounds=bounds
    )
    return [round(float(weight), 2) for weight in best.x]
