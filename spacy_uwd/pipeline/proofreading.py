"""The component that sets `doc._.typos`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import State, pack, unpack, write_file
from spacy_uwd.engine.results.reader import words_of
from spacy_uwd.engine.typos import TypoFinder
from spacy_uwd.pipeline.component import Component
from spacy_uwd.pipeline.spans import write_spans
from spacy_uwd.pipeline.word_source import results_with_words, word_source
from spacy_uwd.proofreading.pairs import HouseRules

_RULES_FILE = "rules.bin"


class ProofreaderComponent(Component):
    """The model is the package's, and is read on first use. Only the user's rules are saved."""

    def __init__(self, nlp: Language, name: str, finder: TypoFinder) -> None:
        self.name = name
        self.finder = finder
        self._source = word_source(nlp, name)

    def add_pair(self, wrong: str, right: str) -> None:
        """Always correct one string to another of the same length."""
        self.add_pairs({wrong: right})

    def add_pairs(self, pairs: Mapping[str, str]) -> None:
        self.finder.add_pairs(pairs)

    def ignore(self, *strings: str) -> None:
        """Never report a typo within these strings."""
        self.finder.ignore(*strings)

    def __call__(self, doc: Doc) -> Doc:
        results = results_with_words(doc, self._source, self.name)
        words = results["words"]
        self._source.analyzer.find_typos(doc.text, results, self.finder)
        if results["words"] is not words:
            write_spans(doc, words_of(results))
        return doc

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return pack("house_rules", self.finder.rules.state())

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

    def _read(self, data: bytes, origin: str) -> ProofreaderComponent:
        """What the config names is added to what was saved."""

        def build(state: State) -> HouseRules:
            pairs = dict(state["pairs"]) | self.finder.rules.pairs
            return HouseRules(pairs, [*state["ignored"], *self.finder.rules.ignored])

        self.finder.rules = unpack("house_rules", data, build, origin)
        return self
