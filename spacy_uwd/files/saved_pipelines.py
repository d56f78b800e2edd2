"""Telling a saved pipeline's own files from the other files in its folder."""

from __future__ import annotations

import re
from contextlib import suppress
from pathlib import Path

from spacy_uwd.core.storage import is_stored

# spaCy writes these for every pipeline.
COMMON_FILES = ("config.cfg", "meta.json", "vocab/strings.json")
_COMPONENT = re.compile(r"^\[components\.([^.\]/\\]+)\]", re.MULTILINE)


def pipeline_entries(folder: Path) -> set[str]:
    """Return the names in `folder` that belong to a pipeline of ours, or none if it is not one.

    A training project may have our config too, so only a stored model counts as proof.
    """
    with suppress(OSError):
        if all((folder / name).is_file() for name in COMMON_FILES):
            config = (folder / "config.cfg").read_text("utf-8", "replace")
            parts = {"tokenizer", *_COMPONENT.findall(config)}
            if any(is_stored(path) for part in parts for path in (folder / part).glob("*.bin")):
                return {"config.cfg", "meta.json", "vocab", *parts}
    return set()


def pipeline_files(folder: Path) -> list[Path]:
    entries = [folder / name for name in sorted(pipeline_entries(folder))]
    return [path for entry in entries for path in (entry, *entry.rglob("*")) if path.is_file()]
