"""Train the entity model on labelled sentences, as the pipeline segments and tags them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix
from sklearn.linear_model import LogisticRegression

from spacy_uwd.core.native import Array, Packed, array, as_ints, as_packed
from spacy_uwd.core.storage import State
from spacy_uwd.engine.model import Model
from spacy_uwd.entities.attributes import WordAttributes
from spacy_uwd.entities.constants import (
    ANY_STATE,
    GATE_SIZE,
    MAX_SIMILARITY,
    MAX_WEIGHT,
    OUTSIDE,
    POSITIONS,
    SIMILARITY_UNIT,
    WEIGHT_UNIT,
    WordAttribute,
)
from spacy_uwd.entities.features import FEATURES, GATE_FEATURES, cells_of
from spacy_uwd.entities.states import states_of
from spacy_uwd.files.corpora.samples import Sample
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.text.characters import fold_all
from spacy_uwd.training.data.annotated import ENTITY_KINDS
from spacy_uwd.training.data.extras import Extras, Labelled
from spacy_uwd.training.folds import progress
from spacy_uwd.training.trainers.entity_crf import EntityCrfTrainer

# The name lists that make up each of the model's classes. Personal names come first.
_CLASSES = ("japanese", "chinese", "historical", "district", "place", "medical term")
# Each class is smoothed with this many characters from ordinary words.
_SMOOTHING = 2000
# The number of epochs falls with the amount of text, within these limits.
_MIN_EPOCHS, _MAX_EPOCHS = 4, 16
_WORDS_TO_READ = 8_000_000
_LEARNING_RATE = 0.1
_MARGIN = 2.0
# The model tends to miss names in other domains, so a miss costs more than other errors.
_MISS_COST = 1.5
# The dropout rates of a word's identity, and of any single feature.
_WORD_DROPOUT = 0.4
_DROPOUT = 0.4
_GATE_STRENGTH = 0.3
# The gate drops a word whose odds of being in an entity are lower than this.
_MIN_ODDS = 0.08
_CELLS, _GATE_CELLS = cells_of(FEATURES), cells_of(GATE_FEATURES)


class _EntityExample(NamedTuple):
    rows: Array
    gate_rows: Array
    states: Array


def train_entities(extras: Extras, lexicon: Lexicon, unseen_model: Callable[[str], Model]) -> State:
    """Return the entity model's state. `unseen_model` gives a model not trained on a text."""
    everyday = {word for sentence in extras.entities for word in sentence.words}
    similarity = _similarity(extras.names, fold_all(sorted(everyday)), lexicon)
    examples = [
        _example(each, unseen_model, similarity) for each in progress(extras.entities, "entities")
    ]
    return _fit_gate(examples) | _fit_crf(examples) | {"likeness": similarity}


def _similarity(names: Mapping[str, list[str]], everyday: list[str], lexicon: Lexicon) -> Packed:
    """Return each character's log-likelihood ratio between each name class and ordinary words."""
    usual = _character_counts(everyday, lexicon) + 0.5
    usual /= usual.sum(axis=0)
    ratios = []
    for kinds in _CLASSES:
        counts = _character_counts([n for k in kinds.split() for n in names.get(k, ())], lexicon)
        counts += _SMOOTHING * usual
        ratios.append(np.log(counts / counts.sum(axis=0) / usual))
    rounded = np.rint(SIMILARITY_UNIT * np.stack(ratios, axis=-1))
    return as_packed(rounded.clip(-MAX_SIMILARITY, MAX_SIMILARITY))


def _character_counts(words: list[str], lexicon: Lexicon) -> Array:
    """Count each character in first, middle and last position of the words."""
    parts = ([w[:1] for w in words], [w[1:-1] for w in words], [w[1:][-1:] for w in words])
    counts = np.zeros((lexicon.characters, POSITIONS))
    for position, characters in enumerate(parts):
        codes = np.frombuffer("".join(characters).encode("utf-32-le"), "<i4")
        for code, count in zip(*np.unique(codes, return_counts=True), strict=True):
            counts[lexicon.child(0, int(code)), position] += count
    return counts


def _example(
    sentence: Labelled, unseen_model: Callable[[str], Model], similarity: Packed
) -> _EntityExample:
    sample = Sample()
    for word in sentence.words:
        sample.append(word, "")
    analysis = unseen_model(sample.text).analyze(sample.text)
    words = WordAttributes(analysis.tokens, analysis.words, similarity)
    starts, ends = array(words.starts)[: words.size], array(words.ends)[: words.size]
    states = np.zeros(words.size, np.longlong)
    for entity in sentence.entities:
        start, end = sample.starts[entity.first], sample.ends[entity.stop - 1]
        first, stop = int(ends.searchsorted(start, "right")), int(starts.searchsorted(end))
        fits = first < stop and starts[first] == start and ends[stop - 1] == end
        label = ENTITY_KINDS.index(entity.label)
        states[first:stop] = states_of(label, stop - first) if fits else ANY_STATE
    rows = array(words.rows(_CELLS), len(FEATURES))
    return _EntityExample(rows, array(words.rows(_GATE_CELLS), len(GATE_FEATURES)), states)


def _fit_gate(examples: Sequence[_EntityExample]) -> State:
    """Fit the gate: a logistic regression for whether a word is in any entity."""
    rows = np.concatenate([example.gate_rows for example in examples]) % GATE_SIZE
    inside = np.concatenate([example.states for example in examples]) != OUTSIDE
    weights, bias = np.zeros(GATE_SIZE), 0.0
    if inside.any() and not inside.all():
        offsets = np.arange(0, rows.size + 1, rows.shape[1])
        table = csr_matrix((np.ones(rows.size), rows.ravel(), offsets), (len(rows), len(weights)))
        table.sum_duplicates()
        fitted = LogisticRegression(C=_GATE_STRENGTH, solver="liblinear", random_state=0)
        fitted.fit(table, inside)
        weights, bias = fitted.coef_[0], fitted.intercept_[0] - np.log(_MIN_ODDS)
    return {
        "gate_features": GATE_FEATURES,
        "gate": _quantize(weights),
        "gate_bias": round(WEIGHT_UNIT * float(bias)) - MAX_WEIGHT * len(GATE_FEATURES),
    }


def _quantize(weights: Array) -> Packed:
    """Quantize the weights and shift them to be non-negative, which changes no prediction."""
    return as_packed(np.rint(WEIGHT_UNIT * weights).clip(-MAX_WEIGHT, MAX_WEIGHT) + MAX_WEIGHT)


def _fit_crf(examples: Sequence[_EntityExample]) -> State:
    trainer, random = EntityCrfTrainer(len(FEATURES), _MARGIN, _MISS_COST), np.random.default_rng(0)
    is_identity = np.array([(WordAttribute.WORD, 0) in feature for feature in FEATURES])
    epochs = _WORDS_TO_READ // max(sum(len(example.states) for example in examples), 1)
    for _ in range(min(max(epochs, _MIN_EPOCHS), _MAX_EPOCHS)):
        for number in random.permutation(len(examples)):
            rows, _, states = examples[number]
            dropped = random.random(rows.shape, np.float32) < _DROPOUT
            dropped |= is_identity & (random.random((len(rows), 1)) < _WORD_DROPOUT)
            trainer.learn(as_ints(np.where(dropped, -1, rows)), as_ints(states), _LEARNING_RATE)
    return {
        "features": FEATURES,
        # There is no dropout at run time, so the weights are scaled down.
        "weights": _quantize((1 - _DROPOUT) * array(trainer.weights)),
        "links": as_packed(np.rint(WEIGHT_UNIT * array(trainer.transitions))),
    }
