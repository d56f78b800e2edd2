"""Writing entities to a Doc's tokens by character offsets, as columns and with no Span."""

from __future__ import annotations

from typing import Any

import cython
import numpy as np
from spacy.attrs import ENT_IOB, ENT_TYPE, IDX

from spacy_uwd.engine.results.words import EntitySpan

if not cython.compiled:
    from spacy_uwd.core.native import Flag, Int, Ints

# The columns that are read, of which the first two are written.
_READ = [ENT_IOB, ENT_TYPE, IDX]
_WRITTEN = _READ[:2]
_IOB = cython.declare(cython.longlong, 0)
_TYPE = cython.declare(cython.longlong, 1)
_START = cython.declare(cython.longlong, 2)
_WIDTH = cython.declare(cython.longlong, 3)
# spaCy's values of ENT_IOB.
_UNSET = cython.declare(cython.longlong, 0)
_INSIDE = cython.declare(cython.longlong, 1)
_OUTSIDE = cython.declare(cython.longlong, 2)
_BEGINS = cython.declare(cython.longlong, 3)


def write_entities(doc: Any, found: list[EntitySpan], labels: dict[str, int]) -> None:
    """An entity takes the tokens that cover it, unless one is in an entity already or is blocked.

    `labels` has spaCy's numbers for the labels, which are small, as they are its own symbols.
    """
    size: Int = len(doc)
    if not size:
        return
    table = doc.to_array(_READ)
    cells: Ints = table.ravel().view(np.longlong).data
    for token in range(size):
        if cells[_WIDTH * token + _IOB] == _UNSET:
            cells[_WIDTH * token + _IOB] = _OUTSIDE
    first: Int = 0
    start: Int
    end: Int
    for start, end, label in found:
        while first + 1 < size and cells[_WIDTH * (first + 1) + _START] <= start:
            first += 1
        stop: Int = first
        is_free: Flag = True
        while stop < size and cells[_WIDTH * stop + _START] < end:
            is_free = is_free and cells[_WIDTH * stop + _IOB] == _OUTSIDE
            stop += 1
        for token in range(first, stop if is_free else first):
            cells[_WIDTH * token + _IOB] = _BEGINS if token == first else _INSIDE
            cells[_WIDTH * token + _TYPE] = labels[label]
    doc.from_array(_WRITTEN, table[:, :2])
