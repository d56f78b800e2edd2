"""Fitting the numbers of discovery's agents to text that the pipeline has not seen."""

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
from spacy_uwd.discovery.evidence import gather_here
from spacy_uwd.engine.model import Model
from spacy_uwd.files.samples import Sample
from spacy_uwd.pipeline.loading import whole_of
from spacy_uwd.pipeline.scoring import is_scored
from spacy_uwd.recurrence.constants import LEAST_MENTIONS
from spacy_uwd.training.folds import HeldOut
from spacy_uwd.training.lexicons import FOLDS, Document

# The text is mined in this many parts, each as a corpus of its own.
_PARTS = 4
_LEAST_WEIGHT = 0.1


@dataclass(frozen=True)
class Case:
    """What the agents know of a nominee, and whether the corpus has it as a word."""

    measures: tuple[float, ...]
    code: str
    is_word: bool


def mine(nlp: Language, samples: list[Sample], known: set[str]) -> list[Case]:
    """The frequent nominees that `known` lacks."""
    size = len(samples) // _PARTS
    parts = (samples[at * size : (at + 1) * size] for at in range(_PARTS))
    return [case for part in parts for case in _cases(whole_of(nlp).model(), part, known)]


def fit_to_folds(documents: list[Document], held_out: HeldOut) -> State:
    """The field to add to the verifier's state."""
    cases: list[Case] = []
    for fold in range(FOLDS):
        own = [each for each in documents if not each.helper]
        known = {w for each in own if each.fold != fold for w in each.sample.folded_words()}
        cases += _cases(held_out.model(fold), [d.sample for d in own if d.fold == fold], known)
    return {"agents": asdict(fit(cases))}


def fit(cases: list[Case]) -> agents.Fitted:
    labels = np.array([case.is_word for case in cases])
    if labels.all() or not labels.any():
        raise InputError("too few new words recur to fit the agents; give a larger corpus")
    right = Counter(case.code for case in cases if case.is_word)
    totals = Counter(case.code for case in cases)
    shares = {code: round(right[code] / totals[code], 2) for code in sorted(totals)}
    by_code = {code: share for code, share in shares.items() if share > agents.LEAST_CHANCE}
    return agents.Fitted(_regress(np.array([case.measures for case in cases]), labels), by_code)


def _cases(model: Model, samples: list[Sample], known: set[str]) -> Iterator[Case]:
    true = {word for sample in samples for word in sample.folded_words()}
    texts = [sample.text for sample in samples]
    evidence = gather_here(model, texts, lambda word: word not in known and is_scored(word))
    confirmer, census = Confirmer(evidence.lexicon), evidence.census
    for number in (census.counts >= LEAST_MENTIONS).nonzero()[0].tolist():
        nominee, count = evidence.nominees[number], int(census.counts[number])
        ambiguous = [sample.ambiguous for sample in census.sampled(number)]
        mean, places = agents.mean_confidence(nominee.support, nominee.mentions, count)
        code = confirmer.confirm(nominee.text, count, ambiguous).code
        yield Case(agents.pipeline_measures(mean, places), code, nominee.text in true)


def _regress(table: Array, labels: Array) -> list[float]:
    """Logistic regression, in which an agent's doubt can never speak for a word."""
    signs, width = np.where(labels, 1, -1), table.shape[1]
    bounds = [(None, None), *[(_LEAST_WEIGHT, None)] * (width - 1)]
    best = minimize(
        lambda w: np.logaddexp(0, -signs * (table @ w)).sum(), np.ones(width), bounds=bounds
    )
    return [round(float(weight), 2) for weight in best.x]
