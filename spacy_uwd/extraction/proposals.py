"""Runs of tokens that may be words, each with the rule or model that proposed it."""

from __future__ import annotations

from typing import NamedTuple

import cython

if not cython.compiled:
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.native import Int

MAX_LENGTH = 20
# By the character model. Below it, no other evidence lifts a span over any useful threshold.
LEAST_CHANCE = 0.08


class Source(NamedTuple):
    """`action` is that of a formation rule, or `statistic` for evidence that names no kind."""

    name: str
    kind: str = "other"
    action: str = "statistic"


_PAIRS = ("? ?", "U U", "? p", "? s", "p ?", "s ?", "? U", "s U", "p U", "U ?", "U s", "U p")
BUILT_IN = (
    Source("character model"),
    Source("recurrence"),
    Source("run model"),
    Source("transliterated name", "transliteration", "propose"),
    *(Source(f"personal name {row}", "person", "propose") for row in range(1, 7)),
    *(Source(f"statistical {pair}") for pair in (*_PAIRS, "R1", "R2")),
)
CHARACTER_MODEL, RECURRENCE, RUN_MODEL, TRANSLITERATION, FIRST_PERSONAL = range(5)
FIRST_STATISTICAL = FIRST_PERSONAL + 6


class Proposals:
    def __init__(self) -> None:
        self.firsts = IntList(256)
        self.stops = IntList(256)
        self.sources = IntList(256)
        self.size = 0

    def add(self, first: Int, stop: Int, source: Int) -> Int:
        self.firsts.append(first)
        self.stops.append(stop)
        self.sources.append(source)
        self.size += 1
        return 0
