"""Train the two rerankers of recurring strings: one for a corpus, and one for a document.

They learn from three kinds of text that the models have not seen: the plain folds, the folds with
invented terms, and any corpora from other domains.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacy_uwd.core.native import Array, array
from spacy_uwd.core.storage import State
from spacy_uwd.discovery.candidates import has_word_shape
from spacy_uwd.discovery.statistics import count_in_process
from spacy_uwd.engine.model import Model
from spacy_uwd.files.corpora.samples import Sample
from spacy_uwd.lexicon.constants import CORPUS_LIST, HELPER_LIST
from spacy_uwd.lexicon.store import band_of
from spacy_uwd.stages.recurrence.constants import (
    FEATURE_UNIT,
    MIN_MENTIONS,
    RERANKER_FEATURES,
    RerankerFeature,
)
from spacy_uwd.stages.verification.reranking import RerankerInput
from spacy_uwd.training.augmentation.pseudo_terms import TermAugmenter
from spacy_uwd.training.folds import HeldOut, progress
from spacy_uwd.training.trainers.boosting import fit_forest
from spacy_uwd.training.trainers.lexicons import Document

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
}
# The weight of each kind of text. Real text from other domains is scarce and matters most.
_PLAIN_WEIGHT, _AUGMENTED_WEIGHT, _DOMAIN_WEIGHT = 1.5, 0.5, 3.0
_DISPUTED_WEIGHT = 0.4
# The share of a passage's nouns and names that are replaced, for each quarter of a fold.
_AUGMENTED_SHARES = (0.06, 0.1, 0.14, 0.18)
# A string counts as a word if it is one in this share of its occurrences. Corpora are inconsistent.
_MIN_GOLD_SHARE = 0.15
# Words from this frequency band of the training corpus upward are too easy to learn from.
_FAMILIAR_BAND = 3
# In characters. The reranker must work on a paragraph, an article and a chapter.
_DOCUMENT_SIZES = (60, 600, 5000)
# With fewer positive examples than this, a reranker would do harm.
_MIN_WORDS = 300


@dataclass(frozen=True)
class WeightedText:
    model: Model
    samples: list[Sample]
    weight: float
    # Whether it follows another word standard than the model.
    other_standard: bool = False


class RerankerExamples(NamedTuple):
    rows: Array
    labels: Array
    weights: Array


def train_rerankers(texts: Sequence[WeightedText]) -> State:
    """Return the entries for the verifier's state. There are none if too few new words recur."""
    corpus = _joined([corpus_examples(weighted) for weighted in progress(texts, "corpus reranker")])
    document = _joined([document_examples(each) for each in progress(texts, "doc reranker")])
    if min(corpus.labels.sum(), document.labels.sum()) < _MIN_WORDS:
        return {}
    return {
        "corpus_judge": fit_forest(*corpus, 300, 5, _MONOTONE_CONSTRAINTS),
        # This one runs on every text, so it is small.
        "document_judge": fit_forest(*document, 80, 5, _MONOTONE_CONSTRAINTS),
    }


def weighted_texts(
    documents: list[Document], held_out: HeldOut, domains: Sequence[list[Sample]]
) -> list[WeightedText]:
    """Return the rerankers' training texts, each with a model and a weight.

    All texts get the main corpus's models, because the rerankers will run after those. If there is
    a helper corpus, the domain corpora are assumed to follow its word standard.
    """
    texts, own = [], sum(not document.helper for document in documents)
    for fold, helper in held_out.models:
        model = held_out.model(fold)
        samples = [d.sample for d in documents if (d.fold, d.helper) == (fold, helper)]
        augmenter = TermAugmenter(samples, model.segmenter.lexicon, fold)
        # Only the main corpus has the target standard, so a large helper must not outweigh it.
        weight = _PLAIN_WEIGHT * (1 if helper else max(len(documents) / own - 1, 1))
        texts += [
            WeightedText(model, part, weight, helper) for part in _split(samples, (0, 4, 7, 8))
        ]
        for part, share in zip(_split(samples, range(5)), _AUGMENTED_SHARES, strict=True):
            texts.append(
                WeightedText(model, augmenter.augment(part, share), _AUGMENTED_WEIGHT, helper)
            )
    model, has_helper = held_out.model(0), any(document.helper for document in documents)
    for samples in domains:
        texts.append(WeightedText(model, samples, _DOMAIN_WEIGHT, has_helper))
        texts += [
            WeightedText(model, part, _DOMAIN_WEIGHT / 3, has_helper)
            for part in _split(samples, range(5))
        ]
    return [weighted for weighted in texts if weighted.samples]


def corpus_examples(weighted: WeightedText) -> RerankerExamples:
    lexicon = weighted.model.segmenter.lexicon
    corpora = (CORPUS_LIST, HELPER_LIST)[: 1 + ("helper" in lexicon.state["lists"])]

    def is_candidate(word: str) -> bool:
        facts = lexicon.facts[lexicon.entry(word)]
        return max(band_of(facts, c) for c in corpora) < _FAMILIAR_BAND and has_word_shape(word)

    evidence = count_in_process(
        weighted.model, [sample.text for sample in weighted.samples], is_candidate
    )
    true = Counter(word for sample in weighted.samples for word in sample.folded_words())
    counts = evidence.corpus_counts.counts
    labels = np.array([true[candidate.text] for candidate in evidence.candidates]) >= np.maximum(
        _MIN_GOLD_SHARE * counts, 1
    )
    # Rare strings are many but seldom listed, so frequent ones get more weight.
    weights = weighted.weight * (counts / MIN_MENTIONS) ** np.where(counts < MIN_MENTIONS, 2.5, 0.3)
    return _discounted(RerankerExamples(evidence.features(), labels, weights), weighted)


def document_examples(weighted: WeightedText) -> RerankerExamples:
    rows, labels, weights = [np.zeros(RERANKER_FEATURES, np.int32)], [False], [0.0]
    for size in _DOCUMENT_SIZES:
        for text, ends in _documents(weighted.samples, size):
            candidates = weighted.model.analyze(text).candidates
            reranker_input = RerankerInput(candidates)
            for member, candidate in enumerate(reranker_input.members.view()):
                row = reranker_input.show(member)
                rows.append(array(reranker_input.rows, RERANKER_FEATURES)[row].astype(np.int32))
                labels.append(ends[candidates.start(candidate)] == candidates.end(candidate))
                # The mentions of one string are not independent, so each gets less weight.
                weights.append(weighted.weight / reranker_input.mentions(member) ** 0.5)
    return _discounted(
        RerankerExamples(np.array(rows), np.array(labels), np.array(weights)), weighted
    )


def _discounted(examples: RerankerExamples, weighted: WeightedText) -> RerankerExamples:
    """Lower the weight of the negative examples that may only reflect another word standard."""
    is_disputed = ~examples.labels & (
        examples.rows[:, RerankerFeature.MEAN_SUPPORT] >= FEATURE_UNIT / 2
    )
    discount = np.where(is_disputed & weighted.other_standard, _DISPUTED_WEIGHT, 1)
    return RerankerExamples(examples.rows, examples.labels, examples.weights * discount)


def _documents(samples: list[Sample], size: int) -> Iterator[tuple[str, Array]]:
    """Yield documents of whole lines, each with the end of the gold word at each character."""
    text = "".join(sample.text for sample in samples)
    offsets = np.cumsum([0, *(len(sample.text) for sample in samples)])
    ends = np.concatenate(
        [s.word_ends()[:-1] + at for s, at in zip(samples, offsets, strict=False)]
    )
    start = 0
    while start < len(text):
        end = text.find("\n", start + size) + 1 or len(text)
        yield text[start:end], ends[start:end] - start
        start = end


def _split(samples: list[Sample], marks: Sequence[int]) -> list[list[Sample]]:
    bounds = [mark * len(samples) // marks[-1] for mark in marks]
    return [samples[start:end] for start, end in pairwise(bounds)]


def _joined(examples: list[RerankerExamples]) -> RerankerExamples:
    return RerankerExamples(*map(np.concatenate, zip(*examples, strict=True)))
