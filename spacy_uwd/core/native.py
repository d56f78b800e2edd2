"""The types of the hot loops in plain Python. native.pxd gives their C equivalents.

Arrays are passed as buffers. Compiled code reads them at C speed, and plain Python gets
unbounded integers from them where NumPy's scalars would overflow.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Int: TypeAlias = int
Flag: TypeAlias = bool
Ints: TypeAlias = "memoryview[int]"  # 64 bits
Packed: TypeAlias = "memoryview[int]"  # 32 bits, for large tables
Shorts: TypeAlias = "memoryview[int]"  # 16 bits, for weights
Octets: TypeAlias = "memoryview[int]"  # 8 bits, without a sign
Reals: TypeAlias = "memoryview[float]"
Array: TypeAlias = NDArray[Any]
_LARGE_PAGE = 1 << 21


def mix(left: Int, right: Int) -> Int:
    """A 62-bit hash of an ordered pair. Stored models hold these hashes: never change it."""
    spread = ((left ^ (left >> 29)) + 1) * 0x1E3779B97F4A7C15
    return (spread + right * 0x3F58476D1CE4E5B9) & 0x3FFFFFFFFFFFFFFF


def prefetch(address: object) -> None:
    """Start loading memory into the cache. This does nothing in plain Python."""


def _is_only_view(view: object) -> Flag:
    """Whether no other view shares its memory. Only compiled code can tell."""
    return False


are_only_ints = are_only_packed = are_only_reals = _is_only_view


def bytes_of(view: Packed, count: Int) -> bytes:
    """Return the bytes of the first `count` numbers."""
    return bytes(view[:count])


def all_bytes_of(view: Ints) -> bytes:
    return bytes(view)


def text_of(points: Packed) -> str:
    return "".join(map(chr, points))


def on_large_pages(size: int, dtype: DTypeLike) -> Array:
    """Return zeros aligned to large pages, for random access. NumPy uses those from 4 MB on."""
    length = size * np.dtype(dtype).itemsize
    block = np.zeros(length + 2 * _LARGE_PAGE, np.uint8)
    start = -block.ctypes.data % _LARGE_PAGE
    return block[start : start + length].view(dtype)


def as_ints(values: ArrayLike) -> Ints:
    return np.ascontiguousarray(values, np.longlong).ravel().data


def as_packed(values: ArrayLike) -> Packed:
    return np.ascontiguousarray(values, np.int32).ravel().data


def as_shorts(values: ArrayLike) -> Shorts:
    return np.ascontiguousarray(values, np.int16).ravel().data


def as_reals(values: ArrayLike) -> Reals:
    view: Any = np.ascontiguousarray(values, np.float64).ravel().data
    return view  # type: ignore[no-any-return]


def array(view: Ints | Reals, columns: int = 0) -> Array:
    """Return a NumPy view of the same memory, in two dimensions if `columns` is given."""
    flat = np.asarray(view)
    return flat.reshape(-1, columns) if columns else flat
