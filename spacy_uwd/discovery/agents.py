"""Agents give verdicts. Built-in agents only explain an entry; users' agents change its score.

`spacy project run fit_agents` fits the numbers of data/agents.json to held-out training text.
A pipeline whose licence rules out that text stores its own numbers.
"""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from functools import cache
from pathlib import Path

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.linear import logit, sigmoid
from spacy_uwd.discovery.confirmation import Finding
from spacy_uwd.discovery.reasons import CohesionMeasures, MeasuredReason, PipelineMeasures
from spacy_uwd.engine.entries import Entry, Verdict
from spacy_uwd.text.tables import DATA

Agent = Callable[[Entry], float | None]
_BUILT_IN = ("pipeline", "confirmation", "cohesion")
_FORMAT = 1
# Probabilities are kept at least this far from 0 and 1 before their log-odds are taken.
MIN_WORD_PROBABILITY = 0.02
_MAX_PLACES = 8
# A constant, and the weights of cohesion and of variety. They are set for even odds at 0.5
# and 0.7, and not fitted, since the corpora's standards count no compound as a word.
_COHESION = (-7.5, 8.0, 5.0)
_registered: dict[str, tuple[Agent, float]] = {}


@dataclass(frozen=True)
class Fitted:
    # The weights of pipeline_measures.
    pipeline: list[float]
    # The share of words among the strings with each code; MIN_WORD_PROBABILITY for the other codes.
    by_code: dict[str, float]

    def to_json(self) -> str:
        return json.dumps({"format": _FORMAT, **asdict(self)}, indent=2) + "\n"


@cache
def read_fitted(path: Path = DATA / "agents.json") -> Fitted:
    numbers = json.loads(path.read_bytes())
    if numbers.pop("format") != _FORMAT:
        raise InputError(f"{path} is of another release; install spacy_uwd again")
    return Fitted(**numbers)


def register_agent(name: str, agent: Agent | None, *, weight: float = 1.0) -> None:
    """Let a function judge each entry. It returns a probability, or None to abstain.

    Its log-odds, times `weight`, are added to the entry's. None for `agent` removes it.
    """
    if name in _BUILT_IN:
        raise InputError(f"{name!r} is a built-in agent; choose another name")
    if agent is None:
        _registered.pop(name, None)
    else:
        _registered[name] = (agent, weight)


def has_own_agents() -> bool:
    return bool(_registered)


def pipeline_verdict(fitted: Fitted, support: float, mentions: int, count: int) -> Verdict:
    mean, total = mean_confidence(support, mentions, count)
    measures = pipeline_measures(mean, total)
    score = sum(w * x for w, x in zip(fitted.pipeline, measures, strict=True))
    reason = MeasuredReason(PipelineMeasures(mean, total))
    return Verdict("pipeline", round(sigmoid(score), 3), reason)


def mean_confidence(support: float, mentions: int, count: int) -> tuple[float, int]:
    """Return the mean confidence, and the number of places that it is taken over."""
    total = max(count, mentions, 1)
    return round(support / total, 3), total


def pipeline_measures(mean: float, places: int) -> tuple[float, ...]:
    """Return the pipeline agent's features. The count is capped, since phrases are frequent too."""
    return 1.0, log_odds(mean), math.log(mean * min(places, _MAX_PLACES) + 0.1)


def confirmation_verdict(fitted: Fitted, finding: Finding) -> Verdict:
    probability = fitted.by_code.get(finding.code, MIN_WORD_PROBABILITY)
    return Verdict("confirmation", probability, MeasuredReason(finding))


def cohesion_verdict(cohesion: float, variety: float) -> Verdict:
    score = _COHESION[0] + _COHESION[1] * cohesion + _COHESION[2] * variety
    # They are rounded as they are printed, so that the review page agrees with the text.
    reason = MeasuredReason(CohesionMeasures(round(cohesion, 2), round(variety, 2)))
    return Verdict("cohesion", round(sigmoid(score), 3), reason)


def log_odds(probability: float) -> float:
    return logit(min(max(probability, MIN_WORD_PROBABILITY), 1 - MIN_WORD_PROBABILITY))


def consult_own_agents(entry: Entry) -> Entry:
    score, verdicts = logit(entry.confidence), []
    for name, (agent, weight) in _registered.items():
        probability = agent(entry)
        if probability is None:
            continue
        if math.isnan(probability) or not 0 <= probability <= 1:
            raise InputError(f"the agent {name} gave {probability}; return None or 0 to 1")
        score += weight * logit(probability)
        verdicts.append(Verdict(name, float(probability)))
    if not verdicts:
        return entry
    return replace(
        entry, confidence=round(sigmoid(score), 4), evidence=(*entry.evidence, *verdicts)
    )
