"""The stored detector, extractor and verifier."""

from __future__ import annotations

from dataclasses import replace

from spacy_uwd.core.storage import State
from spacy_uwd.engine.defaults import FAST_MODE
from spacy_uwd.engine.model import Model
from spacy_uwd.engine.settings import (
    DetectorSettings,
    ExtractorSettings,
    VerifierSettings,
)
from spacy_uwd.engine.storage.base import StoredBase
from spacy_uwd.engine.storage.parts import Parts, misfit
from spacy_uwd.engine.storage.stored import Stored
from spacy_uwd.stages.detection.constants import CERTAIN
from spacy_uwd.stages.detection.detector import Detector
from spacy_uwd.stages.detection.rules import RuleSet, restore_rules
from spacy_uwd.stages.extraction.extractor import Extractor
from spacy_uwd.stages.verification.verifier import Verifier


class StoredStage(Stored):
    """Its model is the base's with one stage more, and is made anew if the base is replaced."""

    UNTRAINED = (
        "a stage is not trained; take it from spacy_uwd.load(), "
        "or train a pipeline with `spacy project run train`"
    )

    def __init__(self, base: StoredBase) -> None:
        super().__init__()
        self.base = base
        self._checksum = 0

    @property
    def model(self) -> Model:
        if self._model is None or self._model.segmenter is not self.base.model.segmenter:
            if self._parts.data and self._checksum != self.base.checksum:
                raise misfit(self._parts.place(self.PARTS[0]))
            self._model = None
        return self._model or super().model

    def load(self, parts: Parts) -> None:
        if self.base.settings.mode == FAST_MODE:
            # The parts are kept only to be saved again.
            self._parts = parts
        else:
            super().load(parts)
        self._checksum = self.base.checksum


class StoredDetector(StoredStage):
    PARTS = ("detector",)

    def __init__(self, base: StoredBase, settings: DetectorSettings) -> None:
        super().__init__(base)
        self.settings = settings

    def rules(self) -> RuleSet:
        tags = len(self.model.segmenter.lexicon.tagset.names)
        return self.parts.read("detector", lambda state: restore_rules(state["rules"], tags))

    def rules_in_force(self) -> RuleSet:
        return self.rules().screened(self.settings.accuracy, self.settings.applicability)

    def replace_rules(self, rules: RuleSet) -> None:
        state = self.parts.read("detector", dict) | {"rules": rules.state()}
        self.load(self.parts.changed("detector", state))

    def _build(self, parts: Parts) -> Model:
        lexicon, chosen = self.base.lexicon, self.settings

        limits = chosen.accuracy, chosen.applicability

        def build(state: State) -> Detector:
            rules = restore_rules(state["rules"], len(lexicon.tagset.names))
            return Detector(rules, state["weights"], lexicon.tagset, *limits)

        cutoff = max(chosen.threshold * CERTAIN, 1) if chosen.decide_by == "probability" else None
        detector = self._read_shared(parts, "detector", lexicon, build, limits)
        return replace(self.base.model, detector=detector, min_probability=cutoff)


class StoredExtractor(StoredStage):
    PARTS = ("extractor", "rules")

    def __init__(self, base: StoredBase, settings: ExtractorSettings) -> None:
        super().__init__(base)
        self.settings = settings

    def _configure(self, parts: Parts) -> tuple[Parts, Model]:
        return super()._configure(parts.with_rules(self.settings.rules))

    def _build(self, parts: Parts) -> Model:
        lexicon, chosen = self.base.lexicon, self.settings
        rules = parts.rules(lexicon.state)

        def build(state: State) -> Extractor:
            return Extractor(state, rules, lexicon.tagset, chosen.sources, chosen.least_pair_count)

        inputs = parts.data["rules"], tuple(chosen.sources), chosen.least_pair_count
        extractor = self._read_shared(parts, "extractor", lexicon, build, inputs)
        return replace(self.base.model, extractor=extractor)


class StoredVerifier(StoredStage):
    PARTS = ("verifier",)

    def __init__(self, base: StoredBase, settings: VerifierSettings) -> None:
        super().__init__(base)
        self.settings = settings

    def _build(self, parts: Parts) -> Model:
        base, chosen = self.base.model, self.settings

        def build(state: State) -> Verifier:
            return Verifier(state, base.tagger, chosen.threshold, chosen.method)

        inputs = base.tagger, chosen.threshold, chosen.method
        verifier = self._read_shared(parts, "verifier", self.base.lexicon, build, inputs)
        return replace(base, verifier=verifier, min_confidence=chosen.threshold)
