"""Saving a pipeline over an earlier one, without losing any other file in its folder."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from spacy_uwd.core.errors import InputError, is_disk_full
from spacy_uwd.core.storage import copy_permissions, hidden_prefix, is_stored
from spacy_uwd.engine.storage.bundle import STAGES
from spacy_uwd.engine.storage.loading import MODEL_FILE
from spacy_uwd.files.saved_pipelines import pipeline_entries

_MODEL_FILES = {MODEL_FILE} | {
    f"{part}.bin" for stage in STAGES.values() for part in (*stage.PARTS, *stage.OPTIONAL)
}


def require_replaceable(folder: Path) -> None:
    parent = folder.resolve().parent
    if not parent.is_dir():
        raise InputError(f"{folder}: the folder {parent} does not exist; create it first")
    if not os.access(parent, os.W_OK):
        raise InputError(f"{folder}: cannot write in {parent}; name another folder")
    is_free = not folder.exists() or (folder.is_dir() and not any(folder.iterdir()))
    if not is_free and not pipeline_entries(folder):
        raise InputError(
            f"{folder} exists and is no pipeline of spacy_uwd; name a new or empty folder"
        )


def save_pipeline(write: Callable[[Path], None], folder: Path) -> None:
    """Let `write` build the new folder beside the old one, and then swap them."""
    folder = folder.resolve()
    try:
        with tempfile.TemporaryDirectory(".tmp", hidden_prefix(folder), folder.parent) as scratch:
            new, old = Path(scratch, "new"), Path(scratch, "old")
            write(new)
            written = sorted(path.name for path in new.iterdir())
            if folder.exists():
                own = pipeline_entries(folder)
                for path in folder.iterdir():
                    _carry_over(path, new / path.name, path.name in own)
                copy_permissions(folder, new)
            if _is_in_use(folder):
                old.mkdir()
                _swap([(folder / name, new / name, old / name) for name in written])
            else:
                _swap([(folder, new, old)])
            _make_removable(old)
    except OSError as error:
        if is_disk_full(error):
            # The temporary name would mean nothing to the user.
            raise OSError(error.errno, error.strerror, str(folder)) from None
        raise


def _carry_over(old: Path, new: Path, is_own: bool) -> None:
    """Give the new folder what it lacks. `is_own` is true within the earlier pipeline's entries."""
    if old.is_dir() and (new.is_dir() or not (old.is_symlink() or new.exists())):
        is_rewritten = is_own and new.exists()
        new.mkdir(exist_ok=True)
        for path in old.iterdir():
            # An optional model that the new pipeline lacks would be loaded with it.
            is_stale = is_rewritten and _is_model(path) and not (new / path.name).exists()
            if not is_stale:
                _carry_over(path, new / path.name, is_rewritten)
        copy_permissions(old, new)
    elif not new.exists():
        _link(old, new)
    elif not is_own or (old.is_dir() and not all(map(_is_model, old.iterdir()))):
        raise InputError(f"{old} is in the way of the new pipeline; move it, or name a new folder")
    elif old.is_file() and new.is_file():
        copy_permissions(old, new)


def _is_model(path: Path) -> bool:
    return path.name in _MODEL_FILES and is_stored(path)


def _link(old: Path, new: Path) -> None:
    """A hard link keeps the file's owner and its other names, and takes no space."""
    if not old.is_symlink():
        with suppress(OSError):
            os.link(old, new)
            return
    shutil.copy2(old, new, follow_symlinks=False)


def _is_in_use(folder: Path) -> bool:
    """If the whole folder were swapped, a shell that stands in it would be in a deleted one."""
    with suppress(OSError):
        return Path.cwd().resolve().is_relative_to(folder)
    return False


def _swap(moves: list[tuple[Path, Path, Path]]) -> None:
    """Make all moves or none. Each has a place, its new content, and a name for the old."""
    try:
        for place, new, old in moves:
            if os.path.lexists(place):
                place.rename(old)
            new.rename(place)
    except BaseException:
        for place, new, old in moves:
            if not os.path.lexists(new):
                place.rename(new)
            if os.path.lexists(old):
                old.rename(place)
        raise


def _make_removable(old: Path) -> None:
    # To empty a read-only folder, `tempfile` would change the modes of the files that we linked.
    for inner, _, _ in os.walk(old):
        with suppress(OSError):
            Path(inner).chmod(0o700)
