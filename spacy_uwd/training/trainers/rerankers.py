"""Train the two rerankers of recurring strings: one for a corpus, and one for a document."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict

import numpy as np

from spacy_uwd.core.native import Array
from spacy_uwd.core.storage import State
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.stages.recurrence.constants import FEATURE_UNIT, RerankerFeature
from spacy_uwd.training.folds import progress
from spacy_uwd.training.trainers.agents import AgentInputs, fit_agents, join_inputs, weigh_agents
from spacy_uwd.training.trainers.boosting import fit_forest
from spacy_uwd.training.trainers.phrases import PhraseTrainer
from spacy_uwd.training.trainers.reranker_examples import (
    Examples,
    WeightedText,
    corpus_examples,
    document_examples,
    join_examples,
)

# In any domain, these features may only raise a word's score (1) or only lower it (-1).
_MONOTONE_CONSTRAINTS: Mapping[int, int] = {
    **dict.fromkeys(
        [
            RerankerFeature.LOG_COUNT,
            RerankerFeature.LOG_RATE,
            RerankerFeature.SURPRISE,
            RerankerFeature.LISTS_WITH_IT,
        ],
        1,
    ),
    **dict.fromkeys(range(RerankerFeature.FREE_SHARE, RerankerFeature.WORD_SHARE + 1), 1),
    **dict.fromkeys(range(RerankerFeature.INSIDE_SHARE, RerankerFeature.RIGHT_CUT_SHARE + 1), -1),
    **dict.fromkeys(
        [
            RerankerFeature.MEAN_ODDS_BEFORE,
            RerankerFeature.MEAN_ODDS_AFTER,
            RerankerFeature.DOUBT_SHARE,
        ],
        1,
    ),
    **dict.fromkeys([RerankerFeature.MEAN_STRONGEST_CUT, RerankerFeature.MEAN_ALL_CUTS], -1),
    **dict.fromkeys(range(RerankerFeature.MEAN_SUPPORT, RerankerFeature.SHARE_OF_LAST + 1), 1),
    **dict.fromkeys(range(RerankerFeature.SAME_BEFORE, RerankerFeature.TOP_AFTER + 1), -1),
    **dict.fromkeys(range(RerankerFeature.OWN_CONFIDENCE, RerankerFeature.OWN_ODDS_AFTER + 1), 1),
    RerankerFeature.GRAMMAR_ODDS: 1,
    RerankerFeature.IN_LONGER_CANDIDATE: -1,
    RerankerFeature.IN_LONGER_WORD: -1,
}
# With fewer positive examples than this, a reranker would do harm.
_MIN_WORDS = 300
# A labelled string has this much more weight than one whose label comes from a segmented text.
_LABELLED_WEIGHT = 3.0
# No label is given to a compound or an unsure string, so these follow their text.
_WEIGHT_BY_LABEL = {"compound": 1.0, "unsure": 0.3}


def train_rerankers(texts: Sequence[WeightedText], labels: Mapping[str, str]) -> State:
    """Return the entries for the verifier's state. There are none if too few new words recur.

    `labels` says of some strings whether they are words, and overrules the texts.
    """
    mined = [corpus_examples(weighted, labels) for weighted in progress(texts, "corpus reranker")]
    corpus = join_examples([examples for examples, _ in mined])
    document = join_examples([document_examples(each) for each in progress(texts, "doc reranker")])
    if min(corpus.labels.sum(), document.labels.sum()) < _MIN_WORDS:
        return {}
    inputs, lexicon = join_inputs(inputs for _, inputs in mined), texts[0].model.segmenter.lexicon
    return fit_rerankers(corpus, inputs, document, labels, lexicon)


def fit_rerankers(
    corpus: Examples,
    inputs: AgentInputs,
    document: Examples,
    labels: Mapping[str, str],
    lexicon: Lexicon,
) -> State:
    corpus, document = relabelled(corpus, labels, True), relabelled(document, labels, False)
    phrases = PhraseTrainer(lexicon, corpus.strings, corpus.labels, corpus.weights)
    grammar = phrases.held_out_odds(corpus.strings)
    corpus.rows[:, RerankerFeature.GRAMMAR_ODDS] = FEATURE_UNIT * grammar
    in_documents = phrases.held_out_odds(document.strings)
    document.rows[:, RerankerFeature.GRAMMAR_ODDS] = FEATURE_UNIT * in_documents
    fitted = fit_agents(inputs, corpus.labels, corpus.weights)
    agent_weights, offsets = weigh_agents(fitted, inputs, grammar, corpus.labels, corpus.weights)
    return {
        "phrases": phrases.state(),
        "agents": asdict(fitted),
        "agent_weights": agent_weights,
        "corpus_judge": _forest(corpus, 300, offsets),
        # This one runs on every text, so it is small.
        "document_judge": _forest(document, 80, None),
    }


def relabelled(examples: Examples, labels: Mapping[str, str], are_strings: bool) -> Examples:
    """Apply the labels. If the examples are mentions, a word's label makes none of them right."""
    given = np.array([labels.get(string, "") for string in examples.strings.tolist()])
    is_word, is_junk = given == "word", np.isin(given, ["phrase", "fragment"])
    factors = np.where(is_junk | is_word & (are_strings | examples.labels), _LABELLED_WEIGHT, 1.0)
    for label, factor in _WEIGHT_BY_LABEL.items():
        factors[given == label] = factor
    return examples._replace(
        labels=(examples.labels | is_word & are_strings) & ~is_junk,
        weights=examples.weights * factors,
    )


def _forest(examples: Examples, trees: int, offsets: Array | None) -> State:
    rows, labels, weights, _ = examples
    return fit_forest(rows, labels, weights, trees, 5, _MONOTONE_CONSTRAINTS, offsets)
