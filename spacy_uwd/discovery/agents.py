"""The agents' verdicts, and the one confidence that they combine to.

benchmarks/fit_agents.py fits _PIPELINE, _COMBINATION and _BY_CODE to held-out training text.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.linear import logit, sigmoid
from spacy_uwd.discovery.confirmation import Finding
from spacy_uwd.discovery.records import Entry, Verdict

Agent = Callable[[Entry], float | None]
_BUILT_IN = ("pipeline", "confirmation", "cohesion")
# A constant, and the weights of the three agents' log-odds.
_COMBINATION = (-0.39, 1.27, 0.1, 0.1)
# The weights of pipeline_measures.
_PIPELINE = (-0.68, 0.9, 0.96)
_ENOUGH = 8
# A constant, and the weights of cohesion and of variety. They are set for even odds at 0.5
# and 0.7, and not fitted, since the corpora's standards count no compound as a word.
_COHESION = (-7.5, 8.0, 5.0)
_BY_CODE = {"D5": 0.13, "D6": 0.07, "K0": 0.85, "K1": 0.03, "K4": 0.31, "K5": 0.05}
_OTHER_CODES = 0.02
_registered: dict[str, tuple[Agent, float]] = {}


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


def pipeline_verdict(support: float, mentions: int, count: int) -> Verdict:
    total = max(count, mentions, 1)
    mean = round(support / total, 3)
    score = sum(w * x for w, x in zip(_PIPELINE, pipeline_measures(mean, total), strict=True))
    reason = f"mean confidence {mean:.3f} over {total} places"
    return Verdict("pipeline", round(sigmoid(score), 3), reason)


def pipeline_measures(mean: float, places: int) -> tuple[float, ...]:
    """Several doubtful mentions say more than one, but a phrase gains nothing by being common."""
    return 1.0, logit(min(max(mean, 0.02), 0.98)), math.log(mean * min(places, _ENOUGH) + 0.1)


def confirmation_verdict(finding: Finding) -> Verdict:
    return Verdict("confirmation", _BY_CODE.get(finding.code, _OTHER_CODES), str(finding))


def cohesion_verdict(cohesion: float, variety: float) -> Verdict:
    score = _COHESION[0] + _COHESION[1] * cohesion + _COHESION[2] * variety
    reason = f"cohesion {cohesion:.2f}, branching entropy {variety:.2f}"
    return Verdict("cohesion", round(sigmoid(score), 3), reason)


def log_odds(verdict: Verdict) -> float:
    """No built-in agent is ever quite sure."""
    return logit(min(max(verdict.confidence, 0.02), 0.98))


def combine(verdicts: tuple[Verdict, ...]) -> float:
    weighed = (w * log_odds(v) for w, v in zip(_COMBINATION[1:], verdicts, strict=True))
    return round(sigmoid(_COMBINATION[0] + sum(weighed)), 4)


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
