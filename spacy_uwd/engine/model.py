"""The loaded models, and the one statement of the order in which they run."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from spacy_uwd.core.native import Ints, array
from spacy_uwd.detection.detector import Detector
from spacy_uwd.engine.analysis import Analysis
from spacy_uwd.engine.placing import narrow_edits, visible_tokens, widen_words
from spacy_uwd.extraction.extractor import Extractor
from spacy_uwd.lexicon.constants import Reserved
from spacy_uwd.lexicon.user import Edits
from spacy_uwd.segmentation.segmenter import Segmenter
from spacy_uwd.segmentation.tokens import Tokens
from spacy_uwd.tagging.tagger import Tagger
from spacy_uwd.text.invisible import find_gaps
from spacy_uwd.verification.learned import accept_learned, propose_learned
from spacy_uwd.verification.refusals import refusals
from spacy_uwd.verification.verifier import Verifier


class Stage(IntEnum):
    """What follows segmentation. Each stage reads what those before it made."""

    TAGGER = 0
    DETECTOR = 1
    EXTRACTOR = 2
    VERIFIER = 3


_FIRST = Stage.TAGGER


@dataclass(frozen=True)
class Model:
    """A model that runs only some stages, as in a component or in training, lacks the others."""

    segmenter: Segmenter
    tagger: Tagger
    detector: Detector | None = None
    extractor: Extractor | None = None
    verifier: Verifier | None = None
    # The chance from which a character is flagged, if that decides and the rules do not.
    least_chance: float | None = None
    weighs_repeats: bool = True
    # The verifier's threshold, which holds for learned words too.
    least_confidence: float = 0.0

    def analyse(self, text: str, last: Stage = Stage.VERIFIER) -> Analysis:
        return self.run(self.segment(text), _FIRST, last)

    def segment(
        self, text: str, spans: tuple[Ints, ...] | None = None, edits: Edits | None = None
    ) -> Analysis:
        # Compiled code takes no subclass of str, such as NumPy's.
        text = str.__str__(text)
        if (gaps := find_gaps(text)) is None:
            return Analysis(*self.segmenter.read(text, spans, edits))
        spans = spans and visible_tokens(gaps, *spans)[:2]
        tokens, edits = self.segmenter.read(gaps.text, spans, edits and narrow_edits(gaps, edits))
        tokens.gaps = gaps
        return Analysis(tokens, edits)

    def run(self, analysis: Analysis, first: Stage, last: Stage) -> Analysis:
        tokens = analysis.tokens
        if first is _FIRST:
            self.tagger.tag(tokens)
        guesses = _hide_foreign_tags(tokens) if tokens.claimed and first is _FIRST else {}
        for stage, step in _LATER_STEPS:
            if first <= stage <= last:
                step(self, analysis)
        for token, tag in guesses.items():
            tokens.tags[token] = tag
        return analysis


def _hide_foreign_tags(tokens: Tokens) -> dict[int, int]:
    """Later stages see a user's tag that the tag set lacks as a Doc would show it to them.

    Return the tagger's guesses for those tokens, which still give their Universal POS.
    """
    guesses = {}
    for start, tag in tokens.claimed.items():
        token = tokens.token_at[start] - 1
        if tag and tag not in tokens.lexicon.tagset.ids and token >= 0:
            guesses[token], tokens.tags[token] = tokens.tags[token], Reserved.OUTSIDE
    return guesses


def _detect(model: Model, analysis: Analysis) -> None:
    assert model.detector is not None
    analysis.cleared, analysis.rules = model.detector.apply_rules(analysis.tokens)
    model.detector.weigh(analysis.tokens)
    if model.least_chance is not None:
        array(analysis.tokens.flags)[:] = array(analysis.tokens.chances) >= model.least_chance


def _extract(model: Model, analysis: Analysis) -> None:
    assert model.extractor is not None
    analysis.proposals = model.extractor.propose(analysis.tokens, model.weighs_repeats)
    analysis.sources = model.extractor.sources
    if learned := analysis.edits.learned:
        analysis.sources = propose_learned(
            learned, analysis.tokens, analysis.proposals, analysis.sources
        )


def _verify(model: Model, analysis: Analysis) -> None:
    assert model.verifier is not None
    analysis.candidates, analysis.words = model.verifier.verify(
        analysis.tokens, analysis.proposals, analysis.sources, refusals(analysis.edits)
    )
    if learned := analysis.edits.learned:
        analysis.words = accept_learned(
            learned, analysis.candidates, analysis.words, model.least_confidence
        )
    if gaps := analysis.tokens.gaps:
        analysis.words = widen_words(gaps, analysis.words)


_LATER_STEPS = ((Stage.DETECTOR, _detect), (Stage.EXTRACTOR, _extract), (Stage.VERIFIER, _verify))
