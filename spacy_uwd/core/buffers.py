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
_ints: Ints = np.zeros(0, np.longlong).data
_packed: Packed = np.zeros(0, np.intc).data
_reals: Reals = as_reals([])
_ints_used = _packed_used = _reals_used = _BLOCK


def ints(size: Int) -> Ints:
    global _ints, _ints_used
    if not cython.compiled or size > _SMALL:
        return np.zeros(size, np.longlong).data
    if _ints_used + size >= _BLOCK:
        _ints = np.zeros(_BLOCK, np.longlong).data
        _ints_used = 0
    _ints_used += size
    return _ints[_ints_used - size : _ints_used]


def packed(size: Int) -> Packed:
    global _packed, _packed_used
    if not cython.compiled or size > _SMALL:
        return np.zeros(size, np.intc).data
    if _packed_used + size >= _BLOCK:
        _packed = np.zeros(_BLOCK, np.intc).data
        _packed_used = 0
    _packed_used += size
    return _packed[_packed_used - size : _packed_used]


def reals(size: Int) -> Reals:
    global _reals, _reals_used
    if not cython.compiled or size > _SMALL:
        return as_reals(np.zeros(size))
    if _reals_used + size >= _BLOCK:
        _reals = as_reals(np.zeros(_BLOCK))
        _reals_used = 0
    _reals_used += size
    return _reals[_reals_used - size : _reals_used]
