"""The records that users read from a Doc."""

from __future__ import annotations

from dataclasses import dataclass, fields

from spacy_uwd.engine.transfer import as_records
from spacy_uwd.stages.verification.verifier import Word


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


_SETTERS = tuple(getattr(UnknownWord, field.name).__set__ for field in fields(UnknownWord))


def unknown_words(words: list[Word]) -> list[UnknownWord]:
    return as_records(UnknownWord, _SETTERS, words)
