"""The loaded models of the five stages, from segmentation to verification."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import cython

from spacy_uwd.core.native import array
from spacy_uwd.engine.results.alignment import (
    matches_from_original,
    tokens_from_original,
    words_to_original,
)
from spacy_uwd.lexicon.user import DictionaryMatches
from spacy_uwd.stages.detection.detector import Detector
from spacy_uwd.stages.extraction.extractor import Extractor
from spacy_uwd.stages.segmentation.segmenter import Segmenter
from spacy_uwd.stages.tagging.tagger import Tagger
from spacy_uwd.stages.verification.exclusions import exclusions
from spacy_uwd.stages.verification.learned import accept_learned, propose_learned
from spacy_uwd.stages.verification.verifier import Verifier

if not cython.compiled:
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.engine.analysis import Analysis
    from spacy_uwd.engine.results.merged import Merged
    from spacy_uwd.engine.results.output_tokens import OutputTokens
    from spacy_uwd.engine.results.word_offsets import WordOffsets
    from spacy_uwd.lexicon.constants import Reserved
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.text.normalized import Text, normalize

# Compiled code takes no subclass, such as NumPy's, for an argument that says `str`.
_AnyText = str


class Stage(IntEnum):
    """What follows segmentation. Each stage reads what those before it made."""

    TAGGER = 0
    DETECTOR = 1
    EXTRACTOR = 2
    VERIFIER = 3


_TAGGER = cython.declare(cython.longlong, Stage.TAGGER)
_DETECTOR = cython.declare(cython.longlong, Stage.DETECTOR)
_EXTRACTOR = cython.declare(cython.longlong, Stage.EXTRACTOR)
_VERIFIER = cython.declare(cython.longlong, Stage.VERIFIER)


@dataclass(frozen=True)
class Model:
    """A model that runs only some stages, as in a component or in training, lacks the others."""

    segmenter: Segmenter
    tagger: Tagger
    detector: Detector | None = None
    extractor: Extractor | None = None
    verifier: Verifier | None = None
    # If set, a character is flagged from this probability on, and the rules do not decide.
    min_probability: float | None = None
    weighs_repeats: bool = True
    # The verifier's threshold, which holds for learned words too.
    min_confidence: float = 0.0

    def analyze(self, text: _AnyText, last: Stage = Stage.VERIFIER) -> Analysis:
        analysis: Analysis = _segment(self, str.__str__(text), None, None)
        _run(self, analysis, _TAGGER, last, True)
        return analysis

    def word_offsets(self, text: _AnyText) -> WordOffsets:
        """Return the words that `analyze` finds. Skip the kinds, the evidence and the records."""
        analysis: Analysis = _segment(self, str.__str__(text), None, None)
        # A learned word competes with the records of the other words.
        has_learned: Flag = bool(analysis.matches.learned)
        assert self.extractor is not None
        if not (has_learned or self.extractor.may_join(analysis.tokens)):
            return OutputTokens(analysis.tokens).spans()
        _run(self, analysis, _TAGGER, _VERIFIER, has_learned)
        return OutputTokens(analysis.tokens, Merged(analysis.candidates)).spans()

    def segment(
        self,
        text: _AnyText,
        spans: tuple[Ints, ...] | None = None,
        matches: DictionaryMatches | None = None,
    ) -> Analysis:
        """`spans` has the starts and ends of given tokens. `matches` replaces the dictionary."""
        analysis: Analysis = _segment(self, str.__str__(text), spans, matches)
        return analysis

    def run(self, analysis: Analysis, first: Stage, last: Stage) -> Analysis:
        _run(self, analysis, first, last, True)
        return analysis


@cython.cfunc
def _segment(
    model: Model, original: str, spans: Any, matches: DictionaryMatches | None
) -> Analysis:
    tokens: Tokens
    text: Text = normalize(original)
    matches = matches and matches_from_original(text, matches)
    spans = spans and tokens_from_original(text, *spans)[:2]
    tokens, found = model.segmenter.read(text, spans, matches)
    return Analysis(tokens, found)


@cython.cfunc
def _run(model: Model, analysis: Analysis, first: Int, last: Int, describes: Flag) -> Int:
    tokens = analysis.tokens
    if first == _TAGGER:
        model.tagger.tag(tokens)
        if tokens.network_scores is not None:
            # The standard mode starts without the network's modules.
            from spacy_uwd.neural.labels import retag

            retag(tokens.network_scores, tokens)
    guesses = _hide_foreign_tags(tokens) if tokens.user_tags and first == _TAGGER else {}
    if first <= _DETECTOR <= last:
        _detect(model, analysis, describes)
    if first <= _EXTRACTOR <= last:
        _extract(model, analysis)
    if first <= _VERIFIER <= last:
        _verify(model, analysis, describes)
    for token, tag in guesses.items():
        tokens.tags[token] = tag
    return 0


@cython.cfunc
def _hide_foreign_tags(tokens: Tokens) -> dict[int, int]:
    """Mark each user's tag that the tag set lacks as OUTSIDE, as a staged pipeline reads it.

    Return the tagger's guesses for those tokens, which still give their Universal POS.
    """
    guesses = {}
    for start, tag in tokens.user_tags.items():
        token = tokens.token_at[start] - 1
        if tag and tag not in tokens.lexicon.tagset.ids and token >= 0:
            guesses[token], tokens.tags[token] = tokens.tags[token], Reserved.OUTSIDE
    return guesses


@cython.cfunc
def _detect(model: Model, analysis: Analysis, describes: Flag) -> Int:
    assert model.detector is not None
    analysis.cleared, analysis.rules = model.detector.apply_rules(analysis.tokens, describes)
    if describes or model.min_probability is not None:
        model.detector.weigh(analysis.tokens)
    if model.min_probability is not None:
        array(analysis.tokens.flags)[:] = (
            array(analysis.tokens.probabilities) >= model.min_probability
        )
    return 0


@cython.cfunc
def _extract(model: Model, analysis: Analysis) -> Int:
    assert model.extractor is not None
    analysis.proposals = model.extractor.propose(analysis.tokens, model.weighs_repeats)
    analysis.sources = model.extractor.sources
    if learned := analysis.matches.learned:
        analysis.sources = propose_learned(
            learned, analysis.tokens, analysis.proposals, analysis.sources
        )
    return 0


@cython.cfunc
def _verify(model: Model, analysis: Analysis, describes: Flag) -> Int:
    assert model.verifier is not None
    scores = analysis.tokens.network_scores
    analysis.candidates, analysis.words = model.verifier.verify(
        analysis.tokens,
        analysis.proposals,
        analysis.sources,
        exclusions(analysis.matches),
        describes,
        None if scores is None else scores.confidence_weights,
    )
    if scores is not None and analysis.words:
        from spacy_uwd.engine.accurate import relabel

        analysis.words = relabel(scores, analysis.candidates, analysis.words)
    if learned := analysis.matches.learned:
        analysis.words = accept_learned(
            learned, analysis.candidates, analysis.words, model.min_confidence
        )
    analysis.words = words_to_original(analysis.tokens.text, analysis.words)
    return 0
