"""Connecting to Dask, and turning its failures into one-line errors."""

from __future__ import annotations

import asyncio
import logging
import re
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from importlib.metadata import version
from typing import Any

from spacy_uwd.core.errors import InputError
from spacy_uwd.discovery.executors.source_digest import source_digest
from spacy_uwd.discovery.executors.tasks import WorkersError

ANSWER_SECONDS = 10
# The errors that mean that the other side is gone or does not answer.
NO_ANSWER = (OSError, asyncio.TimeoutError, asyncio.CancelledError, CancelledError)
_ADDRESS = re.compile(r"(?:(?:tcp|tls|wss?)://)?[^/]+:\d+/?|(?:inproc|ucx)://.+")
# These loggers report a lost connection with long tracebacks.
_CLIENT_LOGS = ("distributed.client", "distributed.batched", "distributed.utils_comm")


@contextmanager
def connect(address: str) -> Iterator[Any]:
    """Yield a client of a scheduler that has this release."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask; install spacy_uwd's cluster extra") from None
    if not _ADDRESS.fullmatch(address):
        raise InputError(f"{address!r} is no scheduler's address; write it like tcp://host:8786")
    with _without_client_logs():
        try:
            with warnings.catch_warnings():
                # A table of Dask's and NumPy's versions, which our bytes do not depend on.
                warnings.filterwarnings("ignore", "Mismatched versions")
                client = Client(address, timeout=ANSWER_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
        except (OSError, ValueError):
            raise WorkersError(
                f"no Dask scheduler answers at {address}; check the address"
            ) from None
        try:
            with reaching(client, address):
                problem = mismatch(client.run_on_scheduler)
            if problem:
                raise WorkersError(f"the scheduler at {address} {problem}")
            yield client
        finally:
            with suppress(*NO_ANSWER):
                client.close()  # type: ignore[no-untyped-call]


def mismatch(call: Callable[..., Any]) -> str | None:
    """Check the installation of the process that `call` reaches, and describe any problem."""
    ours = version("spacy_uwd")
    # The standard library answers first, since the other side may lack our modules.
    try:
        theirs = call(version, "spacy_uwd")
    except ImportError:
        return f"lacks spacy_uwd; install release {ours} there and restart it"
    if theirs != ours:
        return f"has spacy_uwd {theirs}; install release {ours} there and restart it"
    other = (
        f"has other code under the name spacy_uwd {ours}; install this copy there and restart it"
    )
    try:
        return None if call(source_digest) == source_digest() else other
    except NO_ANSWER:
        raise
    # Dask reports a function that a worker cannot import as a bare Exception.
    except Exception:
        return other


@contextmanager
def reaching(client: Any, address: str) -> Iterator[None]:
    """Wrap calls to the scheduler, so that a lost connection gives a one-line error."""
    lost = WorkersError(f"the scheduler at {address} stopped answering; start it again")
    if client.status != "running":
        raise lost
    try:
        yield
    except NO_ANSWER:
        raise lost from None
    # A client that has lost its scheduler fails in many ways.
    except Exception:
        if client.status != "running":
            raise lost from None
        raise


@contextmanager
def _without_client_logs() -> Iterator[None]:
    def refuse(record: logging.LogRecord) -> bool:
        return False

    with ExitStack() as stack:
        for log in map(logging.getLogger, _CLIENT_LOGS):
            log.addFilter(refuse)
            stack.callback(log.removeFilter, refuse)
        yield
