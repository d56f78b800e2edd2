"""The error for anything that a user can mend."""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager

from spacy_uwd.core.signals import unwinding_on_termination

_DISK_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class InputError(ValueError):
    """Its message is one line that names the cause and the cure."""


class DiskFullError(OSError):
    """Its `strerror` also names the cure."""


class DamageError(ValueError):
    """Stored data failed one of our checks."""


def bad_line(source: str | os.PathLike[str], number: int, problem: str) -> InputError:
    return InputError(f"{source}, line {number}: {problem}")


def excerpt(text: str, limit: int = 40) -> str:
    """A user's text, quoted and cut to fit in a one-line message."""
    return repr(text if len(text) <= limit else text[:limit] + "…")


def require_choice(setting: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{setting} cannot be {value!r}; use one of {', '.join(choices)}")


def require_fraction(setting: str, value: float) -> None:
    if not 0 <= value <= 1:
        raise InputError(f"{setting} cannot be {value}; use a number from 0 to 1")


def require_collection(name: str, value: object) -> None:
    """Refuse what would be read as its characters or its keys, and not as a list of texts."""
    kind = type(value).__name__
    if isinstance(value, str):
        raise InputError(f"{name} is one string; pass a list of texts, as in [text]")
    if isinstance(value, Mapping):
        raise InputError(f"{name} is a {kind}; pass its texts, as in {name}.values()")
    if hasattr(value, "columns"):
        raise InputError(f'{name} is a {kind}; pass one column, as in {name}["text"]')
    if isinstance(value, bytes) or not (
        isinstance(value, Iterable) or hasattr(value, "__getitem__")
    ):
        raise InputError(f"{name} cannot be a {kind}; pass a list of texts")


def is_disk_full(error: OSError) -> bool:
    return error.errno in _DISK_FULL


@contextmanager
def writing_to(name: str | os.PathLike[str]) -> Iterator[None]:
    """Name the file if the disk fills up, since a failed write does not."""
    try:
        yield
    except OSError as error:
        if is_disk_full(error) and error.filename is None:
            error.filename = os.fspath(name)
        raise


def run_command(command: Callable[[], object]) -> None:
    """Run a command line so that what a user can mend takes one line, and no traceback."""
    try:
        with unwinding_on_termination():
            try:
                command()
            finally:
                _flush_output()
    except BrokenPipeError:
        _discard_output()
        sys.exit(1)
    except InputError as error:
        sys.exit("error: " + " ".join(str(error).splitlines()))
    except OSError as error:
        needs_cure = is_disk_full(error) and not isinstance(error, DiskFullError)
        cure = "; free some space, or write to another disk" * needs_cure
        sys.exit(f"error: {error.filename or 'the system says'}: {error.strerror or error}{cure}")


def _flush_output() -> None:
    try:
        with writing_to("standard output"):
            sys.stdout.flush()
    except OSError:
        _discard_output()
        raise


def _discard_output() -> None:
    """Python flushes once more at exit, and would complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
