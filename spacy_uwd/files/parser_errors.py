"""Turn the errors of third-party parsers into an `InputError` that names the file."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from spacy_uwd.core.errors import InputError

_Item = TypeVar("_Item")


@contextmanager
def parser_errors(source: str | Path, format_label: str) -> Iterator[None]:
    """Turn any error in the block into an `InputError`, and hide warnings.

    A library can raise any exception on a damaged file. Its warnings are about parts of the file
    that we do not read.
    """
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except ImportError:
        raise InputError(
            f"{source}: reading {format_label} files needs an extra; "
            "pip install 'spacy_uwd[documents]'"
        ) from None
    except Exception as error:
        if isinstance(error, OSError) and error.filename:
            raise InputError(f"{source}: {error.strerror}; name a readable file") from None
        raise InputError(f"{source} is a damaged {format_label} file; save it again") from error


def with_parser_errors(
    items: Iterable[_Item], source: str | Path, format_label: str
) -> Iterator[_Item]:
    """Yield the items of a lazy parser, and run each of its steps inside `parser_errors`.

    Errors in the caller's own code, between the steps, are not changed.
    """
    rest = iter(items)
    while True:
        with parser_errors(source, format_label):
            try:
                item = next(rest)
            except StopIteration:
                return
        yield item
