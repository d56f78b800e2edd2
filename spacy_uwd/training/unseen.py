"""Choose a model that has not seen a given text in training."""

from __future__ import annotations

from collections import defaultdict

import regex

from spacy_uwd.core.storage import State, pack
from spacy_uwd.engine.bundle import STAGES, assemble
from spacy_uwd.engine.model import Model
from spacy_uwd.engine.parts import Parts
from spacy_uwd.engine.settings import (
    DetectorSettings,
    ExtractorSettings,
    Settings,
    TokenizerSettings,
    VerifierSettings,
)
from spacy_uwd.text.characters import fold
from spacy_uwd.training.folds import HeldOut
from spacy_uwd.training.settings import StageSettings
from spacy_uwd.training.trainers.lexicons import Document

_NOT_HAN = regex.compile(r"\P{Han}+")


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
        texts = defaultdict(list)
        for document in documents:
            texts[document.fold, document.helper].append(document.sample.text)
        self._folds = [(_key("".join(own)), held_out.model(*fold)) for fold, own in texts.items()]

    def unseen_model(self, text: str) -> Model:
        key = _key(text)
        return next((model for seen, model in self._folds if key and key in seen), self._full)


def _key(text: str) -> str:
    """Reduce a text to folded Chinese characters, to ignore script, spaces and punctuation."""
    return _NOT_HAN.sub("", fold(text))


def _full_model(states: dict[str, State], stage_settings: StageSettings) -> Model:
    packed = {name: pack(name, state, effort=0) for name, state in states.items()}
    settings = Settings(
        TokenizerSettings(stage_settings.path_scorer),
        DetectorSettings(stage_settings.accuracy, stage_settings.applicability),
        ExtractorSettings(stage_settings.families, None, stage_settings.least_pair_count),
        VerifierSettings(stage_settings.threshold),
    )
    return assemble(dict.fromkeys(STAGES, Parts("the trained pipeline", packed)), settings).model
