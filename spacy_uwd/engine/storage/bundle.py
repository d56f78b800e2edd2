"""The stored models of all stages together."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from functools import cached_property

from spacy_uwd.core.storage import State, digest, pack, unpack
from spacy_uwd.engine.defaults import FAST_MODE
from spacy_uwd.engine.model import Model
from spacy_uwd.engine.settings import Changes, Settings
from spacy_uwd.engine.storage.base import StoredBase
from spacy_uwd.engine.storage.parts import Parts, misfit, parts_from_state
from spacy_uwd.engine.storage.stages import StoredDetector, StoredExtractor, StoredVerifier
from spacy_uwd.engine.storage.stored import Stored

# By their names in a config.
STAGES: dict[str, type[Stored]] = {
    "tokenizer": StoredBase,
    "uwd_detector": StoredDetector,
    "uwd_extractor": StoredExtractor,
    "uwd_verifier": StoredVerifier,
}


@dataclass(frozen=True)
class ModelBundle:
    base: StoredBase
    detector: StoredDetector
    extractor: StoredExtractor
    verifier: StoredVerifier
    # The meta.json of the folder that it came from. It has the licence, which a copy must keep.
    meta: bytes = b"{}"

    @property
    def settings(self) -> Settings:
        later = self.detector.settings, self.extractor.settings, self.verifier.settings
        return Settings(self.base.settings, *later)

    @property
    def parts(self) -> dict[str, Parts]:
        stages = (self.base, self.detector, self.extractor, self.verifier)
        return {name: stage.parts for name, stage in zip(STAGES, stages, strict=True)}

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "model"}

    @cached_property
    def model(self) -> Model:
        """A stage from another pipeline has its own base. Only this base's dictionary counts."""
        if self.base.settings.mode == FAST_MODE:
            return self.base.model
        for stage in (self.detector, self.extractor, self.verifier):
            if stage.base.checksum != self.base.checksum:
                raise misfit(stage.parts.place(stage.PARTS[0]))
        return replace(
            self.base.model,
            detector=self.detector.model.detector,
            min_probability=self.detector.model.min_probability,
            extractor=self.extractor.model.extractor,
            verifier=self.verifier.model.verifier,
            min_confidence=self.verifier.model.min_confidence,
        )

    def to_bytes(self) -> bytes:
        parts = {name: dict(each.data) for name, each in self.parts.items()}
        return pack("model", {"settings": asdict(self.settings), "parts": parts}, effort=0)

    def fingerprint(self) -> str:
        """A digest that differs between any two bundles whose results may differ."""
        from importlib.metadata import version

        return digest(version("spacy_uwd").encode(), self.to_bytes())


def assemble(parts: Mapping[str, Parts], settings: Settings) -> ModelBundle:
    base = StoredBase(settings.tokenizer)
    later = (
        StoredDetector(base, settings.uwd_detector),
        StoredExtractor(base, settings.uwd_extractor),
        StoredVerifier(base, settings.uwd_verifier),
    )
    for name, stage in zip(STAGES, (base, *later), strict=True):
        stage.load(parts[name])
    return ModelBundle(base, *later)


def bundle_from_bytes(data: bytes, origin: str, *changes: Changes) -> ModelBundle:
    def build(state: State) -> tuple[dict[str, Parts], Settings]:
        parts = {
            name: parts_from_state(
                state["parts"][name], stage.PARTS, f"{origin}/{name}", stage.OPTIONAL
            )
            for name, stage in STAGES.items()
        }
        return parts, Settings().changed(state["settings"])

    parts, settings = unpack("model", data, build, origin)
    for each in changes:
        settings = settings.changed(each)
    return assemble(parts, settings)
