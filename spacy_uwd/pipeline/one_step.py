"""The two adapters that run every stage at once: the word tokenizer, and the finder."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from spacy_uwd.core.storage import first_use, write_file
from spacy_uwd.engine.analysis import Analysis
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.hosts import AnalyzerOwner
from spacy_uwd.engine.results.merged import Merged
from spacy_uwd.engine.results.output_tokens import OutputTokens
from spacy_uwd.engine.results.writer import write_merge_offsets
from spacy_uwd.engine.settings import Changes, Settings, refuse_fast_mode
from spacy_uwd.engine.storage.bundle import bundle_from_bytes
from spacy_uwd.engine.storage.loading import MODEL_FILE, read_bundle, read_model_file
from spacy_uwd.finetuning.scoring import Scores
from spacy_uwd.pipeline import scoring
from spacy_uwd.pipeline.cache import recent
from spacy_uwd.pipeline.component import Component
from spacy_uwd.pipeline.documents import DocMaker, token_spans
from spacy_uwd.pipeline.merging import merge_words
from spacy_uwd.pipeline.owners import note_owner
from spacy_uwd.pipeline.setup import HostMeta, prepare_process, prepare_vocab
from spacy_uwd.pipeline.spans import write_spans
from spacy_uwd.pipeline.user_data import KEY, results_of, text_length
from spacy_uwd.stages.segmentation.tokens import Tokens

_OneStep = TypeVar("_OneStep", bound="OneStep")


class OneStep(AnalyzerOwner, HostMeta):
    """`pipeline` is read on first use, since a saved copy must load where that is gone."""

    # Set by a later component that calls `tokens_of`, so that the text is not read twice.
    caches_analyses = False

    def __init__(self, pipeline: str, changes: Changes) -> None:
        refuse_fast_mode(Settings().changed(changes).tokenizer.mode, "a Doc")
        self._pipeline = pipeline
        self._changes = changes
        self._analyzer: Analyzer | None = None
        prepare_process()

    @property
    def analyzer(self) -> Analyzer:
        if self._analyzer is None:
            with first_use:
                if self._analyzer is None:
                    self._analyzer = Analyzer(read_bundle(self._pipeline, self._changes))
        return self._analyzer

    def tokens_of(self, doc: Doc) -> Tokens:
        """Our own tagged pieces of a Doc's text, whatever tokens it has."""
        analysis = recent.get(doc)
        if analysis is None or analysis.tokens.lexicon is not self.base.lexicon:
            return self.analyzer.repeat_tagging(doc.text, results_of(doc))
        return analysis.tokens

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return self.analyzer.bundle.to_bytes()

    def from_bytes(self: _OneStep, data: bytes, *, exclude: Iterable[str] = ()) -> _OneStep:
        self._analyzer = Analyzer(bundle_from_bytes(data, "the stored pipeline", self._changes))
        self._on_load()
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        data = self.to_bytes()
        Path(path).mkdir(parents=True, exist_ok=True)
        write_file(Path(path, MODEL_FILE), data)

    def from_disk(self: _OneStep, path: str | Path, *, exclude: Iterable[str] = ()) -> _OneStep:
        self._analyzer = Analyzer(read_model_file(Path(path), self._changes))
        self._on_load()
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_analyzer": self.analyzer, "_maker": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        prepare_process()

    def _on_load(self) -> None:
        """Called when stored models replace the present ones."""
        self._renew_requirement()

    def _attach(self, doc: Doc, analysis: Analysis, merge_offsets: bytes | None = None) -> Doc:
        """Give a Doc the results of its analysis."""
        note_owner(doc.vocab, self)
        results = doc.user_data[KEY] = self.analyzer.results(analysis, text_length(doc))
        if merge_offsets is not None:
            write_merge_offsets(analysis, merge_offsets, results)
        return doc

    def _cached(self, doc: Doc, analysis: Analysis) -> Doc:
        if self.caches_analyses:
            recent.put(doc, analysis)
        return doc

    def _merged(self, doc: Doc, analysis: Analysis) -> Doc:
        """Make each unknown word one token of a Doc that another tokenizer made."""
        if not analysis.words:
            return self._attach(doc, analysis)
        doc, _ = merge_words(doc, analysis.words, analysis.tokens.lexicon.tagset, cutting=True)
        return self._attach(doc, analysis, Merged(analysis.candidates).merge_offsets)


class WordTokenizer(OneStep):
    _maker: tuple[Analyzer, DocMaker] | None = None

    def __init__(self, vocab: Vocab, pipeline: str, changes: Changes) -> None:
        super().__init__(pipeline, changes)
        self.vocab = vocab
        prepare_vocab(vocab)

    def __call__(self, text: str) -> Doc:
        analysis = self.analyzer.find_words(text)
        merged = Merged(analysis.candidates)
        doc = self.maker.tagged(OutputTokens(analysis.tokens, merged))
        write_spans(doc, analysis.words)
        return self._cached(self._attach(doc, analysis, merged.merge_offsets), analysis)

    def complete(self, doc: Doc) -> Doc:
        """Tag the tokens of a ready-made Doc, and merge its unknown words, as five stages do."""
        analysis = self.analyzer.find_words(doc.text, token_spans(doc))
        self.maker.write_tags(doc, analysis.tokens)
        write_spans(doc, analysis.words)
        return self._merged(doc, analysis)

    @property
    def maker(self) -> DocMaker:
        if self._maker is None or self._maker[0] is not self._analyzer:
            self._maker = self.analyzer, DocMaker(self.vocab, self.base.lexicon.tagset)
        return self._maker[1]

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
        _ = self.maker

    def score(self, examples: Iterable[Example], **options: Any) -> dict[str, Any]:
        examples, known = list(examples), self.lexicon
        scores = Scorer.score_tokenization(examples) | scoring.score_tags(examples)
        scores |= scoring.score_detection(examples, known)
        scores |= scoring.score_candidates(examples, known)
        scores |= scoring.score_extraction(examples, known)
        return scores | scoring.score_words(examples, known)

    def _on_load(self) -> None:
        super()._on_load()
        # The tags must be in the vocabulary before a stored Doc is read.
        _ = self.maker


class Finder(OneStep, Component):
    def __init__(self, name: str, pipeline: str, changes: Changes, merge: bool) -> None:
        super().__init__(pipeline, changes)
        self.name = name
        self._merge = merge

    def __call__(self, doc: Doc) -> Doc:
        analysis = self.analyzer.find_words(doc.text)
        write_spans(doc, analysis.words)
        doc = self._merged(doc, analysis) if self._merge else self._attach(doc, analysis)
        return self._cached(doc, analysis)

    def score(self, examples: Iterable[Example], **options: object) -> Scores:
        return scoring.score_extraction(examples, self.lexicon)


def accept_ready_made_docs(nlp: Language) -> None:
    """spaCy gives a ready-made Doc to no tokenizer, so a one-step pipeline would do nothing to it.

    spaCy has no public hook for this. All input passes through the method that is replaced here.
    """
    nlp._ensure_doc = partial(_analyzed_doc, nlp)  # type: ignore[method-assign]


def _analyzed_doc(nlp: Language, given: str | Doc | bytes) -> Doc:
    if isinstance(given, str):
        return nlp.make_doc(given)
    doc = type(nlp)._ensure_doc(nlp, given)
    if isinstance(nlp.tokenizer, WordTokenizer) and "words" not in results_of(doc):
        return nlp.tokenizer.complete(doc)
    return doc
