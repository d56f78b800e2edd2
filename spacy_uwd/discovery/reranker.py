"""The reranker that scores a corpus's candidates. The workflow trains it with each pipeline."""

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

# A pipeline without a reranker uses this one, since no feature depends on a word or a tag set.
# It is trained on open data, so it adds no research-only licence terms.
_FALLBACK_FOLDER = DATA / "pipelines" / "open" / "uwd_verifier"
# With fewer mentions than this, a string may always have the same neighbour by chance.
_MIN_COUNT_FOR_FIXED = 4.5


class Weights(NamedTuple):
    forest: Forest
    agents: Fitted


def weights_of(bundle: ModelBundle) -> Weights:
    forest, agents = bundle.verifier.parts.read("verifier", lambda s: (_forest(s), _agents(s)))
    return Weights(forest or _fallback_reranker(), agents)


def confidences(reranker: Forest, features: Array) -> Array:
    scores = 1 / (1 + np.exp(-array(reranker.scores(as_ints(features)))))
    # A string that always has the same neighbour, as in boilerplate, is probably a fragment.
    # So its score is averaged with the pipeline's confidence, if that lowers it.
    is_fixed = (
        features[:, [RerankerFeature.SAME_BEFORE, RerankerFeature.SAME_AFTER]].max(axis=1)
        == FEATURE_UNIT
    )
    is_fixed &= features[:, RerankerFeature.LOG_COUNT] >= FEATURE_UNIT * np.log(
        _MIN_COUNT_FOR_FIXED
    )
    support = features[:, RerankerFeature.MEAN_SUPPORT] / FEATURE_UNIT
    return np.asarray(np.where(is_fixed, np.minimum(scores, (scores + support) / 2), scores))


@cache
def _fallback_reranker() -> Forest:
    reranker = parts_from_folder(_FALLBACK_FOLDER, ["verifier"]).read("verifier", _forest)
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
