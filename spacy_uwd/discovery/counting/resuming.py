"""Creating and removing the work folder. If workers fail, it is kept so the run can resume."""

from __future__ import annotations

import errno
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from spacy_uwd.core.errors import DiskFullError, InputError, is_disk_full
from spacy_uwd.core.signals import unwinding_on_termination
from spacy_uwd.discovery.counting.shards import WorkFolder
from spacy_uwd.discovery.executors.tasks import WorkersError


@contextmanager
def resumable_folder(work_dir: str | Path | None) -> Iterator[WorkFolder]:
    # A temporary folder holds the corpus, so it must go even if the process is terminated.
    with (
        unwinding_on_termination(),
        _work_folder(work_dir) as folder,
        _naming_full_disk(folder.path, is_temporary=not work_dir),
    ):
        yield folder


@contextmanager
def _naming_full_disk(path: Path, *, is_temporary: bool) -> Iterator[None]:
    setting = "set TMPDIR to" if is_temporary else "use as --work-dir (work_dir in Python)"
    cure = f"free some space, or {setting} a folder on another disk"
    try:
        yield
    except sqlite3.OperationalError as error:
        # Python 3.10 has no error codes for SQLite.
        if "disk" not in str(error):
            raise
        raise DiskFullError(errno.ENOSPC, f"{error}; {cure}", str(path)) from None
    except OSError as error:
        if not (is_disk_full(error) and path in Path(error.filename or "").parents):
            raise
        raise DiskFullError(error.errno, f"{error.strerror}; {cure}", str(path)) from None


@contextmanager
def _work_folder(work_dir: str | Path | None) -> Iterator[WorkFolder]:
    path = Path(work_dir or tempfile.mkdtemp(prefix="spacy_uwd-"))
    path.mkdir(parents=True, exist_ok=True)
    is_kept = bool(work_dir)
    try:
        yield WorkFolder(path)
    except WorkersError as error:
        if not any(path.glob("*.candidates")):
            raise InputError(str(error)) from None
        is_kept = True
        afterwards = "" if work_dir else ", and then delete that folder"
        raise InputError(
            f"{error}. The finished shards are kept: to resume, repeat the run with "
            f"--work-dir {path} (work_dir in Python){afterwards}"
        ) from None
    finally:
        if not is_kept:
            shutil.rmtree(path, ignore_errors=True)
