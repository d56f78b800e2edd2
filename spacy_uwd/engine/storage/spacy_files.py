"""Finding the damaged one among spaCy's own files of a pipeline, which its errors do not name."""

from __future__ import annotations

import json
from collections.abc import Callable
from pathlib import Path

import numpy as np

from spacy_uwd.core.errors import InputError

_REQUIRED = ("meta.json", "vocab/strings.json")


def _require_json(kind: type) -> Callable[[Path], object]:
    return lambda path: isinstance(json.loads(path.read_bytes()), kind)


def _is_msgpack(path: Path) -> bool:
    # Most commands start without it.
    import srsly

    return isinstance(srsly.msgpack_loads(path.read_bytes()), dict)


# By the name of a file: whether it can be read. A check may also raise.
_CHECKS: dict[str, Callable[[Path], object]] = {
    "meta.json": _require_json(dict),
    "strings.json": _require_json(list),
    "cfg": _require_json(dict),
    "vectors.cfg": _require_json(dict),
    "vectors": lambda path: np.load(path).ndim == 2,
    **dict.fromkeys(("key2row", "lookups.bin", "model", "moves"), _is_msgpack),
}


def require_spacy_files(folder: Path, every: bool = False) -> None:
    """Check the files that each pipeline has, or with `every` all whose format is known."""
    others = sorted(path for path in folder.glob("*/*") if path.is_file()) if every else []
    for path in [*(folder / name for name in _REQUIRED), *others]:
        require_spacy_file(path)


def require_spacy_file(path: Path) -> None:
    try:
        is_whole = path.name not in _CHECKS or _CHECKS[path.name](path)
    # Each of these readers has its own errors for bad bytes.
    except Exception:
        is_whole = False
    if not is_whole:
        raise InputError(f"{path} is damaged or missing; copy the pipeline again") from None
