"""What code this process runs. Schedulers import this module, so it must stay light."""

from __future__ import annotations

import hashlib
from functools import cache
from pathlib import Path


@cache
def source_digest() -> str:
    """Two checkouts may share a version number, and yet count differently."""
    root = Path(__file__).parents[2]
    files = sorted((path.relative_to(root).as_posix(), path) for path in root.rglob("*.py"))
    # Reading as text evens out line ends.
    sources = [(name, path.read_text("utf-8")) for name, path in files]
    return hashlib.sha256(ascii(sources).encode()).hexdigest()
