"""The record of an unknown word."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class UnknownWord:
    """An accepted word. `confidence` is the probability that it is a word here."""

    text: str
    start_char: int
    end_char: int
    kind: str = "other"
    tag: str = ""
    confidence: float = 1.0
    evidence: tuple[str, ...] = ()
