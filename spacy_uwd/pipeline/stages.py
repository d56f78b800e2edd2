"""The five components of the staged pipeline. Each reads the Doc, calls the engine, and writes."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import ClassVar

from spacy.tokens import Doc
from spacy.training import Example

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine import rule_files
from spacy_uwd.engine.analysis import Analysis
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.model import Model, Stage
from spacy_uwd.engine.results.reader import (
    Results,
    matches_of,
    numbers,
    refusing_damage,
    to_numbers,
    words_of,
)
from spacy_uwd.engine.results.writer import write_matches
from spacy_uwd.engine.settings import DetectorSettings, ExtractorSettings, VerifierSettings
from spacy_uwd.engine.storage.stages import StoredDetector, StoredExtractor, StoredVerifier
from spacy_uwd.engine.storage.stored import Stored
from spacy_uwd.finetuning.scoring import Scores
from spacy_uwd.pipeline import scoring
from spacy_uwd.pipeline.cache import recent
from spacy_uwd.pipeline.component import Component
from spacy_uwd.pipeline.documents import token_spans
from spacy_uwd.pipeline.merging import merge_words
from spacy_uwd.pipeline.saving import Saved
from spacy_uwd.pipeline.spans import write_spans
from spacy_uwd.pipeline.tokenizer import Tokenizer, is_staged
from spacy_uwd.pipeline.user_data import KEY, require_stage, results_for_writing

_STAGES = tuple(Stage)


class StageComponent(Component):
    STAGE: ClassVar[Stage]
    stored: Stored

    def __init__(self, tokenizer: Tokenizer, name: str, stored: Stored) -> None:
        self.name = name
        self.stored = stored
        self._analyzer = Analyzer(stored)
        self._tokenizer = tokenizer

    def __call__(self, doc: Doc) -> Doc:
        model, stage, results = self.stored.model, self.STAGE, results_for_writing(doc)
        if "edits" not in results and not is_staged(doc.vocab):
            raise foreign_tokens(self.name)
        if stage:
            require_stage(doc, results, _STAGES[stage - 1], self.name)
        analysis = self._analysis(doc, results, model)
        self._analyzer.run_stage(stage, analysis, results)
        self._write(doc, analysis)
        return doc

    def _write(self, doc: Doc, analysis: Analysis) -> None:
        """Set what spaCy has attributes of its own for."""

    def _analysis(self, doc: Doc, results: Results, model: Model) -> Analysis:
        """The Doc's tokens, with the tags that they have now."""
        analysis, maker = recent.get(doc), self._tokenizer.maker
        is_ours = analysis is not None and analysis.tokens.lexicon is model.segmenter.lexicon
        # Columns are slow to read, and the tagger needs no tags.
        agrees = maker.read_tags if self.STAGE else maker.has_tokens
        if analysis is None or not is_ours or not agrees(doc, analysis.tokens):
            analysis = self._analyzer.segment(doc.text, token_spans(doc), matches_of(results))
            maker.read_tags(doc, analysis.tokens)
            write_matches(analysis, results)
            recent.put(doc, analysis)
        return analysis


class TaggerComponent(StageComponent):
    """Its model is stored with the tokenizer, since the verifier uses it too."""

    STAGE = Stage.TAGGER

    def __init__(self, tokenizer: Tokenizer, name: str) -> None:
        super().__init__(tokenizer, name, tokenizer.stored)

    def score(self, examples: Iterable[Example], **options: object) -> Scores:
        return scoring.score_tags(examples)

    def _write(self, doc: Doc, analysis: Analysis) -> None:
        self._tokenizer.maker.write_tags(doc, analysis.tokens)


class DetectorComponent(StageComponent, Saved):
    STAGE = Stage.DETECTOR
    stored: StoredDetector

    def __init__(self, tokenizer: Tokenizer, name: str, settings: DetectorSettings) -> None:
        super().__init__(tokenizer, name, StoredDetector(tokenizer.stored, settings))

    def write_rules(self, path: str | Path) -> int:
        """Write the rules in force, screened, with their counts. Return how many there are."""
        return rule_files.write_rules(self.stored, path)

    def read_rules(self, path: str | Path, *, encoding: str | None = None) -> None:
        """Replace the rules by those of a file like `write_rules` makes."""
        rule_files.read_rules(self.stored, path, encoding)

    def add_rules(
        self, path: str | Path, corpus: str | Path, *, encoding: str | None = None
    ) -> list[rule_files.RuleScore]:
        """Score hand-written rules on a segmented corpus, and add those that are good enough."""
        return rule_files.add_rules(self.stored, path, corpus, encoding)

    def score(self, examples: Iterable[Example], **options: object) -> Scores:
        return scoring.score_detection(examples, self._tokenizer.lexicon)


class ExtractorComponent(StageComponent, Saved):
    STAGE = Stage.EXTRACTOR
    stored: StoredExtractor

    def __init__(self, tokenizer: Tokenizer, name: str, settings: ExtractorSettings) -> None:
        super().__init__(tokenizer, name, StoredExtractor(tokenizer.stored, settings))

    def score(self, examples: Iterable[Example], **options: object) -> Scores:
        return scoring.score_candidates(examples, self._tokenizer.lexicon)


class VerifierComponent(StageComponent, Saved):
    STAGE = Stage.VERIFIER
    stored: StoredVerifier

    def __init__(self, tokenizer: Tokenizer, name: str, settings: VerifierSettings) -> None:
        super().__init__(tokenizer, name, StoredVerifier(tokenizer.stored, settings))

    def score(self, examples: Iterable[Example], **options: object) -> Scores:
        return scoring.score_extraction(examples, self._tokenizer.lexicon)

    def _write(self, doc: Doc, analysis: Analysis) -> None:
        write_spans(doc, analysis.words)


class MergerComponent(Component):
    def __init__(self, tokenizer: Tokenizer, name: str) -> None:
        self.name = name
        self._tokenizer = tokenizer

    def __call__(self, doc: Doc) -> Doc:
        results = results_for_writing(doc)
        if "words" not in results and "edits" not in results and not is_staged(doc.vocab):
            raise foreign_tokens(self.name)
        require_stage(doc, results, Stage.VERIFIER, self.name)
        words = words_of(results)
        if not words:
            return doc
        merged, merge_offsets = merge_words(
            doc, words, self._tokenizer.stored.lexicon.tagset, cutting=False
        )
        merged.user_data[KEY] = results | {"joints": _with_earlier(merge_offsets, results)}
        return merged

    def score(self, examples: Iterable[Example], **options: object) -> Scores:
        return scoring.score_words(examples, self._tokenizer.lexicon)


def foreign_tokens(component: str) -> InputError:
    return InputError(
        f"{component} works only after spacy_uwd.Tokenizer.v1; after any other tokenizer, "
        'replace our five stages by nlp.add_pipe("uwd_finder")'
    )


@refusing_damage
def _with_earlier(merge_offsets: list[int], results: Results) -> bytes:
    return to_numbers(sorted({*merge_offsets, *numbers(results.get("joints", b""))}))
