"""Running a task for each shard: here, in local processes, or on a Dask cluster.

A task takes bytes and returns bytes, so workers need no shared disk.
"""

from __future__ import annotations

import pickle
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import pack, unpack
from spacy_uwd.core.strings import StringSet
from spacy_uwd.discovery.census import count_shard, string_set
from spacy_uwd.discovery.survey import survey
from spacy_uwd.engine.model import Model

Task = tuple[str, Callable[..., bytes], tuple[Any, ...]]
# What a process needs for a pipeline and a shard. The main one's share has room for some nominees.
_MAIN_MEGABYTES = 500
_SPARE_MEGABYTES = 30
_WORKER_MEGABYTES = 380
_NOMINEES_PER_MEGABYTE = 300
_ADDRESS = re.compile(r"(?:(?:tcp|tls|wss?)://)?[^/]+:\d+/?|(?:inproc|ucx)://.+")


def survey_task(model: Model | bytes, shard: bytes, least_count: int, nominating: bool) -> bytes:
    text = unpack("text", shard, dict, "a shard")["text"]
    ready = model if isinstance(model, Model) else _unpickled(model)
    return pack("survey", survey(ready, text, least_count, nominating), 1)


def census_task(strings: bytes, shard: bytes, marks: bytes) -> bytes:
    states = unpack("text", shard, dict, "a shard"), unpack("survey", marks, dict, "a survey")
    return pack("census", count_shard(*_strings(strings), *states), 1)


@lru_cache(maxsize=1)
def _unpickled(data: bytes) -> Model:
    """The bytes come from the process that started the run, and are never stored."""
    model: Model = pickle.loads(data).model()
    return model


@lru_cache(maxsize=1)
def _strings(data: bytes) -> tuple[StringSet, int]:
    state = unpack("strings", data, dict, "the nominees")
    return string_set(state["strings"]), state["nominees"]


@dataclass(frozen=True)
class Workers:
    """`megabytes` is the limit for this process and its local workers together."""

    jobs: int = 1
    scheduler: str | None = None
    megabytes: int = 2048

    def __post_init__(self) -> None:
        if self.megabytes < _MAIN_MEGABYTES:
            raise InputError(f"the memory limit is too low; allow {_MAIN_MEGABYTES} MB or more")
        if self.local_jobs(0) < self.jobs and not self.scheduler:
            needed = _MAIN_MEGABYTES + self.jobs * _WORKER_MEGABYTES
            message = (
                f"the memory limit has room for {self.local_jobs(0)} of {self.jobs} jobs; "
                f"allow {needed} MB to run them all"
            )
            warnings.warn(message, RuntimeWarning, stacklevel=4)

    @property
    def capacity(self) -> int:
        """How many nominees fit. The jobs give way to them, so the list never depends on jobs."""
        return (self.megabytes - _MAIN_MEGABYTES + _SPARE_MEGABYTES) * _NOMINEES_PER_MEGABYTE

    def local_jobs(self, nominees: int) -> int:
        held = nominees // _NOMINEES_PER_MEGABYTE
        room = (self.megabytes - _MAIN_MEGABYTES - held) // (_WORKER_MEGABYTES + held // 2)
        return max(min(self.jobs, room), 1)

    def run(self, tasks: Iterable[Task], nominees: int = 0) -> Iterator[tuple[str, bytes]]:
        """Yield the tasks' names and results as they finish."""
        jobs = self.local_jobs(nominees)
        try:
            if self.scheduler:
                with _dask_client(self.scheduler) as client, warnings.catch_warnings():
                    warnings.filterwarnings("ignore", "Sending large graph")
                    width = max(sum(client.nthreads().values()), 2)
                    yield from _run_on(client.get_executor(pure=False), tasks, 2 * width)
            elif jobs > 1:
                with ProcessPoolExecutor(jobs) as pool:
                    yield from _run_on(pool, tasks, jobs + 1)
            else:
                yield from ((name, task(*arguments)) for name, task, arguments in tasks)
        except BrokenProcessPool:
            raise InputError("a worker process died; run again with fewer jobs") from None
        finally:
            _strings.cache_clear()


def _run_on(executor: Executor, tasks: Iterable[Task], window: int) -> Iterator[tuple[str, bytes]]:
    running: dict[Future[bytes], str] = {}

    def collect(keep: int) -> Iterator[tuple[str, bytes]]:
        while len(running) > keep:
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future.result()

    for name, task, arguments in tasks:
        running[executor.submit(task, *arguments)] = name
        yield from collect(window - 1)
    yield from collect(0)


def _dask_client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask; install spacy_uwd's cluster extra") from None
    if not _ADDRESS.fullmatch(address):
        raise InputError(f"{address!r} is no scheduler's address; write it like tcp://host:8786")
    try:
        return Client(address, timeout=10, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError):
        raise InputError(f"no Dask scheduler answers at {address}; check the address") from None
