"""The component that adds people, places and organizations to `doc.ents`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from spacy.language import Language
from spacy.scorer import get_ner_prf
from spacy.tokens import Doc
from spacy.training import Example

from spacy_uwd.engine.results.reader import ONE_STEP_MATCHES, matches_of, words_of
from spacy_uwd.entities.constants import ENTITY_LABELS
from spacy_uwd.pipeline.component import Component
from spacy_uwd.pipeline.entity_columns import write_entities
from spacy_uwd.pipeline.one_step import OneStep
from spacy_uwd.pipeline.word_source import results_with_words, word_source


class EntityComponent(Component):
    """Its model is stored with the lexicon that it reads."""

    labels = ENTITY_LABELS

    def __init__(self, nlp: Language, name: str) -> None:
        self.name = name
        self._source = word_source(nlp, name)
        self._label_numbers = {label: nlp.vocab.strings.add(label) for label in ENTITY_LABELS}
        if isinstance(self._source, OneStep):
            self._source.caches_analyses = True

    def __call__(self, doc: Doc) -> Doc:
        results, source = results_with_words(doc, self._source, self.name), self._source
        matches = matches_of(results, ONE_STEP_MATCHES) or matches_of(results)
        found = source.analyzer.find_entities(source.tokens_of(doc), words_of(results), matches)
        write_entities(doc, found, self._label_numbers)
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 1000) -> Iterator[Doc]:
        """One Doc at a time, while its analysis is still in the processor's caches."""
        return super().pipe(stream, batch_size=1)

    def score(self, examples: Iterable[Example], **options: object) -> dict[str, Any]:
        return get_ner_prf(examples)
