"""Recognizing our own output in a corpus folder, so that it is not read back as text."""

from __future__ import annotations

import hashlib
import os
import re
import stat
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import IO, Any

from spacy_uwd.core.storage import is_stored, write_file
from spacy_uwd.files.saved_pipelines import pipeline_entries

# How our tables, CSV, JSON Lines and pages start. A word list or a text needs a marker file.
_SIGNATURE = re.compile(
    r"(?:file +)?line +text +(?:kind +tag +confidence|label|probability|correction +confidence)"
    r" +context\n"
    r"|text +(?:count +confidence +kind +tag(?: +example)?|correction +count +example)\n"
    r"|\ufefftext,[a-z_,]*(?:,file,line,document,context|document_count,[a-z_,]*examples,evidence"
    r"(?:,keyness)?)\r\n"
    r'|\{"text": .*"end_char": \d+, .*"file": .*"line": \d+, "document": \d+, "context": '
    r'|\{"text": .*"count": \d+, "document_count": \d+, .*"examples": \[.*"evidence": \['
    r'|<!doctype html>\n<html lang="en">\n<head>\n(?:<meta .*\n)+'
    r"<title>(?:Review new words|Unknown words|Entities|Typos in .*)</title>\n<style>\n"
)
_HEAD_BYTES = 4096
_NAMES_SHOWN = 5


def without_outputs(
    folder: Path, files: Sequence[Path], notify: Callable[[str], object] = lambda notice: None
) -> list[Path]:
    """Return the files of a corpus folder that we did not write."""
    entries, stdout = cache(pipeline_entries), status_of(sys.stdout)
    kept, skipped = [], dict[str, None]()
    for path in files:
        inner = path.relative_to(folder)
        parts = (folder / part for part in (inner, *inner.parents) if part.name)
        if part := next((p for p in parts if p.name in entries(p.parent)), None):
            skipped[f"the pipeline {part.parent}"] = None
        elif _is_marked(path) or is_stored(path) or _has_signature(path):
            skipped[str(path)] = None
        # The shell has just made this file, for `> corpus/words.txt`.
        elif not (stdout and not stdout.st_size and is_same_file(path, stdout)):
            kept.append(path)
    if skipped:
        names, more = list(skipped)[:_NAMES_SHOWN], len(skipped) - _NAMES_SHOWN
        listed = ", ".join(names) + f" and {more:,} more" * (more > 0)
        notify(f"spacy-uwd's own output was skipped: {listed}; name a file to read it")
    return kept


def mark_output(path: Path) -> None:
    write_file(_marker(path), _marker_text(path))


def is_edited_output(path: Path) -> bool:
    """Return whether we wrote the file into a corpus folder, and it has changed since."""
    return _marker(path).is_file() and not _is_marked(path)


def status_of(stream: IO[Any] | None) -> os.stat_result | None:
    """Return the status of a standard stream, if it is redirected to a regular file."""
    with suppress(OSError, ValueError):
        if stream and stat.S_ISREG((status := os.fstat(stream.fileno())).st_mode):
            return status
    return None


def is_same_file(path: Path, status: os.stat_result) -> bool:
    with suppress(OSError):
        return os.path.samestat(path.stat(), status)
    return False


def _is_marked(path: Path) -> bool:
    """Whether the file is still what we wrote. Anything else under its name is the user's."""
    with suppress(OSError):
        return _marker(path).read_bytes() == _marker_text(path)
    return False


def _has_signature(path: Path) -> bool:
    # A file that cannot be opened is reported when it is read.
    with suppress(OSError), path.open("rb") as file:
        return bool(_SIGNATURE.match(file.read(_HEAD_BYTES).decode(errors="replace")))
    return False


def _marker(path: Path) -> Path:
    """Its name is a digest, since the file's own may leave no room for a suffix."""
    path = path.resolve()
    return path.with_name(".spacy-uwd-" + hashlib.sha256(os.fsencode(path.name)).hexdigest()[:16])


def _marker_text(path: Path) -> bytes:
    """Return the line that sha256sum would print."""
    whole = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            whole.update(block)
    return f"{whole.hexdigest()}  ".encode() + os.fsencode(path.resolve().name) + b"\n"
