"""Agents give verdicts, and the log-odds of all verdicts count in an entry's confidence.

A built-in agent's verdict assumes even odds before its evidence. A pipeline stores the numbers of
its agents with its reranker. One that has none uses data/agents.json.
"""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.linear import logit, sigmoid
from spacy_uwd.core.native import Array
from spacy_uwd.engine.entries import Entry, Verdict
from spacy_uwd.text.tables import DATA

Agent = Callable[[Entry], float | None]
# The agents whose verdicts the reranker weighs, in the order of an entry's evidence.
WEIGHED = ("pipeline", "confirmation", "cohesion", "grammar")
# Later agents are not here, since a user's agent may already have such a name.
_RESERVED_NAMES = WEIGHED[:3]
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
    # The weights of pipeline_features.
    pipeline: list[float]
    # The verdict for each confirmation code; MIN_WORD_PROBABILITY for the other codes.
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
    if name in _RESERVED_NAMES:
        raise InputError(f"{name!r} is a built-in agent; choose another name")
    if agent is None:
        _registered.pop(name, None)
    else:
        _registered[name] = (agent, weight)


def has_own_agents() -> bool:
    return bool(_registered)


def pipeline_probabilities(fitted: Fitted, means: Array, places: Array) -> Array:
    return probabilities(pipeline_features(means, places) @ fitted.pipeline)


def pipeline_features(means: Array, places: Array) -> Array:
    """Return the pipeline agent's features. The count is capped, since phrases are frequent too."""
    total = np.log(means * np.minimum(places, _MAX_PLACES) + 0.1)
    return np.column_stack([np.ones(len(means)), log_odds(means), total])


def confirmation_probability(fitted: Fitted, code: str) -> float:
    return fitted.by_code.get(code, MIN_WORD_PROBABILITY)


def cohesion_probabilities(cohesions: Array, varieties: Array) -> Array:
    return probabilities(_COHESION[0] + _COHESION[1] * cohesions + _COHESION[2] * varieties)


def probabilities(odds: Array) -> Array:
    """Turn log-odds into probabilities, rounded as a verdict has them."""
    return np.asarray((1 / (1 + np.exp(-odds))).round(3))


def log_odds(verdicts: Array) -> Array:
    limited = verdicts.clip(MIN_WORD_PROBABILITY, 1 - MIN_WORD_PROBABILITY)
    return np.asarray(np.log(limited / (1 - limited)))


def consult_own_agents(entry: Entry) -> Entry | None:
    """Return the entry with the verdicts of the user's agents, or None if all abstain."""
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
        return None
    return replace(
        entry, confidence=round(sigmoid(score), 4), evidence=(*entry.evidence, *verdicts)
    )
