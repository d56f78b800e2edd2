"""Runs of tokens that may be words, each with the rule or model that proposed it."""

from __future__ import annotations

from typing import NamedTuple

import cython

from spacy_uwd.stages.extraction.constants import PAIR_RULES

if not cython.compiled:
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.native import Int


class Source(NamedTuple):
    """`action` is that of a formation rule, or `statistic` for evidence that names no kind."""

    name: str
    kind: str = "other"
    action: str = "statistic"


# In the order of `Proposer`.
BUILT_IN = (
    Source("character model"),
    Source("recurrence"),
    Source("run model"),
    Source("transliterated name", "transliteration", "propose"),
    *(Source(f"personal name {row}", "person", "propose") for row in range(1, 7)),
    *(Source(f"statistical {pair}") for pair in (*PAIR_RULES, "R1", "R2")),
)
REPEAT = Source("repetition", action="repeat")


class Proposals:
    def __init__(self) -> None:
        self.firsts = IntList(16)
        self.stops = IntList(16)
        self.sources = IntList(16)
        self.size = 0

    def add(self, first: Int, stop: Int, source: Int) -> Int:
        self.firsts.append(first)
        self.stops.append(stop)
        self.sources.append(source)
        self.size += 1
        return 0
