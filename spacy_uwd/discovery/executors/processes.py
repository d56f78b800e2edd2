"""Running a pass's tasks on this machine."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool

from spacy_uwd.core.signals import deferring_interrupts
from spacy_uwd.discovery.executors.lifecycle import follow_parent, worker_context
from spacy_uwd.discovery.executors.tasks import Task, TaskFunction, WorkersError, forget_candidates
from spacy_uwd.neural.threads import share_cores

# Set in worker processes only.
_shared: object = None


def run_locally(
    function: TaskFunction, shared: object, tasks: Iterable[Task], jobs: int
) -> Iterator[tuple[str, bytes]]:
    """Yield the tasks' names and results as they finish."""
    try:
        if jobs > 1:
            yield from _run_in_pool(function, shared, tasks, jobs)
        else:
            yield from ((task.name, function(shared, *task.arguments)) for task in tasks)
    except BrokenProcessPool:
        raise WorkersError("a worker process died; run again with fewer jobs") from None
    finally:
        forget_candidates()


def _run_in_pool(
    function: TaskFunction, shared: object, tasks: Iterable[Task], jobs: int
) -> Iterator[tuple[str, bytes]]:
    running: dict[Future[bytes], str] = {}

    def collect(keep: int) -> Iterator[tuple[str, bytes]]:
        while len(running) > keep:
            done = wait(running, return_when=FIRST_COMPLETED).done
            # Failures come last, so that they cost no finished shard.
            for future in sorted(done, key=lambda future: future.exception() is not None):
                yield running.pop(future), future.result()

    pool = ProcessPoolExecutor(jobs, worker_context(), initializer=_start, initargs=(shared, jobs))
    try:
        for task in tasks:
            try:
                # The pool starts its workers here.
                with deferring_interrupts():
                    running[pool.submit(_call, function, *task.arguments)] = task.name
            except BrokenProcessPool:
                yield from collect(0)
                raise
            yield from collect(jobs)
        yield from collect(0)
    finally:
        # A worker that is killed while it sends a result would hang the pool, so each may finish.
        pool.shutdown(cancel_futures=True)


def _start(shared: object, jobs: int) -> None:
    global _shared
    _shared = shared
    share_cores(jobs)
    follow_parent()


def _call(function: TaskFunction, *arguments: object) -> bytes:
    return function(_shared, *arguments)
