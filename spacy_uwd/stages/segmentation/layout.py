"""The layout of the character model's weight table, which is stored with the model."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from spacy_uwd.core.native import Array
from spacy_uwd.core.storage import State, require
from spacy_uwd.lexicon.constants import MAX_LISTS
from spacy_uwd.stages.segmentation import constants


class Layout(NamedTuple):
    """How many rows each part of the table has. A release may add rows at the end of any part."""

    shared_templates: int
    list_templates: int
    template_rows: int
    rows_per_character: int
    rows_per_pair: int

    def blocks(self, characters: int, pairs: int) -> list[tuple[int, ...]]:
        """Return the shapes of the table's parts, in order. Unlisted pairs share one more pair."""
        return [
            (self.shared_templates, self.template_rows),
            (MAX_LISTS, self.list_templates, self.template_rows),
            (characters, self.rows_per_character),
            (pairs + 1, self.rows_per_pair),
        ]


LAYOUT = Layout(
    constants.SHARED_TEMPLATES,
    constants.LIST_TEMPLATES,
    constants.TEMPLATE_ROWS,
    int(constants.ROWS_PER_CHARACTER),
    constants.PAIRS_IN_WINDOW,
)
# The layout of every model that does not store its own.
_FIRST_LAYOUT = Layout(6, 5, 4200, 18, 4)


def in_present_layout(weights: Array, state: State, characters: int) -> Array:
    """Return a model's weights, which have a row for each label. Later features get zeros."""
    stored = Layout(**state["layout"]) if "layout" in state else _FIRST_LAYOUT
    require(all(0 <= old <= new for old, new in zip(stored, LAYOUT, strict=True)), "a bad layout")
    old_shapes, new_shapes = (
        each.blocks(characters, len(state["pairs"])) for each in (stored, LAYOUT)
    )
    ends = np.cumsum([np.prod(shape) for shape in old_shapes])
    require(weights.shape[1] == ends[-1], "a table has the wrong length")
    if stored == LAYOUT:
        return weights
    blocks = []
    for block, old, new in zip(
        np.split(weights, ends[:-1], 1), old_shapes, new_shapes, strict=True
    ):
        padding = [(0, 0), *((0, more - fewer) for fewer, more in zip(old, new, strict=True))]
        blocks.append(np.pad(block.reshape(len(weights), *old), padding).reshape(len(weights), -1))
    return np.hstack(blocks)
