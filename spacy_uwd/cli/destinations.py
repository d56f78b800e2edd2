"""Checking, before any work, that a command's output is none of its inputs."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from spacy_uwd.cli.options import Inputs
from spacy_uwd.cli.output import opened
from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.storage.loading import pipeline_folder
from spacy_uwd.files.own_outputs import is_edited_output, is_same_file, mark_output, status_of
from spacy_uwd.files.paths import STANDARD_INPUT, list_files, name_of
from spacy_uwd.files.saved_pipelines import pipeline_files


class Destination:
    """Where a command writes: `output`, or else standard output. It refuses an input.

    `corpus` names the documents, and `lists` any files that are read besides those of `inputs`.
    """

    def __init__(
        self,
        output: Path | None,
        inputs: Inputs,
        corpus: Sequence[str] = (),
        lists: Iterable[str | Path] = (),
    ) -> None:
        self._output = None if str(output) == "-" else output
        self._inputs, self._corpus, self._lists = inputs, corpus, list(lists)
        self._folders = [path for path in map(Path, corpus) if path.is_dir()]
        if self._output is None:
            if status := status_of(sys.stdout):
                self._refuse(status, "standard output would change", has_pipeline=True)
        elif self._output.is_file():
            action = f"--output {output} would replace"
            if self._is_in_corpus(self._output) and is_edited_output(self._output):
                raise InputError(
                    f"{action} a file that was edited after it was written; "
                    "name another file, or delete that one"
                )
            self._refuse(self._output.stat(), action, has_pipeline=True)

    def require_unread(self, files: Iterable[Path]) -> None:
        """Refuse to replace these files of a pipeline, if they are also read as text or lists."""
        for path in filter(Path.is_file, files):
            self._refuse(path.stat(), "--output would replace", has_pipeline=False)

    @contextmanager
    def opened(self) -> Iterator[TextIO]:
        with opened(self._output) as stream:
            yield stream
        path = self._output or self._redirection()
        if path and path.is_file() and self._is_in_corpus(path):
            mark_output(path)

    def _refuse(self, target: os.stat_result, action: str, *, has_pipeline: bool) -> None:
        inputs, stdin = self._inputs, status_of(sys.stdin)
        lists = [*(inputs.dictionary or ()), *(inputs.suggest or ()), inputs.code, *self._lists]
        paths = inputs.documents(self._corpus) + list_files(filter(None, lists))
        paths += pipeline_files(pipeline_folder(inputs.pipeline)) if has_pipeline else []
        for path in paths:
            if str(path) == STANDARD_INPUT:
                is_target = stdin is not None and os.path.samestat(stdin, target)
            else:
                is_target = is_same_file(path, target)
            if is_target:
                raise InputError(f"{action} an input ({name_of(path)}); name another file")

    def _is_in_corpus(self, path: Path) -> bool:
        above = {*path.resolve().parents, *(p.resolve() for p in _normalized(path).parents)}
        return any(folder.resolve() in above for folder in self._folders)

    def _redirection(self) -> Path | None:
        """Return the file in a corpus folder that standard output goes to."""
        if not (status := status_of(sys.stdout)):
            return None
        return next((p for p in list_files(self._folders) if is_same_file(p, status)), None)


def _normalized(path: Path) -> Path:
    """Return the absolute path with its links unresolved, for an output in a linked subfolder."""
    return Path(os.path.normpath(path.absolute()))
