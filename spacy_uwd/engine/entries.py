"""The records of a word list: what discovery returns, and what a pipeline has learned."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Verdict:
    """One agent's probability that a string is a word, and its reason."""

    agent: str
    confidence: float
    reason: str = ""

    def __str__(self) -> str:
        return f"{self.agent} {self.confidence:.2f}" + (f" ({self.reason})" if self.reason else "")


@dataclass(frozen=True, slots=True)
class Entry:
    """`count` leaves out the occurrences inside or across other words."""

    text: str
    count: int
    document_count: int
    confidence: float
    kind: str
    tag: str
    examples: tuple[str, ...]
    evidence: tuple[Verdict, ...]
    # How characteristic of the corpus the word is: its count, times how much rarer it is elsewhere.
    keyness: float = 0.0
    # The right word, if this is a misspelling.
    correction: str = ""
