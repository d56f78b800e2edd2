"""Where the work is done, and how many local processes and candidates fit in memory."""

from __future__ import annotations

import warnings
from dataclasses import dataclass

from spacy_uwd.core.errors import InputError
from spacy_uwd.discovery import defaults

# What a process needs for a pipeline and a shard. The main one's share fits some candidates too.
_MAIN_MEGABYTES = 500
_SPARE_MEGABYTES = 30
_WORKER_MEGABYTES = 380
_CANDIDATES_PER_MEGABYTE = 300


@dataclass(frozen=True)
class Resources:
    """`megabytes` is the limit for this process and its local workers together."""

    jobs: int = defaults.JOBS
    scheduler: str | None = None
    megabytes: int = defaults.MEMORY_MEGABYTES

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
        """How many candidates fit. It ignores `jobs`, so that the list never depends on them."""
        return (self.megabytes - _MAIN_MEGABYTES + _SPARE_MEGABYTES) * _CANDIDATES_PER_MEGABYTE

    def local_jobs(self, candidates: int) -> int:
        held = candidates // _CANDIDATES_PER_MEGABYTE
        room = (self.megabytes - _MAIN_MEGABYTES - held) // (_WORKER_MEGABYTES + held // 2)
        return max(min(self.jobs, room), 1)
