"""The component that adds people, places and organizations to `doc.ents`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from spacy.language import Language
from spacy.scorer import get_ner_prf
from spacy.tokens import Doc
from spacy.training import Example

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.alignment import words_from_original
from spacy_uwd.engine.results import words_of
from spacy_uwd.entities.constants import ENTITY_LABELS
from spacy_uwd.entities.recognizer import Found, Recognizer
from spacy_uwd.pipeline.component import Component
from spacy_uwd.pipeline.entity_columns import write_entities
from spacy_uwd.pipeline.one_step import OneStep
from spacy_uwd.pipeline.results import results_of
from spacy_uwd.pipeline.ways_in import require_words, way_in


class EntityComponent(Component):
    """Its model is stored with the lexicon that it reads, and built on first use."""

    labels = ENTITY_LABELS

    def __init__(self, nlp: Language, name: str) -> None:
        self.name = name
        self._way_in = way_in(nlp, name)
        self._recognizer: Recognizer | None = None
        self._label_numbers = [nlp.vocab.strings.add(label) for label in ENTITY_LABELS]
        if isinstance(self._way_in, OneStep):
            self._way_in.keeps_analyses = True

    def __call__(self, doc: Doc) -> Doc:
        write_entities(doc, self._find(doc), self._label_numbers)
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 1000) -> Iterator[Doc]:
        """One at a time, while the Doc's analysis is still in the processor's caches."""
        return super().pipe(stream, batch_size=1)

    def score(self, examples: Iterable[Example], **options: object) -> dict[str, Any]:
        return get_ner_prf(examples)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_recognizer": None}

    def _find(self, doc: Doc) -> list[Found]:
        results = results_of(doc)
        require_words(doc, results, self._way_in, self.name)
        tokens, recognizer = self._way_in.tokens_of(doc), self._recognizer
        if recognizer is None or recognizer.lexicon is not tokens.lexicon:
            recognizer = self._recognizer = self._read_model()
        if not (gaps := tokens.gaps):
            return recognizer.find(tokens, words_of(results))
        found = recognizer.find(tokens, words_from_original(gaps, words_of(results)))
        return [(*gaps.span(start, end), label) for start, end, label in found]

    def _read_model(self) -> Recognizer:
        recognizer = self._way_in.base.read_optional("entities", Recognizer)
        if recognizer is None:
            raise InputError(
                f"this pipeline has no entity model, which {self.name} needs; take a bundled "
                "one from spacy_uwd.load(), or train yours again with `spacy project run train`"
            )
        return recognizer
