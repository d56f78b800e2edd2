"""What a pipeline's config may set. docs/interface.md explains each setting."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

from spacy_uwd.core.errors import InputError, require_choice, require_fraction
from spacy_uwd.engine.defaults import (
    DETECTOR,
    DOC_MODES,
    EXTRACTOR,
    FAST_MODE,
    MODE,
    PATH_SCORER,
    VERIFIER,
)
from spacy_uwd.stages.detection.constants import MIN_ACCURACY
from spacy_uwd.stages.extraction.constants import FAMILIES
from spacy_uwd.stages.segmentation.constants import PATH_SCORERS
from spacy_uwd.stages.verification.constants import METHODS


@dataclass(frozen=True)
class TokenizerSettings:
    path_scorer: str = PATH_SCORER
    dictionaries: Sequence[str] | None = None
    protected: Sequence[str] | None = None
    rules: str | None = None
    suggestions: Sequence[str] | None = None
    mode: str = MODE

    def __post_init__(self) -> None:
        require_choice("mode", self.mode, (*DOC_MODES, FAST_MODE))
        require_choice("path_scorer", self.path_scorer, PATH_SCORERS)


@dataclass(frozen=True)
class DetectorSettings:
    accuracy: float = DETECTOR["accuracy"]
    applicability: int = DETECTOR["applicability"]
    decide_by: str = DETECTOR["decide_by"]
    threshold: float = DETECTOR["threshold"]

    def __post_init__(self) -> None:
        if not MIN_ACCURACY <= self.accuracy <= 1:
            raise InputError(f"accuracy cannot be {self.accuracy}; use a number from 0.5 to 1")
        require_choice("decide_by", self.decide_by, ("rules", "probability"))
        require_fraction("threshold", self.threshold)


@dataclass(frozen=True)
class ExtractorSettings:
    sources: Sequence[str] = tuple(EXTRACTOR["sources"])
    rules: str | None = None
    least_pair_count: int = EXTRACTOR["least_pair_count"]

    def __post_init__(self) -> None:
        for family in self.sources:
            require_choice("each of sources", family, FAMILIES)


@dataclass(frozen=True)
class VerifierSettings:
    threshold: float = VERIFIER["threshold"]
    method: str = VERIFIER["method"]

    def __post_init__(self) -> None:
        require_fraction("threshold", self.threshold)
        require_choice("method", self.method, METHODS)


@dataclass(frozen=True)
class Settings:
    """Each field is named as its stage is in a config."""

    tokenizer: TokenizerSettings = field(default_factory=TokenizerSettings)
    uwd_detector: DetectorSettings = field(default_factory=DetectorSettings)
    uwd_extractor: ExtractorSettings = field(default_factory=ExtractorSettings)
    uwd_verifier: VerifierSettings = field(default_factory=VerifierSettings)

    def changed(self, changes: Changes) -> Settings:
        """Return a copy with these changes. A value of None changes nothing."""
        settings = self
        for stage, values in changes.items():
            require_choice("a stage with settings", stage, _names(self))
            current = getattr(self, stage)
            try:
                given = {name: value for name, value in values.items() if value is not None}
                for name in given:
                    require_choice(f"a setting of {stage}", name, _names(current))
                settings = replace(settings, **{stage: replace(current, **given)})
            except (TypeError, AttributeError):
                raise InputError(
                    f"{stage} cannot take {values!r}; give each setting a value of its type"
                ) from None
        return settings


def refuse_fast_mode(mode: str | None, needed: str) -> None:
    if mode == FAST_MODE:
        raise InputError(
            f"the fast mode only cuts text, so it cannot give {needed}; use the standard mode, or "
            "only an Analyzer's cut, cut_for_search and search_tokens, or the command segment"
        )


Changes = Mapping[str, Mapping[str, Any]]


def _names(settings: Any) -> tuple[str, ...]:
    return tuple(each.name for each in fields(settings))
