"""The learned judge of a corpus's strings. The workflow trains it with each pipeline."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from spacy_uwd.core.native import Array, array, as_ints
from spacy_uwd.core.storage import State
from spacy_uwd.core.trees import Forest
from spacy_uwd.discovery.agents import Fitted, read_fitted
from spacy_uwd.engine.bundle import ModelBundle
from spacy_uwd.engine.parts import parts_from_folder
from spacy_uwd.stages.recurrence.constants import FEATURE_UNIT, RERANKER_FEATURES, RerankerFeature
from spacy_uwd.text.tables import DATA

# Its judge serves the pipelines that have none, since no sign depends on a word or a tag set.
# It rests on open data, so it adds no research-only terms to theirs.
_LENDER = DATA / "pipelines" / "open" / "uwd_verifier"
# Fewer mentions may have one neighbour by chance.
_FIXED_FROM = 4.5


class Weights(NamedTuple):
    forest: Forest
    agents: Fitted


def weights_of(bundle: ModelBundle) -> Weights:
    forest, agents = bundle.verifier.parts.read("verifier", lambda s: (_forest(s), _agents(s)))
    return Weights(forest or _borrowed(), agents)


def confidences(reranker: Forest, features: Array) -> Array:
    scores = 1 / (1 + np.exp(-array(reranker.scores(as_ints(features)))))
    # Counts show where a word ends only if what stands beside it varies. In boilerplate it never
    # does, however high they are, so there the pipeline gets half the say.
    is_fixed = (
        features[:, [RerankerFeature.SAME_BEFORE, RerankerFeature.SAME_AFTER]].max(axis=1)
        == FEATURE_UNIT
    )
    is_fixed &= features[:, RerankerFeature.LOG_COUNT] >= FEATURE_UNIT * np.log(_FIXED_FROM)
    support = features[:, RerankerFeature.MEAN_SUPPORT] / FEATURE_UNIT
    return np.asarray(np.where(is_fixed, np.minimum(scores, (scores + support) / 2), scores))


@cache
def _borrowed() -> Forest:
    reranker = parts_from_folder(_LENDER, ["verifier"]).read("verifier", _forest)
    assert reranker is not None
    return reranker


def _forest(state: State) -> Forest | None:
    return Forest(state["corpus_judge"], RERANKER_FEATURES) if "corpus_judge" in state else None


def _agents(state: State) -> Fitted:
    if "agents" not in state:
        return read_fitted()
    constant, mean, total = map(float, state["agents"]["pipeline"])
    shares = {code: float(share) for code, share in state["agents"]["by_code"].items()}
    return Fitted([constant, mean, total], shares)
