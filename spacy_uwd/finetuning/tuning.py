"""Training a stored character model further, on corrected sentences."""

from __future__ import annotations

import numpy as np

from spacy_uwd.core.buffers import ints
from spacy_uwd.core.native import Array, array, as_ints, as_packed, as_reals
from spacy_uwd.core.storage import State
from spacy_uwd.finetuning.character_crf import CharacterCrfTrainer
from spacy_uwd.finetuning.constants import CELL_WIDTH, SQUARES, Corpus
from spacy_uwd.finetuning.corrections import Corrections
from spacy_uwd.finetuning.tables import (
    feature_rows,
    pair_numbers,
    quantize,
    training_sentences,
    true_labels,
)
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.stages.segmentation.constants import (
    CHARACTER_REGION,
    LANES,
    PAIRS_IN_WINDOW,
    RECURRENCE_BOOST,
    WEIGHT_UNIT,
    Label,
)
from spacy_uwd.stages.segmentation.features import pair_keys, table_size
from spacy_uwd.stages.segmentation.lattice import Lattice
from spacy_uwd.stages.segmentation.layout import LAYOUT, in_present_layout
from spacy_uwd.text.constants import Cut

_RATE = 0.4
_EPOCHS = 8
_DROPOUT = 0.3
# A row starts with this sum of squared gradients, which slows it down. A template is in every
# sentence of every text, and a character in many, so most is learned by the character pairs.
_TEMPLATE_HISTORY = 10_000.0
_CHARACTER_HISTORY = 30.0
# After each epoch, the weights go this share of the way back to the old ones.
_PULL = 0.1
# The probability that each true label should reach. It leaves a margin above FIRM_PROBABILITY.
_MIN_FIT = 0.97
# How often all sentences are checked for that, and how often an unfit one is repeated each time.
_CHECKS, _REPEATS = 4, 30


def tuned_state(state: State, lexicon: Lexicon, corrections: Corrections) -> State:
    """Return the state of a character model that has also learned the corrections."""
    cuts = corrections.cuts
    lattice = Lattice(lexicon, corrections.text).within(as_ints(cuts))
    keys, old_pairs = array(pair_keys(lattice)), array(state["pairs"])
    pairs = np.concatenate([old_pairs, np.setdiff1d(keys, old_pairs)])
    size = table_size(lexicon, len(pairs))
    rows = feature_rows(lattice, pair_numbers(pairs), ints(size))
    labels = true_labels(corrections.is_cut.nonzero()[0], cuts)
    tables = as_packed(rows), as_packed(labels), as_packed(cuts[:-1])
    cells = _cells(state, lexicon, size)
    trainer = CharacterCrfTrainer(*tables, size, 1, _RATE)
    links = array(state["links"]) / WEIGHT_UNIT
    # The trainer changes the cells in place.
    trainer.start_from(as_reals(cells), links[:RECURRENCE_BOOST].tolist())
    sentences = np.array([(*span, Corpus.SHARED) for span in training_sentences(cuts)])
    _train(trainer, sentences, cells)
    links[:RECURRENCE_BOOST] = trainer.results()[1]
    tuned = np.union1d(keys[cuts == Cut.FREE], array(state.get("tuned_pairs", as_ints([]))))
    return state | {
        "layout": LAYOUT._asdict(),
        "pairs": as_ints(pairs),
        "tuned_pairs": as_ints(tuned),
        "tuned_shapes": sorted(corrections.shapes),
        "links": quantize(links),
        "weights": quantize(cells[:, :LANES].T - cells[:, Label.ALONE]),
    }


def _cells(state: State, lexicon: Lexicon, size: int) -> Array:
    """Return the stored weights in the trainer's layout, with rows for the new pairs."""
    stored = array(state["weights"]).reshape(LANES, -1)
    old = in_present_layout(stored, state, lexicon.characters).T / WEIGHT_UNIT
    pair_region = table_size(lexicon, 0) - PAIRS_IN_WINDOW
    cells = np.zeros((size, CELL_WIDTH))
    cells[: len(old), :LANES] = old
    # A new pair starts with the weights that it had as an unlisted one.
    unlisted = old[pair_region : pair_region + PAIRS_IN_WINDOW]
    cells[len(old) :, :LANES] = np.tile(unlisted, ((size - len(old)) // PAIRS_IN_WINDOW, 1))
    cells[:CHARACTER_REGION, SQUARES] = _TEMPLATE_HISTORY
    cells[CHARACTER_REGION:pair_region, SQUARES] = _CHARACTER_HISTORY
    return cells


def _train(trainer: CharacterCrfTrainer, sentences: Array, cells: Array) -> None:
    shuffler, old = np.random.default_rng(0), cells[:, :SQUARES].astype(np.float32)
    for epoch in range(_EPOCHS):
        trainer.run(as_ints(shuffler.permutation(sentences)), epoch, _DROPOUT)
        cells[:, :SQUARES] += _PULL * (old - cells[:, :SQUARES])
    # A correction of a confident error needs many more steps than the other sentences.
    for _ in range(_CHECKS):
        unfit = sentences
        for _ in range(_REPEATS):
            unfit = shuffler.permutation(unfit)
            unfit = unfit[array(trainer.run(as_ints(unfit), 0, 0.0)) < _MIN_FIT]
            if not len(unfit):
                break
