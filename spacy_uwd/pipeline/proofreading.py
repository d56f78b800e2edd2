"""The component that sets `doc._.typos`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import astuple, replace
from pathlib import Path
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc

from spacy_uwd.core.errors import InputError, require_fraction
from spacy_uwd.core.storage import State, pack, require, unpack, write_file
from spacy_uwd.engine.alignment import words_from_original
from spacy_uwd.engine.results import Results, refusing_damage, words_of
from spacy_uwd.pipeline.component import Component
from spacy_uwd.pipeline.results import results_of
from spacy_uwd.pipeline.spans import write_spans
from spacy_uwd.pipeline.ways_in import require_words, way_in
from spacy_uwd.proofreading.annotated import AnnotatedText
from spacy_uwd.proofreading.pairs import HouseRules, checked_pair
from spacy_uwd.proofreading.proofreader import MODEL_PATH, Proofreader, load_proofreader
from spacy_uwd.proofreading.typos import Typo, without_overlaps
from spacy_uwd.proofreading.user_words import UserWords
from spacy_uwd.text.invisible import find_gaps
from spacy_uwd.text.normalized import Text
from spacy_uwd.text.offsets import OffsetMap
from spacy_uwd.text.words import check_word

_RULES_FILE = "rules.bin"


class ProofreaderComponent(Component):
    """The model is the package's, and is read on first use. Only the user's rules are saved."""

    def __init__(
        self,
        nlp: Language,
        name: str,
        threshold: float,
        pairs: Mapping[str, str],
        ignore: Iterable[str],
        keep_words: bool,
        model: str | None,
    ) -> None:
        require_fraction("threshold", threshold)
        self.name = name
        self._way_in = way_in(nlp, name)
        self._threshold, self._keep_words = threshold, keep_words
        self._model_path = Path(model) if model else MODEL_PATH
        self._rules = HouseRules(pairs, ignore)
        self._own: UserWords | None = None

    def add_pair(self, wrong: str, right: str) -> None:
        """Always correct one string to another of the same length."""
        self.add_pairs({wrong: right})

    def add_pairs(self, pairs: Mapping[str, str]) -> None:
        added = dict(checked_pair(*pair) for pair in pairs.items())
        self._rules = HouseRules(self._rules.pairs | added, set(self._rules.ignored) - set(added))

    def ignore(self, *strings: str) -> None:
        """Never report a typo within these strings."""
        self._rules = HouseRules(
            self._rules.pairs, [*self._rules.ignored, *map(check_word, strings)]
        )

    def __call__(self, doc: Doc) -> Doc:
        results, raw = results_of(doc), doc.text
        require_words(doc, results, self._way_in, self.name)
        gaps, words = find_gaps(raw), words_of(results)
        text, probabilities = Text(gaps.text if gaps else raw), _probabilities(results, gaps)
        seen = words_from_original(gaps, words) if gaps else words
        proofreader = load_proofreader(self._model_path)
        own, rules = self._own_words(proofreader), self._rules
        reading = AnnotatedText(
            text, probabilities, seen, [*own.protected(text), *rules.protected(text)]
        )
        typos = proofreader.find(reading, [own.terms], self._threshold)
        if rules.pairs:
            edges = self._word_edges(text)
            typos = without_overlaps([*rules.typos_in(text, edges, proofreader.generator), *typos])
        typos = [_widened(typo, gaps) for typo in typos] if gaps else typos
        results["typos"] = [astuple(typo) for typo in typos]
        misspelt = {(typo.start_char, typo.end_char) for typo in typos}
        if not self._keep_words and any(word[1:3] in misspelt for word in words):
            results["words"] = [word for word in words if word[1:3] not in misspelt]
            write_spans(doc, results["words"])
        return doc

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return pack("house_rules", self._rules.state())

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> ProofreaderComponent:
        return self._read(data, f"the stored {self.name}")

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        write_file(Path(path, _RULES_FILE), self.to_bytes())

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> ProofreaderComponent:
        file = Path(path, _RULES_FILE)
        if not file.is_file():
            raise InputError(f"{file} is missing; copy the pipeline again")
        return self._read(file.read_bytes(), str(file))

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_own": None}

    def _read(self, data: bytes, origin: str) -> ProofreaderComponent:
        """What the config names is added to what was saved."""

        def build(state: State) -> HouseRules:
            pairs = dict(state["pairs"]) | self._rules.pairs
            return HouseRules(pairs, [*state["ignored"], *self._rules.ignored])

        self._rules = unpack("house_rules", data, build, origin)
        return self

    def _own_words(self, proofreader: Proofreader) -> UserWords:
        user, own = self._way_in.base.user, self._own
        if own is None or own.user is not user or own.revision != user.revision:
            own = self._own = UserWords(user, proofreader.generator)
        return own

    def _word_edges(self, text: Text) -> Iterable[int]:
        """By our own pieces, whatever tokens the Doc has. Cut only if they are asked for."""
        tokens = self._way_in.base.model.segment(text.visible).tokens
        yield from (*tokens.starts, *tokens.ends)


@refusing_damage
def _probabilities(results: Results, gaps: OffsetMap | None) -> Any:
    """Zeros where a stand-in for the detector gave none."""
    probabilities = np.frombuffer(results.get("chances") or bytes(2 * results["length"]), np.uint16)
    require(len(probabilities) == results["length"], "too few chances")
    return np.delete(probabilities, gaps.removed) if gaps else probabilities


def _widened(typo: Typo, gaps: OffsetMap) -> Typo:
    """The correction keeps the invisible characters, so that it stays as long as the text."""
    start, end = gaps.span(typo.start_char, typo.end_char)
    characters = list(gaps.original[start:end])
    for at, character in enumerate(typo.correction, typo.start_char):
        characters[gaps.span(at, at + 1)[0] - start] = character
    written, correction = gaps.original[start:end], "".join(characters)
    return replace(typo, text=written, correction=correction, start_char=start, end_char=end)
