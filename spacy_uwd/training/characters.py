"""Training the character model, on all documents or on all but some folds."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from spacy_uwd.core.buffers import ints
from spacy_uwd.core.containers import int_map
from spacy_uwd.core.native import Array, array, as_ints, as_packed
from spacy_uwd.core.storage import State
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.segmentation.features import Sink, emit_features, row_width, symbols, table_size
from spacy_uwd.segmentation.lattice import Lattice
from spacy_uwd.segmentation.model import MAX_WEIGHT, WEIGHT_UNIT
from spacy_uwd.text.atoms import find_cuts
from spacy_uwd.text.constants import Cut
from spacy_uwd.text.folded import Text
from spacy_uwd.training.descent import CELL, Descent
from spacy_uwd.training.lexicons import FOLDS, Document
from spacy_uwd.training.settings import Settings

# Weights smaller than this are dropped, to keep pipelines small.
_LEAST_WEIGHT = 2
_LEAST_SENTENCE = 8


class CharacterTrainer:
    def __init__(
        self, documents: list[Document], lexicons: list[Lexicon], settings: Settings
    ) -> None:
        self.settings = settings
        self.helped = any(document.helper for document in documents)
        self.pairs = _recurring_pairs(documents, lexicons)
        self.size = table_size(lexicons[0], len(self.pairs))
        bigrams = int_map(as_ints(self.pairs), as_ints(np.arange(1, len(self.pairs) + 1)))
        width, total = row_width(lexicons[0]), sum(len(d.sample.text) for d in documents)
        self.rows = np.empty((total, width), np.int32)
        self.labels, self.cuts = np.empty((2, total), np.int32)
        sentences, offset, no_weights = [], 0, ints(self.size)
        for document in documents:
            lattice = _lattice(document, lexicons)
            sink = Sink(lattice, no_weights, True)
            emit_features(lattice, bigrams, sink)
            cuts, here = array(lattice.cuts), slice(offset, offset + lattice.size)
            self.rows[here] = array(sink.rows, width)
            self.labels[here] = _labels(document, cuts)
            self.cuts[here] = cuts[:-1]
            own = self.helped + document.helper
            sentences += [(offset + a, offset + b, own, document.fold) for a, b in _sentences(cuts)]
            offset += lattice.size
        self.sentences = np.array(sentences)

    def train(self, without_folds: Collection[int] = ()) -> State:
        settings, copies = self.settings, 3 if self.helped else 1
        tables = (as_packed(self.rows), as_packed(self.labels), as_packed(self.cuts))
        descent = Descent(*tables, self.size, copies, settings.learning_rate, settings.dropout)
        chosen = self.sentences[~np.isin(self.sentences[:, 3], list(without_folds)), :3]
        chosen = np.repeat(chosen, np.where(chosen[:, 2] == 1, settings.main_repeats, 1), axis=0)
        shuffler = np.random.default_rng(0)
        for epoch in range(settings.epochs):
            descent.run(as_ints(shuffler.permutation(chosen)), epoch)
        cells, links = descent.results()
        by_corpus = array(cells).reshape(self.size, copies, CELL)[:, :, :4]
        echo = np.log(settings.echo)
        state = {"pairs": as_ints(self.pairs), "links": _quantize(np.array([*links, echo]), 0)}
        # "helper" reads the helper corpus by its own standard; it is not stored.
        for name, own in (("weights", 1), ("helper", 2))[: 1 + self.helped]:
            weights = by_corpus[:, 0] + (by_corpus[:, own] if self.helped else 0)
            state[name] = _quantize((weights[:, :3] - weights[:, 3:]).T, _LEAST_WEIGHT)
        return state


def _quantize(weights: Array, least: int) -> memoryview:
    whole = np.clip(np.rint(weights * WEIGHT_UNIT), -MAX_WEIGHT, MAX_WEIGHT)
    return as_packed(whole * (abs(whole) >= least))


def _lattice(document: Document, lexicons: list[Lexicon]) -> Lattice:
    text = Text(document.sample.text)
    return Lattice(lexicons[document.fold], text, find_cuts(text))


def _recurring_pairs(documents: list[Document], lexicons: list[Lexicon]) -> Array:
    """The pairs of characters in more than one fold. The others share the unseen pairs' row."""
    found = []
    for document in documents:
        nodes = array(symbols(_lattice(document, lexicons)))
        found.append(((nodes[:-1] << 21) + nodes[1:]) * FOLDS + document.fold)
    pairs, folds = np.unique(np.unique(np.concatenate(found)) // FOLDS, return_counts=True)
    return np.asarray(pairs[folds > 1])


def _labels(document: Document, cuts: Array) -> Array:
    """Where the corpus and the atoms disagree, the atoms win, as they will in use."""
    bounds = cuts == Cut.MUST
    bounds[document.sample.starts] = True
    bounds &= cuts != Cut.NEVER
    return np.asarray(np.array([1, 2, 0, 3])[2 * bounds[:-1] + bounds[1:]])


def _sentences(cuts: Array) -> list[tuple[int, int]]:
    sentences, start = [], 0
    for end in np.flatnonzero(cuts == Cut.MUST).tolist():
        if end - start >= _LEAST_SENTENCE or start < end == len(cuts) - 1:
            sentences.append((start, end))
            start = end
    return sentences
