"""The work on one shard. It takes bytes and returns bytes, so workers need no shared disk.

A task function's first argument is the same for every shard of a pass, and reaches a worker once.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import pack, unpack
from spacy_uwd.core.strings import StringSet
from spacy_uwd.discovery.counting.candidate_pass import propose
from spacy_uwd.discovery.counting.count_pass import count_shard
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.text.searching import string_set

TaskFunction = Callable[..., bytes]


class Task(NamedTuple):
    """The name of the result's file, and the arguments that follow the shared one."""

    name: str
    arguments: tuple[Any, ...]


class WorkersError(InputError):
    """The workers failed. The input is not at fault, so the finished shards are kept."""


def candidate_task(
    analyzer: Analyzer | bytes, shard: bytes, min_count: int, proposing: bool, with_terms: bool
) -> bytes:
    text = unpack("text", shard, dict, "a shard")["text"]
    ready = analyzer if isinstance(analyzer, Analyzer) else _unpickled(analyzer)
    return pack("candidates", propose(ready, text, min_count, proposing, with_terms), 1)


def count_task(strings: bytes, shard: bytes, first_pass: bytes) -> bytes:
    states = (
        unpack("text", shard, dict, "a shard"),
        unpack("candidates", first_pass, dict, "the candidates of a shard"),
    )
    return pack("counts", count_shard(*_strings(strings), *states), 1)


def forget_candidates() -> None:
    _strings.cache_clear()


@lru_cache(maxsize=1)
def _unpickled(data: bytes) -> Analyzer:
    """The bytes come from the process that started the run, and are never stored."""
    analyzer: Analyzer = pickle.loads(data)
    return analyzer


@lru_cache(maxsize=1)
def _strings(data: bytes) -> tuple[StringSet, int]:
    state = unpack("strings", data, dict, "the strings to count")
    return string_set(state["strings"]), state["candidates"]
