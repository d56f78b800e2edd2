"""The records of one text's words, candidates and entities."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True, slots=True)
class Word:
    """A word of a text. `tag` is of the pipeline's tag set, and `pos` is its Universal POS."""

    text: str
    start_char: int
    end_char: int
    tag: str
    pos: str
    is_unknown: bool


@dataclass(frozen=True, slots=True)
class Subword:
    """A dictionary word inside a longer word. The offsets are those of the whole text."""

    text: str
    start_char: int
    end_char: int


@dataclass(frozen=True, slots=True)
class Candidate:
    """One proposal. The verifier fills in the last three; `rejected` is then a reason or None."""

    text: str
    start_char: int
    end_char: int
    source: str
    kind: str = "other"
    tag: str = ""
    confidence: float | None = None
    rejected: str | None = None


class SearchToken(NamedTuple):
    """A word or a part of one, folded. `position` is the number of the word."""

    text: str
    start_char: int
    end_char: int
    position: int


class EntitySpan(NamedTuple):
    start_char: int
    end_char: int
    label: str
