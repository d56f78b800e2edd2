"""Fit discovery's agents and their weights on text that the pipeline has not seen."""

from __future__ import annotations

from collections.abc import Container, Iterable
from dataclasses import asdict
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit
from spacy.language import Language

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.native import Array
from spacy_uwd.core.storage import State
from spacy_uwd.discovery.counting.statistics import CorpusStatistics, count_in_process
from spacy_uwd.discovery.scoring import agents
from spacy_uwd.discovery.scoring.confirmation import Confirmer
from spacy_uwd.discovery.scoring.verdicts import confirm_candidate
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.hosts import analyzer_of
from spacy_uwd.engine.model import Model
from spacy_uwd.files.corpora.samples import Sample
from spacy_uwd.finetuning.scoring import is_scored
from spacy_uwd.stages.recurrence.constants import MIN_MENTIONS
from spacy_uwd.training.folds import HeldOut
from spacy_uwd.training.trainers.lexicons import FOLDS, Document

# The text is mined in this many parts, each as a corpus of its own.
_PARTS = 4
_MIN_WEIGHT = 0.1


class AgentInputs(NamedTuple):
    """What the pipeline, confirmation and cohesion agents know of each candidate."""

    pipeline_features: Array
    codes: Array
    cohesion_verdicts: Array

    def take(self, chosen: Array) -> AgentInputs:
        return AgentInputs(*(column[chosen] for column in self))


def agent_inputs(evidence: CorpusStatistics) -> AgentInputs:
    confirmer, counts = Confirmer(evidence.lexicon), evidence.corpus_counts
    codes = [confirm_candidate(confirmer, counts, *each).code for each in enumerate(evidence.texts)]
    return AgentInputs(
        agents.pipeline_features(*evidence.mean_support()),
        np.array(codes, str),
        agents.cohesion_probabilities(*evidence.cohesions()),
    )


def join_inputs(parts: Iterable[AgentInputs]) -> AgentInputs:
    return AgentInputs(*map(np.concatenate, zip(*parts, strict=True)))


def fit_agents(inputs: AgentInputs, labels: Array, weights: Array) -> agents.Fitted:
    if labels.all() or not labels.any():
        raise InputError("too few new words recur to fit the agents; give a larger corpus")
    weights = with_even_odds(labels, weights)
    shares = {
        str(code): round(float(np.average(labels, weights=weights * (inputs.codes == code))), 2)
        for code in np.unique(inputs.codes[weights > 0])
    }
    by_code = {code: share for code, share in shares.items() if share > agents.MIN_WORD_PROBABILITY}
    return agents.Fitted(_regress(inputs.pipeline_features, labels, weights), by_code)


def weigh_agents(
    fitted: agents.Fitted, inputs: AgentInputs, grammar: Array, labels: Array, weights: Array
) -> tuple[dict[str, float], Array]:
    """Return each agent's weight, and the weighted sum of the verdicts' log-odds for each row."""
    verdicts = (
        agents.probabilities(inputs.pipeline_features @ fitted.pipeline),
        np.array([agents.confirmation_probability(fitted, code) for code in inputs.codes.tolist()]),
        inputs.cohesion_verdicts,
        agents.probabilities(grammar),
    )
    table = np.column_stack([np.ones(len(labels)), *map(agents.log_odds, verdicts)])
    # The trees learn the bias again.
    _, *by_agent = _regress(table, labels, weights)
    return dict(zip(agents.WEIGHED, by_agent, strict=True)), table[:, 1:] @ by_agent


def with_even_odds(labels: Array, weights: Array) -> Array:
    """Scale the weights so that the words weigh as much as the other strings."""
    words, others = weights[labels].sum(), weights[~labels].sum()
    return np.asarray(weights * np.where(labels, 1 / words, 1 / others) * (words + others) / 2)


def fit_to_text(nlp: Language, samples: list[Sample], known: set[str]) -> agents.Fitted:
    """Fit the agents on the frequent candidates that are not in `known`."""
    size, model = len(samples) // _PARTS, analyzer_of(nlp).model
    parts = (samples[at * size : (at + 1) * size] for at in range(_PARTS))
    return _fit_to([_examples(model, part, known) for part in parts])


def fit_to_folds(documents: list[Document], held_out: HeldOut) -> State:
    """Fit the agents on the held-out folds, and return the entry for the verifier's state."""
    examples, own = [], [each for each in documents if not each.helper]
    for fold in range(FOLDS):
        known = {w for each in own if each.fold != fold for w in each.sample.folded_words()}
        samples = [each.sample for each in own if each.fold == fold]
        examples.append(_examples(held_out.model(fold), samples, known))
    return {"agents": asdict(_fit_to(examples))}


def _fit_to(examples: list[tuple[AgentInputs, Array]]) -> agents.Fitted:
    labels = np.concatenate([labels for _, labels in examples])
    return fit_agents(join_inputs(inputs for inputs, _ in examples), labels, np.ones(len(labels)))


def _examples(
    model: Model, samples: list[Sample], known: Container[str]
) -> tuple[AgentInputs, Array]:
    true = {word for sample in samples for word in sample.folded_words()}
    texts = [sample.text for sample in samples]
    evidence = count_in_process(
        Analyzer(model), texts, lambda word: word not in known and is_scored(word)
    )
    recurs = evidence.corpus_counts.counts >= MIN_MENTIONS
    labels = np.array([text in true for text in evidence.texts], bool)
    return agent_inputs(evidence).take(recurs), labels[recurs]


def _regress(table: Array, labels: Array, weights: Array) -> list[float]:
    """Fit a logistic regression in which every weight except the first, the bias, is positive."""
    targets, width = np.where(labels, 1, -1), table.shape[1]
    shares = weights / weights.sum()

    def loss_and_gradient(fitted: Array) -> tuple[float, Array]:
        margins = targets * (table @ fitted)
        return shares @ np.logaddexp(0, -margins), -(shares * targets * expit(-margins)) @ table

    bounds = [(None, None), *[(_MIN_WEIGHT, None)] * (width - 1)]
    best = minimize(loss_and_gradient, np.ones(width), jac=True, bounds=bounds)
    return [round(float(weight), 2) for weight in best.x]
