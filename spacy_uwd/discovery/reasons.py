"""The reasons of the built-in verdicts, with the values that they were written from."""

from __future__ import annotations

from typing import NamedTuple

from spacy_uwd.discovery.confirmation import Finding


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


class MeasuredReason(str):
    """A verdict's reason that keeps its `values`, so that the review page can reword it.

    The values are not a field of `Verdict`, whose fields are public and are written as JSON.
    """

    def __init__(self, values: PipelineMeasures | Finding | CohesionMeasures) -> None:
        # `str.__new__` has already made the text, by calling `str(values)`.
        self.values = values

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        """Copy and pickle as a plain string, so that stored entries never name this class."""
        return str, (str(self),)
