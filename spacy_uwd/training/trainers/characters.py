"""Training the character model, on all documents or on all but some folds."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from spacy_uwd.core.buffers import ints
from spacy_uwd.core.native import Array, array, as_ints, as_packed
from spacy_uwd.core.storage import State
from spacy_uwd.finetuning.character_crf import CharacterCrfTrainer
from spacy_uwd.finetuning.constants import CELL_WIDTH, Corpus, Sentence
from spacy_uwd.finetuning.tables import (
    feature_rows,
    pair_numbers,
    quantize,
    training_sentences,
    true_labels,
)
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.stages.segmentation.constants import (
    LABELS,
    LANES,
    NODE_BITS,
    Label,
)
from spacy_uwd.stages.segmentation.features import (
    row_width,
    symbols,
    table_size,
)
from spacy_uwd.stages.segmentation.lattice import Lattice
from spacy_uwd.stages.segmentation.layout import LAYOUT
from spacy_uwd.text.atoms import find_cuts
from spacy_uwd.text.normalized import Text
from spacy_uwd.training.settings import TrainingSettings
from spacy_uwd.training.trainers.lexicons import FOLDS, Document

# Weights smaller than this are dropped, to keep pipelines small.
_MIN_WEIGHT = 2


class CharacterTrainer:
    def __init__(
        self, documents: list[Document], lexicons: list[Lexicon], settings: TrainingSettings
    ) -> None:
        self.settings = settings
        self.has_helper = any(document.helper for document in documents)
        self.has_corrections = self.has_helper or any(document.skewed for document in documents)
        self.pairs = _recurring_pairs(documents, lexicons)
        self.size = table_size(lexicons[0], len(self.pairs))
        bigrams = pair_numbers(self.pairs)
        width, total = row_width(lexicons[0]), sum(len(d.sample.text) for d in documents)
        self.rows = np.empty((total, width), np.int32)
        self.labels, self.cuts = np.empty((2, total), np.int32)
        sentences, folds, offset, no_weights = [], [], 0, ints(self.size)
        main = Corpus.MAIN if self.has_corrections else Corpus.SHARED
        for document in documents:
            lattice = _lattice(document, lexicons)
            cuts, here = array(lattice.cuts), slice(offset, offset + lattice.size)
            self.rows[here] = feature_rows(lattice, bigrams, no_weights)
            self.labels[here] = true_labels(document.sample.starts, cuts)
            self.cuts[here] = cuts[:-1]
            corpus = Corpus.HELPER if document.helper or document.skewed else main
            for start, end in training_sentences(cuts):
                sentences.append((offset + start, offset + end, corpus))
                folds.append(document.fold)
            offset += lattice.size
        self.sentences = np.array(sentences)
        self.folds = np.array(folds)

    def train(self, without_folds: Collection[int] = ()) -> State:
        settings, copies = self.settings, len(Corpus) if self.has_corrections else 1
        tables = (as_packed(self.rows), as_packed(self.labels), as_packed(self.cuts))
        trainer = CharacterCrfTrainer(*tables, self.size, copies, settings.learning_rate)
        chosen = self.sentences[~np.isin(self.folds, list(without_folds))]
        is_main = chosen[:, Sentence.CORPUS] == Corpus.MAIN
        repeats = settings.main_repeats if self.has_helper else 1
        chosen = np.repeat(chosen, np.where(is_main, repeats, 1), axis=0)
        shuffler = np.random.default_rng(0)
        for epoch in range(settings.epochs):
            trainer.run(as_ints(shuffler.permutation(chosen)), epoch, settings.dropout)
        cells, transitions = trainer.results()
        by_corpus = array(cells).reshape(self.size, copies, CELL_WIDTH)[:, :, :LABELS]
        boost = np.log(settings.echo)
        state: State = {
            "layout": LAYOUT._asdict(),
            "pairs": as_ints(self.pairs),
            "links": quantize(np.array([*transitions, boost])),
        }
        # The "helper" weights segment by the helper corpus's standard. They are not stored.
        for name, corpus in (("weights", Corpus.MAIN), ("helper", Corpus.HELPER))[
            : 1 + self.has_helper
        ]:
            weights = by_corpus[:, Corpus.SHARED] + (by_corpus[:, corpus] if copies > 1 else 0)
            against_alone = weights[:, :LANES].T - weights[:, Label.ALONE]
            state[name] = quantize(against_alone, _MIN_WEIGHT)
        return state


def _lattice(document: Document, lexicons: list[Lexicon]) -> Lattice:
    text = Text(document.sample.text)
    return Lattice(lexicons[document.fold], text).within(find_cuts(text))


def _recurring_pairs(documents: list[Document], lexicons: list[Lexicon]) -> Array:
    """Return the character bigrams that occur in several folds. All others share one row."""
    found = []
    for document in documents:
        nodes = array(symbols(_lattice(document, lexicons)))
        found.append(((nodes[:-1] << NODE_BITS) + nodes[1:]) * FOLDS + document.fold)
    pairs, folds = np.unique(np.unique(np.concatenate(found)) // FOLDS, return_counts=True)
    return np.asarray(pairs[folds > 1])
