"""Each trained stage as a pipeline keeps it: its settings, its parts, and the model they make."""

from __future__ import annotations

import hashlib
import os
import zlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from typing import Any, ClassVar, TypeVar

from spacy_uwd.core.errors import InputError, require_choice
from spacy_uwd.core.storage import State, digest, first_use
from spacy_uwd.engine.model import Model
from spacy_uwd.engine.parts import STAMP, Parts, misfit, parts_from_state
from spacy_uwd.engine.settings import (
    DetectorSettings,
    ExtractorSettings,
    TokenizerSettings,
    VerifierSettings,
)
from spacy_uwd.engine.sharing import SharedModels
from spacy_uwd.entities.recognizer import Recognizer
from spacy_uwd.files.dictionaries.checks import Notices
from spacy_uwd.files.dictionaries.reader import Instruction, read_instructions
from spacy_uwd.files.paths import name_of
from spacy_uwd.files.reader import Reader
from spacy_uwd.lexicon.soft_words import MAX_COUNT
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.lexicon.user import UserDictionary, restore_dictionary
from spacy_uwd.stages.detection.constants import CERTAIN
from spacy_uwd.stages.detection.detector import Detector
from spacy_uwd.stages.detection.rules import RuleSet, restore_rules
from spacy_uwd.stages.extraction.extractor import Extractor
from spacy_uwd.stages.segmentation.model import CharacterModel
from spacy_uwd.stages.segmentation.segmenter import Segmenter, word_coverage
from spacy_uwd.stages.tagging.tagger import Tagger
from spacy_uwd.stages.verification.verifier import Verifier

_T = TypeVar("_T")


class Stored:
    """Only the parts are pickled. Files that the settings name are read when parts are loaded."""

    PARTS: ClassVar[tuple[str, ...]]
    # Parts that a pipeline may lack. They are carried along, and read only by what uses them.
    OPTIONAL: ClassVar[tuple[str, ...]] = ()
    UNTRAINED: ClassVar[str]
    base: StoredBase

    def __init__(self) -> None:
        self._parts = Parts("")
        self._model: Model | None = None
        self._shared = SharedModels()

    @property
    def parts(self) -> Parts:
        return self._parts

    @property
    def model(self) -> Model:
        return self._model or self._build_once()

    def load(self, parts: Parts) -> None:
        """Nothing changes if the parts are refused."""
        self._parts, self._model = self._configure(parts) if parts.data else (parts, None)

    def install(self, trained: Mapping[str, bytes]) -> None:
        self.load(
            parts_from_state(dict(trained), self.PARTS, "the trained pipeline", self.OPTIONAL)
        )

    def __getstate__(self) -> dict[str, Any]:
        state = {**vars(self), "_parts": self.parts, "_model": None}
        return {name: value for name, value in state.items() if name != "_shared"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _shared=SharedModels())

    def _build_once(self) -> Model:
        with first_use:
            if self._model is None:
                if not self._parts.data:
                    raise InputError(self.UNTRAINED)
                self._model = self._build(self._parts)
            return self._model

    def _read_shared(
        self, parts: Parts, name: str, lexicon: Lexicon, build: Callable[[State], _T], *inputs: Any
    ) -> _T:
        """Read a part that fits a lexicon. `inputs` has whatever else `build` depends on."""
        read = partial(parts.read_fitting, name, lexicon.state, build)
        return self._shared.get(name, (parts.data[name], lexicon, *inputs), read)

    def _configure(self, parts: Parts) -> tuple[Parts, Model]:
        return parts, self._build(parts)

    def _build(self, parts: Parts) -> Model:
        raise NotImplementedError


class StoredBase(Stored):
    """What every stage shares: the lexicon, the user's words, the segmenter and the tagger."""

    PARTS = ("lexicon", "characters", "tags", "rules", "user")
    OPTIONAL = ("entities",)
    UNTRAINED = (
        "the tokenizer is not trained; to train other components on our words, name "
        "spacy_uwd.WordTokenizer.v1 instead, or copy this one from a pipeline with "
        "spacy.copy_from_base_model.v1; to train it, run `spacy project run train`"
    )

    def __init__(self, settings: TokenizerSettings) -> None:
        super().__init__()
        self.settings = settings
        # Tells one lexicon from another, also where there is no stamp.
        self.checksum = 0
        self._recognizer: Recognizer | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_recognizer": None}

    @property
    def base(self) -> StoredBase:  # type: ignore[override]
        return self

    @property
    def parts(self) -> Parts:
        if self._model is None:
            return self._parts
        return self._parts.changed("user", self._model.segmenter.user.state())

    @property
    def lexicon(self) -> Lexicon:
        return self.model.segmenter.lexicon

    @property
    def user(self) -> UserDictionary:
        return self.model.segmenter.user

    def load(self, parts: Parts) -> None:
        super().load(parts)
        self.checksum = zlib.crc32(parts.data.get("lexicon", b""))

    @property
    def recognizer(self) -> Recognizer:
        """The entity model, which is built on first use."""
        with first_use:
            lexicon = self.lexicon
            if "entities" not in self._parts.data:
                raise InputError(
                    "this pipeline has no entity model, which uwd_entities needs; take a bundled "
                    "one from spacy_uwd.load(), or train yours again with `spacy project run train`"
                )
            if self._recognizer is None or self._recognizer.lexicon is not lexicon:
                self._recognizer = self._read_shared(
                    self._parts, "entities", lexicon, lambda state: Recognizer(state, lexicon)
                )
            return self._recognizer

    def reader(self, encoding: str | None = None) -> Reader:
        return _reader(self.lexicon, encoding)

    def load_dictionary(
        self, path: str | Path, encoding: str | None, mode: str, anew: bool
    ) -> None:
        require_choice("mode", mode, ("force", "suggest"))
        _load_dictionary(self.model.segmenter, path, encoding, mode, anew)

    def _configure(self, parts: Parts) -> tuple[Parts, Model]:
        parts, model = super()._configure(parts.with_rules(self.settings.rules))
        user = model.segmenter.user
        for path in self.settings.dictionaries or ():
            _load_if_changed(model.segmenter, path, "force", path)
        for path in self.settings.suggestions or ():
            _load_if_changed(model.segmenter, path, "suggest", f"suggest {path}")
        for pattern in self.settings.protected or ():
            if pattern not in user.loaded:
                user.protect(pattern, "")
                user.loaded[pattern] = ""
        return parts, model

    def _build(self, parts: Parts) -> Model:
        read = partial(parts.read, "lexicon", Lexicon)
        lexicon = self._shared.get("lexicon", parts.data["lexicon"], read)

        def character_model(state: State) -> CharacterModel | None:
            return CharacterModel(state, lexicon) if state.keys() - {STAMP} else None

        characters = self._read_shared(parts, "characters", lexicon, character_model)
        tagger = self._read_shared(parts, "tags", lexicon, lambda state: Tagger(state, lexicon))
        user, rules = parts.read("user", restore_dictionary), parts.rules(lexicon.state)
        return Model(Segmenter(lexicon, characters, rules, self.settings.path_scorer, user), tagger)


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


def _reader(lexicon: Lexicon, encoding: str | None) -> Reader:
    return Reader(encoding, partial(word_coverage, lexicon))


def _load_if_changed(segmenter: Segmenter, path: str, mode: str, key: str) -> None:
    loaded, is_there = segmenter.user.loaded, Path(path).is_file()
    content = hashlib.sha256(Path(path).read_bytes()).hexdigest() if is_there else ""
    if key not in loaded or (is_there and content != loaded[key]):
        _load_dictionary(segmenter, path, None, mode, False)
        loaded[key] = content


def _load_dictionary(
    segmenter: Segmenter, path: str | Path, encoding: str | None, mode: str, anew: bool
) -> None:
    # Read to the end first, so that a faulty file changes nothing.
    instructions = list(read_instructions(path, _reader(segmenter.lexicon, encoding)))
    # A digest, since a saved pipeline should not tell where its maker keeps files.
    origin = digest(os.fsencode(Path(path).resolve()))
    user, notices = segmenter.user, Notices(name_of(path))
    if anew:
        user.drop(origin)
    # In the file's order, since the later of a word's lines holds.
    for is_cut, run in groupby(instructions, attrgetter("is_cut")):
        if is_cut:
            _block_all(user, run, origin, notices)
        elif mode == "force":
            user.add_all(((e.word, e.tag) for e, _, _ in run), origin)
        else:
            user.suggest_all(
                ((e.word, e.tag, min(e.frequency, MAX_COUNT)) for e, _, _ in run), origin
            )
    notices.warn()


def _block_all(
    user: UserDictionary, instructions: Iterable[Instruction], origin: str, notices: Notices
) -> None:
    for entry, _, line in instructions:
        try:
            user.block(entry.word, origin)
        except InputError as error:
            notices.add("uncut", line, f"a count of 0 asks for a cut, but {error}")
