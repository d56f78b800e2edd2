"""Creating and removing the work folder. If workers fail, it is kept so the run can resume."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from spacy_uwd.core.errors import InputError
from spacy_uwd.discovery.executors.tasks import WorkersError
from spacy_uwd.discovery.shards import WorkFolder


@contextmanager
def resumable_folder(work_dir: str | Path | None) -> Iterator[WorkFolder]:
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
