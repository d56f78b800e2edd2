"""Running a pass's tasks on a Dask cluster.

Each task is bound to a worker that has our release and the pass's shared value. So this module,
and not Dask, resubmits the tasks of a lost worker.
"""

from __future__ import annotations

import math
import time
import warnings
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any, NamedTuple

from spacy_uwd.core.errors import excerpt
from spacy_uwd.discovery.executors.connection import NO_ANSWER, connect, reaching
from spacy_uwd.discovery.executors.tasks import Task, TaskFunction, WorkersError
from spacy_uwd.discovery.executors.worker_pool import Worker, WorkerPool

# A worker runs one task while the next is being sent.
_TASKS_PER_THREAD = 2
_MAX_LOSSES = 4
_POLL_SECONDS = 0.02
_REFRESH_SECONDS = 0.25
_FETCH_SECONDS = 60


class _Running(NamedTuple):
    task: Task
    worker: Worker
    future: Any


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self.client, self.address = client, address
        self.pool = WorkerPool(client, address)

    def run(
        self, function: TaskFunction, shared: bytes, tasks: Iterable[Task]
    ) -> Iterator[tuple[str, bytes]]:
        """Yield the tasks' names and results as they finish."""
        dispatch, unread = _Dispatch(self, function, shared), iter(tasks)
        while True:
            # Outside `reaching`, since an error in reading the corpus is not the scheduler's.
            if not dispatch.waiting and (task := next(unread, None)):
                dispatch.waiting.append(task)
            if not dispatch.waiting and not dispatch.running:
                return
            with reaching(self.client, self.address):
                yield from dispatch.collect()
                dispatch.refresh()
                if not dispatch.submit():
                    time.sleep(_POLL_SECONDS)


@contextmanager
def open_cluster(address: str) -> Iterator[Cluster]:
    with connect(address) as client:
        yield Cluster(client, address)


class _Dispatch:
    """The tasks of one pass that have been read and are not finished."""

    def __init__(self, cluster: Cluster, function: TaskFunction, shared: bytes) -> None:
        self.waiting = deque[Task]()
        self.running: dict[str, _Running] = {}
        self._client, self._pool = cluster.client, cluster.pool
        self._function, self._shared = function, shared
        self._losses = Counter[str]()
        self._refreshed = -math.inf

    def refresh(self) -> None:
        if time.monotonic() - self._refreshed >= _REFRESH_SECONDS:
            self._pool.refresh()
            self._refreshed = time.monotonic()

    def submit(self) -> bool:
        """Give the next task to the idlest worker, if one has room."""
        loads = Counter(running.worker for running in self.running.values())
        workers = self._pool.workers.values()
        worker = min(workers, key=lambda worker: loads[worker] / worker.threads, default=None)
        if not self.waiting or not worker or loads[worker] >= _TASKS_PER_THREAD * worker.threads:
            return False
        try:
            shared = self._pool.supply(worker, self._shared)
        except NO_ANSWER:
            self._pool.drop(worker)
            return False
        task = self.waiting.popleft()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            future = self._client.submit(
                self._function, shared, *task.arguments, workers=[worker.address], pure=False
            )
        self.running[future.key] = _Running(task, worker, future)
        return True

    def collect(self) -> Iterator[tuple[str, bytes]]:
        """Yield the finished results first, and then handle the failed tasks."""
        from distributed import KilledWorker

        failure = None
        for key, (task, worker, future) in list(self.running.items()):
            if self._client.status != "running":
                raise ConnectionError
            if future.status == "pending" and self._pool.has(worker):
                continue
            del self.running[key]
            try:
                if future.status not in ("finished", "error"):
                    raise CancelledError
                result = future.result(_FETCH_SECONDS)
            except (*NO_ANSWER, KilledWorker):
                failure = self._retry(task, worker) or failure
            # The worker's own error, which may be any.
            except Exception as error:
                cause = excerpt(f"{type(error).__name__}: {error}", 200)
                failure = f"the worker at {worker.address} failed with {cause}; see its log"
            else:
                yield task.name, result
        if failure:
            raise WorkersError(failure)

    def _retry(self, task: Task, worker: Worker) -> str | None:
        """Queue a lost task again, or raise an error if it cannot be retried."""
        self._pool.drop(worker)
        self._losses[task.name] += 1
        if self._losses[task.name] >= _MAX_LOSSES:
            return f"{_MAX_LOSSES} workers were lost on one shard; give them more memory"
        self.waiting.append(task)
        return None
