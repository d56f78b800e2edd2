"""A text, annotated with the results of the pipeline and the user's dictionary."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from spacy_uwd.core.native import Array, Ints, as_ints
from spacy_uwd.lexicon.rules import NAME_KIND_NAMES
from spacy_uwd.proofreading.constants import (
    ANNOTATION_WIDTH,
    MARGIN,
    MAX_MENTIONS,
    Annotation,
    Protection,
)
from spacy_uwd.stages.detection.constants import CERTAIN
from spacy_uwd.stages.verification.unknown_word import UnknownWord
from spacy_uwd.text.normalized import Text

_SURE = 0.9
_PERCENT = 100


@dataclass(frozen=True)
class AnnotatedText:
    """`probabilities` is the detector's output per character. `protected` ranges get no typos."""

    text: Text
    probabilities: Array
    words: Sequence[UnknownWord]
    protected: Iterable[tuple[int, int]] = ()

    def mentions(self) -> Counter[str]:
        return Counter(self.text.folded[w.start_char : w.end_char] for w in self.words)

    def char_annotations(self, mentions: Counter[str]) -> Array:
        """Return a row of `Annotation` for each character."""
        char_annotations = np.zeros((len(self.text.visible), ANNOTATION_WIDTH), np.int8)
        char_annotations[: len(self.probabilities), Annotation.PROBABILITY] = (
            self.probabilities // (CERTAIN // _PERCENT)
        )
        for word in self.words:
            start, end, confidence = word.start_char, word.end_char, word.confidence
            is_name = word.kind in NAME_KIND_NAMES
            char_annotations[start:end, Annotation.CONFIDENCE :] = (
                _PERCENT * confidence,
                min(end - start, _PERCENT),
                is_name,
                min(mentions[self.text.folded[start:end]], MAX_MENTIONS),
                Protection.NAME if is_name and confidence >= _SURE else Protection.NONE,
            )
        for start, end in self.protected:
            char_annotations[start:end, Annotation.PROTECTION] = Protection.FULL
        return char_annotations


def with_margins(char_annotations: Array) -> Ints:
    wide = np.zeros((len(char_annotations) + 2 * MARGIN, ANNOTATION_WIDTH), np.longlong)
    wide[MARGIN:-MARGIN] = char_annotations
    return as_ints(wide)
