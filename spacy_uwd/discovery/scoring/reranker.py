"""The stored reranker of a corpus's candidates. The workflow trains it with each pipeline."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from spacy_uwd.core.storage import State
from spacy_uwd.core.trees import Forest
from spacy_uwd.discovery.scoring.agents import WEIGHED, Fitted, read_fitted
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.storage.parts import Parts, parts_from_folder
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.stages.recurrence.constants import RERANKER_FEATURES
from spacy_uwd.stages.recurrence.phrases import PhraseClassifier
from spacy_uwd.text.tables import DATA

# A pipeline without a reranker uses this one, since no feature depends on a lexicon or a tag set.
# It is trained on open data, so it adds no research-only licence terms.
_FALLBACK_FOLDER = DATA / "pipelines" / "open" / "uwd_verifier"


class Reranker(NamedTuple):
    """A confidence's log-odds are the weighted log-odds of the verdicts, plus the trees' score."""

    forest: Forest
    phrases: PhraseClassifier
    # It is empty before format 3, whose trees decide alone.
    agent_weights: Mapping[str, float]


def reranker_of(analyzer: Analyzer) -> Reranker:
    lexicon, parts = analyzer.segmenter.lexicon, analyzer.bundle.verifier.parts
    reranker = parts.read("verifier", lambda state: _reranker(state, lexicon))
    reranker = reranker or _fallback().read("verifier", lambda state: _reranker(state, lexicon))
    assert reranker is not None
    return reranker


def agents_of(analyzer: Analyzer) -> Fitted:
    return analyzer.bundle.verifier.parts.read("verifier", _agents)


@cache
def _fallback() -> Parts:
    return parts_from_folder(_FALLBACK_FOLDER, ["verifier"])


def _reranker(state: State, lexicon: Lexicon) -> Reranker | None:
    if "corpus_judge" not in state:
        return None
    stored = state.get("agent_weights")
    return Reranker(
        Forest(state["corpus_judge"], RERANKER_FEATURES),
        PhraseClassifier(lexicon, state.get("phrases")),
        {name: float(stored[name]) for name in WEIGHED} if stored else {},
    )


def _agents(state: State) -> Fitted:
    if "agents" not in state:
        return read_fitted()
    constant, mean, total = map(float, state["agents"]["pipeline"])
    shares = {code: float(share) for code, share in state["agents"]["by_code"].items()}
    return Fitted([constant, mean, total], shares)
