"""Tracking a cluster's usable workers, and the shared values that each has been sent."""

from __future__ import annotations

import math
import os
import time
import warnings
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from spacy_uwd.core.errors import InputError
from spacy_uwd.discovery.executors.connection import ANSWER_SECONDS, NO_ANSWER, mismatch
from spacy_uwd.discovery.executors.tasks import WorkersError

_WAIT_VARIABLE = "SPACY_UWD_WORKER_WAIT"
_WAIT_SECONDS = 30


@dataclass(eq=False)
class Worker:
    """`holds` has Dask's future for each shared value that this worker was sent."""

    address: str
    threads: int
    holds: dict[bytes, Any] = field(default_factory=dict)


class WorkerPool:
    def __init__(self, client: Any, address: str) -> None:
        self.workers: dict[str, Worker] = {}
        self._client, self._address = client, address
        self._patience = _patience()
        self._unfit: dict[str, str] = {}
        self._announced: set[str] = set()
        self._has_had_workers = False
        self._empty_since: float | None = None
        self._demand: Any = None

    def refresh(self) -> None:
        """Admit the workers that have joined, and forget those that have left."""
        # Not `nthreads`, which lists workers that are retiring, or paused for lack of memory.
        threads = self._client.sync(self._client.scheduler.ncores_running)
        self.workers = {at: worker for at, worker in self.workers.items() if at in threads}
        self._unfit = {at: problem for at, problem in self._unfit.items() if at in threads}
        for address in sorted(threads.keys() - self.workers.keys() - self._unfit.keys()):
            # A worker that does not answer is asked again next time, if it is still listed.
            with suppress(*NO_ANSWER):
                if problem := mismatch(partial(self._call, address)):
                    self._unfit[address] = problem
                else:
                    self.workers[address] = Worker(address, threads[address])
        if self.workers:
            self._has_had_workers, self._empty_since, self._demand = True, None, None
            self._announce_unfit()
        else:
            self._await_workers()

    def has(self, worker: Worker) -> bool:
        """A worker that restarts at the same address is a new member."""
        return self.workers.get(worker.address) is worker

    def drop(self, worker: Worker) -> None:
        if self.has(worker):
            del self.workers[worker.address]

    def supply(self, worker: Worker, shared: bytes) -> Any:
        """Return the future of the worker's own copy. Dask would prune and resend replicas."""
        if shared not in worker.holds:
            (worker.holds[shared],) = self._client.scatter(
                [shared], workers=[worker.address], hash=False, direct=False
            )
        return worker.holds[shared]

    def _call(self, address: str, *call: Any) -> Any:
        answers = self._client.run(*call, workers=[address], callback_timeout=ANSWER_SECONDS)
        return answers[address]

    def _announce_unfit(self) -> None:
        for address, problem in self._unfit.items():
            if problem not in self._announced:
                self._announced.add(problem)
                message = f"the worker at {address} is left out, as it {problem}"
                warnings.warn(message, RuntimeWarning, stacklevel=2)

    def _await_workers(self) -> None:
        if self._empty_since is None:
            self._empty_since = time.monotonic()
            # An adaptive cluster starts no worker until it has a task.
            self._demand = self._client.submit(int, pure=False)
        is_late = time.monotonic() - self._empty_since >= self._patience
        if self._unfit and (is_late or not self._has_had_workers):
            address, problem = min(self._unfit.items())
            raise WorkersError(f"the worker at {address} {problem}")
        if is_late:
            raise WorkersError(
                f"the scheduler at {self._address} has had no running workers for "
                f"{self._patience:g} seconds; start one with `dask worker {self._address}`, "
                f"or set {_WAIT_VARIABLE} to wait longer"
            )


def _patience() -> float:
    setting = os.environ.get(_WAIT_VARIABLE) or _WAIT_SECONDS
    try:
        seconds = float(setting)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise InputError(f"{_WAIT_VARIABLE} cannot be {setting!r}; use a number of seconds")
    return seconds
