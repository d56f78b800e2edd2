"""How many threads the network may use in this process."""

from __future__ import annotations

import multiprocessing
import os
import sys

_shared_between: int | None = None


def share_cores(processes: int) -> None:
    """Tell a worker how many processes run the network on its machine."""
    global _shared_between
    _shared_between = processes


def thread_count() -> int:
    setting = os.environ.get("OMP_NUM_THREADS", "")
    if setting.isdecimal() and int(setting):
        return int(setting)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    if _shared_between:
        return max((cores or 1) // _shared_between, 1)
    # A worker of spaCy or Dask does not know how many others there are.
    return 1 if multiprocessing.parent_process() or _is_dask_worker() else cores or 1


def _is_dask_worker() -> bool:
    distributed = sys.modules.get("distributed")
    try:
        return bool(distributed and distributed.get_worker())
    except ValueError:
        return False
