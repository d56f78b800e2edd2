"""Turn annotated sentences into the arrays that the network trains on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spacy_uwd.core.native import Array
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.neural.architecture import MAX_CHARACTERS, OUTPUTS, TAGS
from spacy_uwd.neural.inputs import BertVocabulary, list_features
from spacy_uwd.stages.segmentation.constants import Label
from spacy_uwd.stages.segmentation.lattice import Lattice
from spacy_uwd.text.atoms import find_cuts
from spacy_uwd.text.normalized import Text
from spacy_uwd.text.sentences import pieces
from spacy_uwd.training.data.annotated import ENTITY_KINDS, Annotated

NO_LABEL = -100
# The weights of the losses, relative to that of a position. A model gave the other tags.
_GOLD_TAG_WEIGHT, _OTHER_TAG_WEIGHT = 0.7, 0.2
# So many rows wait for a sentence that fills them.
_OPEN_ROWS = 8


class Example(NamedTuple):
    """Each array has a row for each token. `targets` and `weights` have a column for each task."""

    ids: Array
    positions: Array
    lists: Array
    targets: Array
    weights: Array


def encode(sentence: Annotated, vocabulary: BertVocabulary, lexicon: Lexicon) -> Iterator[Example]:
    """Yield one example, or several for a sentence that is too long."""
    text, table = Text(sentence.text), targets(sentence)
    lattice = Lattice(lexicon, text).within(find_cuts(text))
    weights = [1, _GOLD_TAG_WEIGHT if sentence.has_gold_tags else _OTHER_TAG_WEIGHT, 1]
    for start, end in pieces(sentence.text, MAX_CHARACTERS):
        ids = vocabulary.encode(text.folded[start:end])
        yield Example(
            ids,
            np.arange(len(ids)),
            list_features(lattice, start, end),
            np.pad(table[start:end], ((1, 1), (0, 0)), constant_values=NO_LABEL),
            np.tile(np.array(weights, np.float32), (len(ids), 1)),
        )


def targets(sentence: Annotated) -> Array:
    """Return each character's position in its word, its tag and its entity state."""
    table = np.full((len(sentence.text), len(OUTPUTS)), NO_LABEL)
    positions, tags, entities = table.T
    for (start, end), (_, tag) in zip(pairwise(sentence.offsets()), sentence.words, strict=True):
        positions[start:end] = Label.MIDDLE
        positions[[start, end - 1]] = (Label.BEGIN, Label.END) if end - start > 1 else Label.ALONE
        tags[start:end] = TAGS.index(tag) if tag else NO_LABEL
    if sentence.entities is not None:
        entities[:] = 0
        for start, end, label in sentence.entities:
            entities[start:end] = 2 + 2 * ENTITY_KINDS.index(label)
            entities[start] -= 1
    return table


def packed_rows(examples: Iterable[Example], length: int) -> list[Example]:
    """Join examples into rows of one length, so that little time is spent on padding."""
    rows: list[list[Example]] = []
    for example in examples:
        room = length - len(example.ids)
        fitting = (row for row in rows[-_OPEN_ROWS:] if sum(len(e.ids) for e in row) <= room)
        if row := next(fitting, None):
            row.append(example)
        else:
            rows.append([example])
    return [
        Example(*(_padded(np.concatenate(column), length) for column in zip(*row, strict=True)))
        for row in rows
    ]


def _padded(column: Array, length: int) -> Array:
    """Padding has the weight 0, and the position 0 keeps it out of the sentences' attention."""
    return np.pad(column, [(0, length - len(column))] + [(0, 0)] * (column.ndim - 1))
