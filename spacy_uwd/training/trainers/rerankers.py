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
    RerankerFeature.FULL_NAME_SUPPORT: 1,
    RerankerFeature.FIRST_ALONE_SHARE: -1,
    RerankerFeature.LAST_ALONE_SHARE: -1,
    RerankerFeature.SHARE_OF_RARER_WORD: 1,
    RerankerFeature.SHARE_OF_COMMONER_WORD: 1,
    RerankerFeature.AFTER_NUMERAL_SHARE: -1,
}
# With fewer positive examples than this, a reranker would do harm.
_MIN_WORDS = 300
# A label's factor on the weight of an example. Phrases and fragments count twice as much as words,
# because users' text is further from the corpus than these texts are, and so it has more of them.
_WEIGHT_BY_LABEL = {"word": 6.0, "phrase": 12.0, "fragment": 12.0, "unsure": 0.3}
# The other labels leave it to the text.
_IS_WORD = {"word": True, "phrase": False, "fragment": False}
# The phrase classifier's weight for each labelled string, and its factor for the other examples.
_PHRASE_LABELLED_WEIGHT, _PHRASE_UNLABELLED_FACTOR = 3.0, 0.05
# For the document reranker, the text itself is better evidence, so a label's factor is lower.
_MAX_WEIGHT_OF_MENTION = 3.0


def train_rerankers(texts: Sequence[WeightedText], labels: Mapping[str, str]) -> State:
    """Return the entries for the verifier's state. There are none if too few new words recur.

    `labels` says of some strings whether they are words, and overrules the teacher.
    """
    mined = [corpus_examples(weighted, labels) for weighted in progress(texts, "corpus reranker")]
    given = [labels if weighted.from_teacher else {} for weighted in texts]
    corpus = join_examples(
        [relabel_strings(examples, own) for (examples, _), own in zip(mined, given, strict=True)]
    )
    # The document reranker changes the cuts, which must follow the pipeline's own word standard.
    document = join_examples(
        [
            relabel_mentions(document_examples(weighted), own)
            for weighted, own in zip(progress(texts, "doc reranker"), given, strict=True)
            if not (weighted.from_teacher and weighted.other_standard)
        ]
    )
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
    phrases = _phrase_trainer(corpus, labels, lexicon)
    grammar = phrases.held_out_odds(corpus.strings)
    corpus.rows[:, RerankerFeature.GRAMMAR_ODDS] = FEATURE_UNIT * grammar
    in_documents = phrases.held_out_odds(document.strings)
    document.rows[:, RerankerFeature.GRAMMAR_ODDS] = FEATURE_UNIT * in_documents
    fitted = fit_agents(inputs, corpus.labels, corpus.weights)
    agent_weights, offsets = weigh_agents(fitted, inputs, grammar, corpus.labels, corpus.weights)
    return {
        "phrases": phrases.state(labels),
        "agents": asdict(fitted),
        "agent_weights": agent_weights,
        "corpus_judge": _forest(corpus, 300, offsets),
        # This one runs on every text, so it is small.
        "document_judge": _forest(document, 80, None),
    }


def _phrase_trainer(corpus: Examples, labels: Mapping[str, str], lexicon: Lexicon) -> PhraseTrainer:
    """Train on all labelled strings, even those that no training text has."""
    is_word = {string: _IS_WORD[label] for string, label in labels.items() if label in _IS_WORD}
    others = np.array([string not in is_word for string in corpus.strings.tolist()])
    factor = _PHRASE_UNLABELLED_FACTOR if is_word else 1
    return PhraseTrainer(
        lexicon,
        np.append(corpus.strings[others], np.array(list(is_word), str)),
        np.append(corpus.labels[others], np.array(list(is_word.values()), bool)),
        np.append(factor * corpus.weights[others], [_PHRASE_LABELLED_WEIGHT] * len(is_word)),
    )


def relabel_strings(examples: Examples, labels: Mapping[str, str]) -> Examples:
    given = [labels.get(string, "") for string in examples.strings.tolist()]
    is_word = [_IS_WORD.get(*each) for each in zip(given, examples.labels.tolist(), strict=True)]
    factors = [_WEIGHT_BY_LABEL.get(label, 1.0) for label in given]
    return examples._replace(labels=np.array(is_word, bool), weights=examples.weights * factors)


def relabel_mentions(examples: Examples, labels: Mapping[str, str]) -> Examples:
    """A phrase is wrong at every mention, but a word need not be right at each."""
    as_strings = relabel_strings(examples, labels)
    weights = np.minimum(as_strings.weights, _MAX_WEIGHT_OF_MENTION * examples.weights)
    is_overruled = as_strings.labels & ~examples.labels
    return examples._replace(
        labels=examples.labels & as_strings.labels,
        weights=np.where(is_overruled, examples.weights, weights),
    )


def _forest(examples: Examples, trees: int, offsets: Array | None) -> State:
    rows, labels, weights, _ = examples
    return fit_forest(rows, labels, weights, trees, 5, _MONOTONE_CONSTRAINTS, offsets)
