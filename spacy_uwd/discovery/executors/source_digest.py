"""A digest of the installed code. Schedulers import this module, so keep its imports few."""

from __future__ import annotations

import hashlib
from functools import cache
from pathlib import Path


@cache
def source_digest() -> str:
    """Return a digest of the source, since two checkouts with one version number may differ."""
    root = Path(__file__).parents[2]
    files = sorted((path.relative_to(root).as_posix(), path) for path in root.rglob("*.py"))
    # Reading as text evens out line ends.
    sources = [(name, path.read_text("utf-8")) for name, path in files]
    return hashlib.sha256(ascii(sources).encode()).hexdigest()
