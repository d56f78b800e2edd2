"""The error for anything that a user can mend."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable


class InputError(ValueError):
    """Its message is one line that names the cause and the cure."""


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


def run_command(command: Callable[[], object]) -> None:
    """Run a command line so that what a user can mend takes one line, and no traceback."""
    try:
        try:
            command()
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes once more at exit, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except InputError as error:
        sys.exit("error: " + " ".join(str(error).splitlines()))
    except OSError as error:
        sys.exit(f"error: {error.filename or 'the system says'}: {error.strerror or error}")
