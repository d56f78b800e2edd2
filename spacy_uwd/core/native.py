"""The types of the hot loops, as plain Python sees them; native.pxd gives their C twins.

Arrays travel as memoryviews. Compiled code reads those at C speed, and plain Python gets
unbounded integers from them where NumPy's scalars would overflow.
"""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Int: TypeAlias = int
Flag: TypeAlias = bool
Ints: TypeAlias = "memoryview[int]"  # 64 bits
Packed: TypeAlias = "memoryview[int]"  # 32 bits, for large tables
Reals: TypeAlias = "memoryview[float]"
Array: TypeAlias = NDArray[Any]


def ints(size: int) -> Ints:
    return np.zeros(size, np.int64).data


def packed(size: int) -> Packed:
    return np.zeros(size, np.int32).data


def reals(size: int) -> Reals:
    return as_reals(np.zeros(size))


def as_ints(values: ArrayLike) -> Ints:
    return np.ascontiguousarray(values, np.int64).ravel().data


def as_packed(values: ArrayLike) -> Packed:
    return np.ascontiguousarray(values, np.int32).ravel().data


def as_reals(values: ArrayLike) -> Reals:
    view: Any = np.ascontiguousarray(values, np.float64).ravel().data
    return view  # type: ignore[no-any-return]


def array(view: Ints | Reals, columns: int = 0) -> Array:
    """NumPy's view of the same memory; a table if `columns` is given."""
    flat = np.asarray(view)
    return flat.reshape(-1, columns) if columns else flat
