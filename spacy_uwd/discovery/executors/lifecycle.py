"""How local workers start, and how they end with the process that started them."""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from functools import cache
from multiprocessing.context import BaseContext

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.signals import TERMINATING, deferring_interrupts

# The exit status of a worker that reached `discover` while it imported the main script.
_UNGUARDED = 87
_CURE = 'put the script\'s work under `if __name__ == "__main__":`, or pass jobs=1'


def worker_context() -> BaseContext:
    """Return the context to start workers in, once it is clear that they can start."""
    if multiprocessing.get_start_method() == "fork":
        return multiprocessing.get_context("fork")
    # A fork server would outlive the run, and pass our signal mask on to the user's processes.
    _require_importable_main()
    return multiprocessing.get_context("spawn")


def follow_parent() -> None:
    """Make this worker leave Ctrl-C to its parent, and exit when the parent is gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for number in TERMINATING:
        # A forked worker has its parent's handlers.
        if callable(signal.getsignal(number)):
            signal.signal(number, signal.SIG_DFL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


@cache
def _require_importable_main() -> None:
    """Start an idle process first. A pool hangs if a worker dies while it is sent the models."""
    probe = multiprocessing.get_context("spawn").Process(target=int, daemon=True)
    try:
        with deferring_interrupts():
            probe.start()
    except RuntimeError:
        if multiprocessing.current_process().name == "MainProcess":
            raise
        # This process is itself the probe. Its parent explains, without a second traceback.
        raise SystemExit(_UNGUARDED) from None
    try:
        probe.join()
    finally:
        probe.terminate()
    if probe.exitcode == _UNGUARDED:
        raise InputError(f"each worker process would run the whole script again; {_CURE}")
    if probe.exitcode:
        raise InputError(
            f"a worker process could not import the main script; run it from a file and {_CURE}"
        )
