"""Zeroed arrays for the hot loops.

Making a buffer costs far more than a short text's work on it. So compiled code cuts small ones
from a shared block, which is freed with the last of them.
"""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.native import as_reals

if not cython.compiled:
    from spacy_uwd.core.native import Int, Ints, Packed, Reals

_BLOCK = 1 << 13
_SMALL = 1 << 11
_spare_ints: Ints = np.zeros(0, np.longlong).data
_spare_packed: Packed = np.zeros(0, np.intc).data
_spare_reals: Reals = as_reals([])


def ints(size: Int) -> Ints:
    global _spare_ints
    if not cython.compiled or size > _SMALL:
        return np.zeros(size, np.longlong).data
    if size >= len(_spare_ints):
        _spare_ints = np.zeros(_BLOCK, np.longlong).data
    taken: Ints = _spare_ints[:size]
    _spare_ints = _spare_ints[size:]
    return taken


def packed(size: Int) -> Packed:
    global _spare_packed
    if not cython.compiled or size > _SMALL:
        return np.zeros(size, np.intc).data
    if size >= len(_spare_packed):
        _spare_packed = np.zeros(_BLOCK, np.intc).data
    taken: Packed = _spare_packed[:size]
    _spare_packed = _spare_packed[size:]
    return taken


def reals(size: Int) -> Reals:
    global _spare_reals
    if not cython.compiled or size > _SMALL:
        return as_reals(np.zeros(size))
    if size >= len(_spare_reals):
        _spare_reals = as_reals(np.zeros(_BLOCK))
    taken: Reals = _spare_reals[:size]
    _spare_reals = _spare_reals[size:]
    return taken
