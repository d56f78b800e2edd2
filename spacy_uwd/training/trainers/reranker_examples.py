"""The rerankers' training examples.

They come from four kinds of text that the models have not seen: the plain folds, the folds with
invented terms, any corpora from other domains, and the teacher's texts.
"""

from __future__ import annotations

import zlib
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacy_uwd.core.native import Array, array
from spacy_uwd.discovery.counting.candidates import has_word_shape
from spacy_uwd.discovery.counting.statistics import count_in_process
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.model import Model
from spacy_uwd.files.corpora.samples import Sample, make_samples
from spacy_uwd.lexicon.constants import CORPUS_LIST, HELPER_LIST
from spacy_uwd.lexicon.store import band_of
from spacy_uwd.stages.recurrence.constants import (
    FEATURE_UNIT,
    MIN_MENTIONS,
    RERANKER_FEATURES,
    RerankerFeature,
)
from spacy_uwd.stages.recurrence.phrases import PhraseClassifier
from spacy_uwd.stages.verification.reranking import RerankerInput
from spacy_uwd.training.augmentation.pseudo_terms import TermAugmenter
from spacy_uwd.training.data.extras import Extras
from spacy_uwd.training.folds import FoldIndex, HeldOut
from spacy_uwd.training.trainers.agents import AgentInputs, agent_inputs
from spacy_uwd.training.trainers.lexicons import FOLDS, Document

# The weight of each kind of text. Real text from other domains is scarce and matters most.
_PLAIN_WEIGHT, _AUGMENTED_WEIGHT, _DOMAIN_WEIGHT = 1.5, 0.5, 3.0
_TEACHER_WEIGHT = 1.0
_DISPUTED_WEIGHT = 0.4
# The share of a passage's nouns and names that are replaced, for each quarter of a fold.
_AUGMENTED_SHARES = (0.06, 0.1, 0.14, 0.18)
# A string counts as a word if it is one in this share of its occurrences. Corpora are inconsistent.
_MIN_GOLD_SHARE = 0.15
# Words from this frequency band of the training corpus upward are many and easy, so only one in
# several is an example.
_FAMILIAR_BAND = 3
_FAMILIAR_ONE_IN = 6
# In characters. The reranker must work on a paragraph, an article and a chapter.
_DOCUMENT_SIZES = (60, 600, 5000)


@dataclass(frozen=True)
class WeightedText:
    model: Model
    samples: list[Sample]
    weight: float
    # Whether it follows another word standard than the model.
    other_standard: bool = False
    # Whether the teacher segmented it. The labelled candidates were mined from such text.
    from_teacher: bool = False


class Examples(NamedTuple):
    rows: Array
    labels: Array
    weights: Array
    strings: Array


def weighted_texts(
    documents: list[Document], held_out: HeldOut, extras: Extras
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
    for samples in extras.domains:
        texts.append(WeightedText(model, samples, _DOMAIN_WEIGHT, has_helper))
        texts += [
            WeightedText(model, part, _DOMAIN_WEIGHT / 3, has_helper)
            for part in _split(samples, range(5))
        ]
    taught = [each.words for each in extras.entities if extras.candidates and not each.is_gold]
    if _is_in_corpus(taught, documents):
        texts = [replace(each, from_teacher=True) for each in texts]
    else:
        samples = list(make_samples([(word, "") for word in words] for words in taught))
        parts = _split(samples, range(FOLDS + 1))
        texts += [WeightedText(model, part, _TEACHER_WEIGHT, True, True) for part in parts]
    return [weighted for weighted in texts if weighted.samples]


def _is_in_corpus(sentences: list[list[str]], documents: list[Document]) -> bool:
    index = FoldIndex(documents)
    return 2 * sum(index.find("".join(words)) is not None for words in sentences) > len(sentences)


def corpus_examples(
    weighted: WeightedText, labelled: Container[str]
) -> tuple[Examples, AgentInputs]:
    lexicon = weighted.model.segmenter.lexicon
    corpora = (CORPUS_LIST, HELPER_LIST)[: 1 + ("helper" in lexicon.state["lists"])]

    def is_example(word: str) -> bool:
        list_entries = lexicon.list_entries[lexicon.entry(word)]
        is_rare = max(band_of(list_entries, corpus) for corpus in corpora) < _FAMILIAR_BAND
        is_sampled = zlib.crc32(word.encode()) % _FAMILIAR_ONE_IN == 0
        # Word standards differ most on the familiar words.
        return is_rare or word in labelled or (is_sampled and not weighted.other_standard)

    texts = [sample.text for sample in weighted.samples]
    evidence = count_in_process(Analyzer(weighted.model), texts, has_word_shape)
    true = Counter(word for sample in weighted.samples for word in sample.folded_words())
    counts = evidence.corpus_counts.counts
    gold_counts = np.array([true[text] for text in evidence.texts])
    labels = gold_counts >= np.maximum(_MIN_GOLD_SHARE * counts, 1)
    # Rare strings are many but seldom listed, so frequent ones get more weight.
    weights = weighted.weight * (counts / MIN_MENTIONS) ** np.where(counts < MIN_MENTIONS, 2.5, 0.3)
    rows = evidence.features(PhraseClassifier(lexicon)).astype(np.int32)
    chosen = np.array([*map(is_example, evidence.texts)], bool)
    if weighted.from_teacher and weighted.other_standard:
        # A dictionary word that the teacher joins and the model cuts, such as 这个, is disputed.
        is_cut = rows[:, RerankerFeature.MEAN_SUPPORT] < FEATURE_UNIT / 2
        chosen &= ~(labels & is_cut & (rows[:, RerankerFeature.LISTS_WITH_IT] > 1))
    columns = rows, labels, weights, np.array(evidence.texts, str)
    examples = Examples(*(column[chosen] for column in columns))
    return _discounted(examples, weighted), agent_inputs(evidence).take(chosen)


def document_examples(weighted: WeightedText) -> Examples:
    rows, labels, weights, strings = [], [], [], []
    untrained = PhraseClassifier(weighted.model.segmenter.lexicon)
    for size in _DOCUMENT_SIZES:
        for text, ends in _documents(weighted.samples, size):
            candidates = weighted.model.analyze(text).candidates
            reranker_input = RerankerInput(candidates, untrained)
            for member, candidate in enumerate(reranker_input.members.view()):
                row = reranker_input.show(member)
                start, end = candidates.start(candidate), candidates.end(candidate)
                rows.append(array(reranker_input.rows, RERANKER_FEATURES)[row].astype(np.int32))
                labels.append(ends[start] == end)
                # The mentions of one string are not independent, so each gets less weight.
                weights.append(weighted.weight / reranker_input.mentions(member) ** 0.5)
                strings.append(candidates.tokens.text.folded[start:end])
    table = np.array(rows, np.int32).reshape(-1, RERANKER_FEATURES)
    examples = Examples(table, np.array(labels, bool), np.array(weights), np.array(strings, str))
    return _discounted(examples, weighted)


def join_examples(examples: list[Examples]) -> Examples:
    return Examples(*map(np.concatenate, zip(*examples, strict=True)))


def _discounted(examples: Examples, weighted: WeightedText) -> Examples:
    """Lower the weight of the negative examples that may only reflect another word standard."""
    is_disputed = ~examples.labels & (
        examples.rows[:, RerankerFeature.MEAN_SUPPORT] >= FEATURE_UNIT / 2
    )
    discount = np.where(is_disputed & weighted.other_standard, _DISPUTED_WEIGHT, 1)
    return examples._replace(weights=examples.weights * discount)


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
