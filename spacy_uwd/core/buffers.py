"""Zeroed arrays for the hot loops.

Allocating a buffer costs far more than processing a short text. So compiled code slices small
buffers from a shared block. When none of them is in use, it reuses the block, which is still in
the processor's cache.
"""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

if not cython.compiled:
    from spacy_uwd.core.native import (
        Int,
        Ints,
        Packed,
        Reals,
        are_only_ints,
        are_only_packed,
        are_only_reals,
    )

_BLOCK = 1 << 13
_SMALL = 1 << 11
# From this size on NumPy is faster, because the system zeroes its memory.
_LARGE = 1 << 15


@cython.cfunc
def _zeros(code: Any, width: Int, size: Int) -> Any:
    if 0 < size < _LARGE and cython.compiled:
        return memoryview(bytearray(width * size)).cast(code)
    return np.zeros(size, code).data


_ints: Ints = _zeros("q", 8, _BLOCK)
_packed: Packed = _zeros("i", 4, _BLOCK)
_reals: Reals = _zeros("d", 8, _BLOCK)
_ints_used = _packed_used = _reals_used = 0


def ints(size: Int) -> Ints:
    global _ints, _ints_used
    if not cython.compiled or size > _SMALL:
        own: Ints = _zeros("q", 8, size)
        return own
    if are_only_ints(_ints):
        for at in range(_ints_used):
            _ints[at] = 0
        _ints_used = 0
    elif _ints_used + size >= _BLOCK:
        _ints = _zeros("q", 8, _BLOCK)
        _ints_used = 0
    _ints_used += size
    return _ints[_ints_used - size : _ints_used]


def packed(size: Int) -> Packed:
    global _packed, _packed_used
    if not cython.compiled or size > _SMALL:
        own: Packed = _zeros("i", 4, size)
        return own
    if are_only_packed(_packed):
        for at in range(_packed_used):
            _packed[at] = 0
        _packed_used = 0
    elif _packed_used + size >= _BLOCK:
        _packed = _zeros("i", 4, _BLOCK)
        _packed_used = 0
    _packed_used += size
    return _packed[_packed_used - size : _packed_used]


def reals(size: Int) -> Reals:
    global _reals, _reals_used
    if not cython.compiled or size > _SMALL:
        own: Reals = _zeros("d", 8, size)
        return own
    if are_only_reals(_reals):
        for at in range(_reals_used):
            _reals[at] = 0
        _reals_used = 0
    elif _reals_used + size >= _BLOCK:
        _reals = _zeros("d", 8, _BLOCK)
        _reals_used = 0
    _reals_used += size
    return _reals[_reals_used - size : _reals_used]
