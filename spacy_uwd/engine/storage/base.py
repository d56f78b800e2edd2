"""The stored models that every stage shares."""

from __future__ import annotations

import zlib
from functools import partial
from pathlib import Path
from typing import Any, cast

from spacy_uwd.core.errors import InputError, require_choice
from spacy_uwd.core.storage import State, first_use
from spacy_uwd.engine.defaults import FAST_MODE
from spacy_uwd.engine.fast import FastModel
from spacy_uwd.engine.model import Model
from spacy_uwd.engine.settings import (
    TokenizerSettings,
)
from spacy_uwd.engine.storage.dictionary_files import load_dictionary, load_if_changed, reader_for
from spacy_uwd.engine.storage.parts import STAMP, Parts
from spacy_uwd.engine.storage.stored import Stored
from spacy_uwd.entities.recognizer import Recognizer
from spacy_uwd.files.reader import Reader
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.lexicon.user import UserDictionary, restore_dictionary
from spacy_uwd.stages.segmentation.model import CharacterModel
from spacy_uwd.stages.segmentation.segmenter import Segmenter
from spacy_uwd.stages.tagging.tagger import Tagger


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
    def parts(self) -> Parts:
        if self._model is None:
            return self._parts
        with self.user.lock:
            return self._parts.changed("user", self.user.state())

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
    def has_entities(self) -> bool:
        return "entities" in self._parts.data

    @property
    def recognizer(self) -> Recognizer:
        """The entity model, which is built on first use."""
        with first_use:
            lexicon = self.lexicon
            if not self.has_entities:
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
        return reader_for(self.lexicon, encoding)

    def load_dictionary(
        self, path: str | Path, encoding: str | None, mode: str, anew: bool
    ) -> None:
        require_choice("mode", mode, ("force", "suggest"))
        load_dictionary(self.model.segmenter, path, encoding, mode, anew)

    def _configure(self, parts: Parts) -> tuple[Parts, Model]:
        parts, model = super()._configure(parts.with_rules(self.settings.rules))
        user = model.segmenter.user
        for path in self.settings.dictionaries or ():
            load_if_changed(model.segmenter, path, "force", path)
        for path in self.settings.suggestions or ():
            load_if_changed(model.segmenter, path, "suggest", f"suggest {path}")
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
        user, rules = parts.read("user", restore_dictionary), parts.rules(lexicon.state)
        network = None
        if self.settings.mode == "accurate":
            # The standard mode starts without the network's modules.
            from spacy_uwd.neural.network import Network

            network = Network(lexicon, characters is not None)
        segmenter = Segmenter(lexicon, characters, rules, self.settings.path_scorer, user, network)
        if self.settings.mode == FAST_MODE:
            return cast(Model, FastModel(segmenter))
        tagger = self._read_shared(parts, "tags", lexicon, lambda state: Tagger(state, lexicon))
        return Model(segmenter, tagger)
