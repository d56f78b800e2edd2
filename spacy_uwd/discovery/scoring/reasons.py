"""The reasons of the built-in verdicts, with the values that they were written from."""

from __future__ import annotations

from typing import NamedTuple

from spacy_uwd.discovery.scoring.confirmation import Finding


class PipelineMeasures(NamedTuple):
    mean: float
    places: int

    def __str__(self) -> str:
        return f"mean confidence {self.mean:.3f} over {self.places} places"


class CohesionMeasures(NamedTuple):
    cohesion: float
    variety: float

    def __str__(self) -> str:
        return f"cohesion {self.cohesion:.2f}, branching entropy {self.variety:.2f}"


class GrammarMeasures(NamedTuple):
    """A string's pieces, each with its most frequent Universal POS, or "" if it has none."""

    pieces: tuple[tuple[str, str], ...]

    def __str__(self) -> str:
        return " + ".join(f"{piece} {pos}".rstrip() for piece, pos in self.pieces)


class Decision(NamedTuple):
    """What each agent and the reranker's trees added to the log-odds of the confidence."""

    log_odds: dict[str, float]

    def __str__(self) -> str:
        terms = sorted(self.log_odds.items(), key=lambda term: -abs(term[1]))
        return "log-odds: " + ", ".join(f"{name} {odds:+.1f}" for name, odds in terms)


class TermMeasures(NamedTuple):
    whole: int
    places: int

    def __str__(self) -> str:
        return f"a whole noun phrase in {self.whole} of {self.places} places"


Measures = PipelineMeasures | Finding | CohesionMeasures | GrammarMeasures | Decision | TermMeasures


class MeasuredReason(str):
    """A verdict's reason that keeps its `values`, so that the review page can reword it.

    The values are not a field of `Verdict`, whose fields are public and are written as JSON.
    """

    def __init__(self, values: Measures) -> None:
        # `str.__new__` has already made the text, by calling `str(values)`.
        self.values = values

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        """Copy and pickle as a plain string, so that stored entries never name this class."""
        return str, (str(self),)
