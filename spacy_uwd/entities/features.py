"""The entity model's features. A model stores those it was trained with, so these may change."""

from __future__ import annotations

from spacy_uwd.core.native import Ints, as_ints
from spacy_uwd.core.storage import require
from spacy_uwd.entities.constants import ATTRIBUTES, JOINED, MAX_FEATURES, REACH, WordAttribute

# Each part is an attribute, and the offset of the word that it is read from.
Feature = list[tuple[int, int]]

# The gate runs before `WordAttributes.complete`, so it cannot read the attributes set there.
_GATE_TEMPLATES = """
    WORD, TAG SHAPE, TAG-1 TAG, TAG TAG+1, HINTS, HINTS-1, HINTS+1, LAST, LAST+1, FIRST
    SHAPE-1 SHAPE+1, TAG-2 TAG-1
"""
_CRF_TEMPLATES = """
    NOTHING, WORD, WORD-1, WORD+1, WORD-2, WORD+2, WORD-1 TAG, TAG WORD+1
    TAG SHAPE, TAG-1, TAG+1, TAG-1 TAG, TAG TAG+1, TAG+1 TAG+2, TAG-2 TAG-1
    FIRST, SECOND, LAST_BUT_ONE, LAST, LAST TAG, LAST SHAPE, LAST_BUT_ONE LAST
    LAST-1, LAST+1, LAST+2, FIRST+1
    SHAPE, SHAPE-1 SHAPE, SHAPE SHAPE+1, SHAPE BRACKET, TAG BRACKET
    MARKS, MARKS-1, MARKS+1, SIMILARITY SHAPE, SIMILARITY TAG, SIMILARITY-1, SIMILARITY+1
    PERSON_SIMILARITY, OTHER_SIMILARITY
    HINTS, HINTS-1, HINTS+1, STEM_HINTS, PAIR_HINTS, PAIR_HINTS-1
    LIST_0, LIST_1, LIST_2, LIST_3, LIST_4
"""


def _part(written: str) -> tuple[int, int]:
    has_distance = written[-2] in "+-"
    name, distance = (written[:-2], int(written[-2:])) if has_distance else (written, 0)
    return WordAttribute[name].value, distance


def _features(written: str) -> list[Feature]:
    features = written.strip().replace("\n", ",").split(",")
    return [[_part(part) for part in feature.split()] for feature in features]


GATE_FEATURES = _features(_GATE_TEMPLATES)
FEATURES = _features(_CRF_TEMPLATES)


def cells_of(features: list[Feature]) -> Ints:
    """Return, for each part of each feature, its attribute's offset from the word's first cell."""
    require(0 < len(features) <= MAX_FEATURES, "too many features")
    cells = []
    for parts in features:
        require(len(parts) <= JOINED, "a feature has too many parts")
        for attribute, distance in parts:
            require(
                attribute in range(ATTRIBUTES) and abs(distance) <= REACH,
                "a feature is out of reach",
            )
            cells.append(int.__index__(distance) * ATTRIBUTES + attribute)
        cells += [WordAttribute.NOTHING] * (JOINED - len(parts))
    return as_ints(cells)
