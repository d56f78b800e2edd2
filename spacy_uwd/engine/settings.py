"""What a pipeline's config may set, and the defaults. docs/interface.md explains each setting.

spaCy imports this module for every pipeline, so it must import only constants.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

from spacy_uwd.core.errors import InputError, require_choice, require_fraction
from spacy_uwd.stages.detection.constants import MIN_ACCURACY
from spacy_uwd.stages.extraction.constants import DEFAULT_MIN_PAIR_COUNT, FAMILIES
from spacy_uwd.stages.segmentation.constants import PATH_SCORERS
from spacy_uwd.stages.verification.constants import METHODS

BUNDLED = ("ckip", "pku", "open")
DEFAULT_PIPELINE = BUNDLED[0]
# The names under which spaCy knows our tokenizers and our stages.
STAGED_TOKENIZER = "spacy_uwd.Tokenizer.v1"
WORD_TOKENIZER = "spacy_uwd.WordTokenizer.v1"
STAGE_FACTORIES = ("uwd_tagger", "uwd_detector", "uwd_extractor", "uwd_verifier", "uwd_merger")


@dataclass(frozen=True)
class TokenizerSettings:
    path_scorer: str = "characters"
    dictionaries: Sequence[str] | None = None
    protected: Sequence[str] | None = None
    rules: str | None = None
    suggestions: Sequence[str] | None = None

    def __post_init__(self) -> None:
        require_choice("path_scorer", self.path_scorer, PATH_SCORERS)


@dataclass(frozen=True)
class DetectorSettings:
    accuracy: float = 0.98
    applicability: int = 3
    decide_by: str = "rules"
    threshold: float = 0.5

    def __post_init__(self) -> None:
        if not MIN_ACCURACY <= self.accuracy <= 1:
            raise InputError(f"accuracy cannot be {self.accuracy}; use a number from 0.5 to 1")
        require_choice("decide_by", self.decide_by, ("rules", "probability"))
        require_fraction("threshold", self.threshold)


@dataclass(frozen=True)
class ExtractorSettings:
    sources: Sequence[str] = FAMILIES
    rules: str | None = None
    least_pair_count: int = DEFAULT_MIN_PAIR_COUNT

    def __post_init__(self) -> None:
        for family in self.sources:
            require_choice("each of sources", family, FAMILIES)


@dataclass(frozen=True)
class VerifierSettings:
    threshold: float = 0.4
    method: str = "model"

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
        """None leaves a setting as it is."""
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


Changes = Mapping[str, Mapping[str, Any]]


def _names(settings: Any) -> tuple[str, ...]:
    return tuple(each.name for each in fields(settings))
