"""Training the two judges of recurring strings: one for a corpus, and one for a document.

They learn from three kinds of text that the models have not seen: the folds as they are, the
folds with coinages, and any corpora from other fields.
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

# More of these can only speak for a word, or only against it. That holds in any field.
_SLOPES: Mapping[int, int] = {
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
# What a row of each kind of text weighs. Real text of other fields is scarce, and matters most.
_PLAIN, _AUGMENTED, _DOMAIN = 1.5, 0.5, 3.0
_DISPUTED = 0.4
# The share of a passage's nouns and names that are replaced, for each quarter of a fold.
_AUGMENTED_SHARES = (0.06, 0.1, 0.14, 0.18)
# A string is a word if it is one at this share of its places. Corpora are not quite consistent.
_TRUE_SHARE = 0.15
# Strings that are not in doubt teach little: those of the training corpus from this band on.
_FAMILIAR_BAND = 3
# In characters. The judge must serve a paragraph, an article and a chapter.
_DOCUMENT_SIZES = (60, 600, 5000)
# With fewer new words to learn from, a judge would do harm.
_MIN_WORDS = 300


@dataclass(frozen=True)
class WeightedText:
    model: Model
    samples: list[Sample]
    weight: float
    # Whether it follows another word standard than the model.
    is_foreign: bool = False


class Examples(NamedTuple):
    rows: Array
    labels: Array
    weights: Array


def train_rerankers(texts: Sequence[WeightedText]) -> State:
    """The fields to add to the verifier's state; none if too few new words recur."""
    corpus = _joined([corpus_cases(weighted) for weighted in progress(texts, "corpus judge")])
    document = _joined([document_cases(each) for each in progress(texts, "document judge")])
    if min(corpus.labels.sum(), document.labels.sum()) < _MIN_WORDS:
        return {}
    return {
        "corpus_judge": fit_forest(*corpus, 300, 5, _SLOPES),
        # This one runs on every text, so it is small.
        "document_judge": fit_forest(*document, 80, 5, _SLOPES),
    }


def weighted_texts(
    documents: list[Document], held_out: HeldOut, fields: Sequence[list[Sample]]
) -> list[WeightedText]:
    """All are read by the main corpus's models, which are those that the judges will serve.

    If there is a helper corpus, the fields are taken to follow its standard.
    """
    texts, own = [], sum(not document.helper for document in documents)
    for fold, helper in held_out.models:
        model = held_out.model(fold)
        samples = [d.sample for d in documents if (d.fold, d.helper) == (fold, helper)]
        augmenter = TermAugmenter(samples, model.segmenter.lexicon, fold)
        # A small corpus alone knows its standard, and must not drown in the helper.
        weight = _PLAIN * (1 if helper else max(len(documents) / own - 1, 1))
        texts += [WeightedText(model, part, weight, helper) for part in _cut(samples, (0, 4, 7, 8))]
        for part, share in zip(_cut(samples, range(5)), _AUGMENTED_SHARES, strict=True):
            texts.append(WeightedText(model, augmenter.augment(part, share), _AUGMENTED, helper))
    model, helped = held_out.model(0), any(document.helper for document in documents)
    for samples in fields:
        texts.append(WeightedText(model, samples, _DOMAIN, helped))
        texts += [
            WeightedText(model, part, _DOMAIN / 3, helped) for part in _cut(samples, range(5))
        ]
    return [weighted for weighted in texts if weighted.samples]


def corpus_cases(weighted: WeightedText) -> Examples:
    lexicon = weighted.model.segmenter.lexicon
    corpora = (CORPUS_LIST, HELPER_LIST)[: 1 + ("helper" in lexicon.state["lists"])]

    def is_in_doubt(word: str) -> bool:
        facts = lexicon.facts[lexicon.entry(word)]
        return max(band_of(facts, c) for c in corpora) < _FAMILIAR_BAND and has_word_shape(word)

    evidence = count_in_process(
        weighted.model, [sample.text for sample in weighted.samples], is_in_doubt
    )
    true = Counter(word for sample in weighted.samples for word in sample.folded_words())
    counts = evidence.corpus_counts.counts
    labels = np.array([true[candidate.text] for candidate in evidence.candidates]) >= np.maximum(
        _TRUE_SHARE * counts, 1
    )
    # The rare strings are many and seldom asked for, and the frequent ones matter most.
    weights = weighted.weight * (counts / MIN_MENTIONS) ** np.where(counts < MIN_MENTIONS, 2.5, 0.3)
    return _discounted(Examples(evidence.features(), labels, weights), weighted)


def document_cases(weighted: WeightedText) -> Examples:
    rows, labels, weights = [np.zeros(RERANKER_FEATURES, np.int32)], [False], [0.0]
    for size in _DOCUMENT_SIZES:
        for text, ends in _documents(weighted.samples, size):
            candidates = weighted.model.analyze(text).candidates
            reranker_input = RerankerInput(candidates)
            for member, candidate in enumerate(reranker_input.members.view()):
                row = reranker_input.show(member)
                rows.append(array(reranker_input.rows, RERANKER_FEATURES)[row].astype(np.int32))
                labels.append(ends[candidates.start(candidate)] == candidates.end(candidate))
                # The mentions of one string are hardly independent cases.
                weights.append(weighted.weight / reranker_input.mentions(member) ** 0.5)
    return _discounted(Examples(np.array(rows), np.array(labels), np.array(weights)), weighted)


def _discounted(cases: Examples, weighted: WeightedText) -> Examples:
    """Where another standard cuts what the model takes for a word, both may be right."""
    is_disputed = ~cases.labels & (cases.rows[:, RerankerFeature.MEAN_SUPPORT] >= FEATURE_UNIT / 2)
    discount = np.where(is_disputed & weighted.is_foreign, _DISPUTED, 1)
    return Examples(cases.rows, cases.labels, cases.weights * discount)


def _documents(samples: list[Sample], size: int) -> Iterator[tuple[str, Array]]:
    """Whole lines, and for each character the end of the word that starts there."""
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


def _cut(samples: list[Sample], marks: Sequence[int]) -> list[list[Sample]]:
    places = [mark * len(samples) // marks[-1] for mark in marks]
    return [samples[start:end] for start, end in pairwise(places)]


def _joined(cases: list[Examples]) -> Examples:
    return Examples(*map(np.concatenate, zip(*cases, strict=True)))
