"""One text as an Analyzer reads it. Each step runs only if its result is asked for."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.results.alignment import matches_to_original
from spacy_uwd.engine.results.annotations import typos_of
from spacy_uwd.engine.results.output_tokens import OutputTokens
from spacy_uwd.engine.results.reader import Results
from spacy_uwd.engine.results.words import EntitySpan, Word
from spacy_uwd.proofreading.typos import Typo
from spacy_uwd.stages.verification.unknown_word import UnknownWord

if TYPE_CHECKING:
    from spacy_uwd.engine.typos import TypoFinder


class AnalyzedText:
    def __init__(self, analyzer: Analyzer, text: str) -> None:
        self.text = text
        self._analyzer = analyzer
        self._analysis = analyzer.find_words(text)

    @cached_property
    def results(self) -> Results:
        return self._analyzer.results(self._analysis, len(self.text))

    @cached_property
    def output(self) -> OutputTokens:
        return self._analyzer.merge(self._analysis)

    def unknown_words(self) -> list[UnknownWord]:
        return self._analysis.words

    def pieces(self) -> list[Word]:
        """The tokens before merging, white space too."""
        return OutputTokens(self._analysis.tokens).records(self._analysis.words)

    def words(self) -> list[Word]:
        """The tokens after merging, white space too."""
        return self.output.records(self._analysis.words)

    def entities(self) -> list[EntitySpan]:
        tokens, words = self._analysis.tokens, self._analysis.words
        matches = matches_to_original(tokens.text, self._analysis.matches)
        return self._analyzer.find_entities(tokens, words, matches)

    def typos(self, finder: TypoFinder) -> list[Typo]:
        self._analyzer.find_typos(self.text, self.results, finder)
        return typos_of(self.results)
