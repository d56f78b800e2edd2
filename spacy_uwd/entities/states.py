"""The states of words in entities, and which may follow which."""

from __future__ import annotations

import numpy as np

from spacy_uwd.core.native import Array
from spacy_uwd.entities.constants import PLACES, STATES, EntityPosition


def states_of(label: int, length: int) -> list[int]:
    """Return the states of the words of one entity."""
    places = [
        EntityPosition.OPENING,
        *[EntityPosition.INSIDE] * (length - 2),
        EntityPosition.CLOSING,
    ]
    return [
        1 + label * PLACES + place for place in (places if length > 1 else [EntityPosition.ALONE])
    ]


def possible_transitions() -> Array:
    """Return whether each state may follow each other. A text starts and ends in OUTSIDE."""
    labels, places = np.divmod(np.arange(STATES) - 1, PLACES)
    is_open = (labels >= 0) & np.isin(places, (EntityPosition.OPENING, EntityPosition.INSIDE))
    goes_on = (labels >= 0) & np.isin(places, (EntityPosition.INSIDE, EntityPosition.CLOSING))
    return np.where(is_open[:, None], goes_on & (labels[:, None] == labels), ~goes_on)
