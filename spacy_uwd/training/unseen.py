"""Choose a model that has not seen a given text in training."""

from __future__ import annotations

from spacy_uwd.core.storage import State, pack
from spacy_uwd.engine.model import Model
from spacy_uwd.engine.settings import (
    DetectorSettings,
    ExtractorSettings,
    Settings,
    TokenizerSettings,
    VerifierSettings,
)
from spacy_uwd.engine.storage.bundle import STAGES, assemble
from spacy_uwd.engine.storage.parts import Parts
from spacy_uwd.training.folds import FoldIndex, HeldOut
from spacy_uwd.training.settings import StageSettings
from spacy_uwd.training.trainers.lexicons import Document


class UnseenModels:
    """Gives the held-out model for a training text, and the full model for any other text.

    The full model knows every name in its own corpus, so its output there would be unrealistic.
    """

    def __init__(
        self,
        states: dict[str, State],
        stage_settings: StageSettings,
        documents: list[Document],
        held_out: HeldOut,
    ) -> None:
        self._full = _full_model(states, stage_settings)
        self.lexicon = self._full.segmenter.lexicon
        self._folds = FoldIndex(documents)
        self._held_out = held_out

    def unseen_model(self, text: str) -> Model:
        seen = self._folds.find(text)
        return self._held_out.model(seen.fold, seen.helper) if seen else self._full


def _full_model(states: dict[str, State], stage_settings: StageSettings) -> Model:
    packed = {name: pack(name, state, effort=0) for name, state in states.items()}
    settings = Settings(
        TokenizerSettings(stage_settings.path_scorer),
        DetectorSettings(stage_settings.accuracy, stage_settings.applicability),
        ExtractorSettings(stage_settings.families, None, stage_settings.least_pair_count),
        VerifierSettings(stage_settings.threshold),
    )
    return assemble(dict.fromkeys(STAGES, Parts("the trained pipeline", packed)), settings).model
