"""The two ways in that run every stage at once: the word tokenizer, and the finder."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from spacy_uwd.core.storage import write_file
from spacy_uwd.engine.bundle import ModelBundle, bundle_from_bytes
from spacy_uwd.engine.dictionary import DictionaryMethods
from spacy_uwd.engine.loading import MODEL_FILE, read_bundle, read_model_file
from spacy_uwd.engine.merged import Merged
from spacy_uwd.engine.model import Model, Stage
from spacy_uwd.engine.recording import new_results, record, record_joints
from spacy_uwd.engine.settings import Changes, Settings
from spacy_uwd.engine.stored import StoredBase
from spacy_uwd.pipeline import scoring
from spacy_uwd.pipeline.cache import recent
from spacy_uwd.pipeline.component import Component
from spacy_uwd.pipeline.documents import DocMaker
from spacy_uwd.pipeline.merging import merge_words
from spacy_uwd.pipeline.results import KEY, text_length
from spacy_uwd.pipeline.setup import prepare_process, prepare_vocab
from spacy_uwd.pipeline.spans import write_spans
from spacy_uwd.stages.segmentation.tokens import Tokens

_OneStep = TypeVar("_OneStep", bound="OneStep")
_first_use = threading.Lock()


class OneStep(DictionaryMethods):
    """`pipeline` is read on first use, since a saved copy must load where that is gone."""

    # Set by a later component that calls `tokens_of`, to spare it reading the text again.
    keeps_analyses = False

    def __init__(self, pipeline: str, changes: Changes) -> None:
        Settings().changed(changes)
        self._pipeline = pipeline
        self._changes = changes
        self._bundle: ModelBundle | None = None
        self._model: Model | None = None
        prepare_process()

    @property
    def bundle(self) -> ModelBundle:
        with _first_use:
            if self._bundle is None:
                self._bundle = read_bundle(self._pipeline, self._changes)
            return self._bundle

    @property
    def base(self) -> StoredBase:
        return self.bundle.base

    def tokens_of(self, doc: Doc) -> Tokens:
        """Our own tagged tokens of a Doc's text, whatever tokens it has."""
        model, analysis = self._model or self._take(self.bundle), recent.get(doc)
        if analysis is None or analysis.tokens.lexicon is not model.segmenter.lexicon:
            analysis = model.analyze(doc.text, Stage.TAGGER)
        return analysis.tokens

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return self.bundle.to_bytes()

    def from_bytes(self: _OneStep, data: bytes, *, exclude: Iterable[str] = ()) -> _OneStep:
        self._take(bundle_from_bytes(data, "the stored pipeline", self._changes))
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        data = self.to_bytes()
        Path(path).mkdir(parents=True, exist_ok=True)
        write_file(Path(path, MODEL_FILE), data)

    def from_disk(self: _OneStep, path: str | Path, *, exclude: Iterable[str] = ()) -> _OneStep:
        self._take(read_model_file(Path(path), self._changes))
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_whole": self.bundle, "_model": None, "_maker": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        prepare_process()

    def _take(self, bundle: ModelBundle) -> Model:
        self._bundle, self._model = bundle, bundle.model()
        return self._model


class WordTokenizer(OneStep):
    _maker: DocMaker

    def __init__(self, vocab: Vocab, pipeline: str, changes: Changes) -> None:
        super().__init__(pipeline, changes)
        self.vocab = vocab
        prepare_vocab(vocab)

    def __call__(self, text: str) -> Doc:
        analysis = (self._model or self._take(self.bundle)).analyze(text)
        merged = Merged(analysis.candidates)
        doc = self._maker.words(analysis.tokens, merged)
        results = doc.user_data[KEY] = new_results(text_length(doc))
        record_joints(analysis, merged.joints, record(analysis, results))
        write_spans(doc, analysis.words)
        if self.keeps_analyses:
            recent.put(doc, analysis)
        return doc

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterable[Doc]:
        return map(self, texts)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Any = None,
        pkuseg_model: str | None = None,
        pkuseg_user_dict: str | None = None,
    ) -> None:
        """Read the pipeline now. spaCy passes the last two to every Chinese tokenizer."""
        self._take(self.bundle)

    def score(self, examples: Iterable[Example], **options: Any) -> dict[str, Any]:
        examples, known = list(examples), self.lexicon
        scores = Scorer.score_tokenization(examples) | scoring.score_tags(examples)
        scores |= scoring.score_detection(examples, known)
        scores |= scoring.score_candidates(examples, known)
        scores |= scoring.score_extraction(examples, known)
        return scores | scoring.score_words(examples, known)

    def _take(self, bundle: ModelBundle) -> Model:
        self._maker = DocMaker(self.vocab, bundle.base.lexicon.tagset)
        return super()._take(bundle)


class Finder(OneStep, Component):
    def __init__(self, name: str, pipeline: str, changes: Changes, merge: bool) -> None:
        super().__init__(pipeline, changes)
        self.name = name
        self._merge = merge

    def __call__(self, doc: Doc) -> Doc:
        analysis = (self._model or self._take(self.bundle)).analyze(doc.text)
        results = record(analysis, new_results(text_length(doc)))
        write_spans(doc, analysis.words)
        if self._merge and analysis.words:
            doc, _ = merge_words(doc, analysis.words, analysis.tokens.lexicon.tagset, cutting=True)
            record_joints(analysis, Merged(analysis.candidates).joints, results)
        doc.user_data[KEY] = results
        if self.keeps_analyses:
            recent.put(doc, analysis)
        return doc

    def score(self, examples: Iterable[Example], **options: object) -> scoring.Scores:
        return scoring.score_extraction(examples, self.lexicon)
