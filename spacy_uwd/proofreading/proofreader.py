"""Scoring candidate corrections, choosing among them, and writing them in the text's script."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.native import Array, array
from spacy_uwd.core.storage import State, first_use, unpack
from spacy_uwd.core.trees import Forest
from spacy_uwd.proofreading.annotated import AnnotatedText
from spacy_uwd.proofreading.constants import (
    MEANT,
    ROW_WIDTH,
    UNIT,
    WRITTEN,
    TypoFeature,
    WordFeature,
)
from spacy_uwd.proofreading.generator import WINDOW_LENGTH, CandidateGenerator, Window
from spacy_uwd.proofreading.terms import Terms
from spacy_uwd.proofreading.typos import Typo, evidence_of, without_overlaps
from spacy_uwd.text.characters import fold
from spacy_uwd.text.normalized import Text
from spacy_uwd.text.searching import Strings
from spacy_uwd.text.tables import DATA

MODEL_PATH = DATA / "proofreader.bin"
# The best F on held-out posts at which under a tenth of the clean ones are flagged.
THRESHOLD = 0.42
# Scoring stops early for a row that the first trees put below these log-odds.
_HOPELESS = -7.0
# Taiwan's own form is at least so much rarer than the other on the mainland, and at most so much
# in Taiwan.
_MAINLAND_RARITY, _TAIWAN_RARITY = 2 * UNIT, UNIT // 2
_SURE = 0.95
_HABIT = 3


class Proofreader:
    def __init__(self, state: State) -> None:
        self.generator = CandidateGenerator(state)
        self._forest = Forest(state["forest"], ROW_WIDTH)
        self._slope, self._bias = map(float, state["calibration"])

    def find(
        self, reading: AnnotatedText, terms: Sequence[Terms] = (), threshold: float = THRESHOLD
    ) -> list[Typo]:
        """Return the typos in the order of the text."""
        windows = self.generator.generate(reading, terms)
        found = [typo for each in windows for typo in self._weigh(each, reading.text, threshold)]
        return without_overlaps(_without_usage(found, reading.text))

    def _weigh(self, window: Window, text: Text, threshold: float) -> Iterator[Typo]:
        if not len(window.rows):
            return
        scores = array(self._forest.scores(window.rows, _HOPELESS))
        probabilities = 1 / (1 + np.exp(-self._slope * scores - self._bias))
        rows, taken = array(window.rows, ROW_WIDTH), set[int]()
        (likely,) = (probabilities >= threshold).nonzero()
        for number in sorted(likely.tolist(), key=lambda number: -probabilities[number]):
            row = rows[number]
            place = window.start + int(row[TypoFeature.PLACE])
            # Each correction was weighed with its neighbours as they are written.
            if taken.isdisjoint((place - 1, place, place + 1)):
                taken.add(place)
                if not (window.is_traditional and _is_regional(row)):
                    yield self._typo(row, place, window, text, float(probabilities[number]))

    def _typo(self, row: Array, place: int, window: Window, text: Text, probability: float) -> Typo:
        """Return a typo that spans the whole corrected word."""
        offset, length = int(row[TypoFeature.TERM_OFFSET]), int(row[TypoFeature.TERM_LENGTH])
        is_term = length > 0
        if not is_term:
            offset, length = (
                int(row[MEANT + WordFeature.WORD_OFFSET]),
                int(row[MEANT + WordFeature.WORD_LENGTH]),
            )
        start, folded, scripts = place - offset, text.folded, self.generator.scripts
        end, meant = start + length, self.generator.alphabet.characters[row[TypoFeature.LETTER]]
        word = folded[start:place] + meant + folded[place + 1 : end]
        script = scripts.traditional if window.is_traditional else scripts.simplified
        spelt = script.spell(word, offset, folded[start - 1 : start], folded[end : end + 1])
        if not is_term:
            first, stop = self.generator.headword_in(word, offset)
            start, end = start + first, start + stop
        correction = text.visible[start:place] + spelt + text.visible[place + 1 : end]
        return Typo(
            text.visible[start:end], correction, start, end, round(probability, 3), evidence_of(row)
        )


def _without_usage(typos: list[Typo], text: Text) -> list[Typo]:
    """Drop the typos whose spelling recurs in a long document, unless they are nearly certain.

    The trees see only the mentions nearby.
    """
    doubtful = [typo for typo in typos if len(typo.text) > 1 and typo.confidence < _SURE]
    if not doubtful or len(text.visible) <= WINDOW_LENGTH:
        return typos
    strings = {fold(string) for typo in doubtful for string in (typo.text, typo.correction)}
    counts = Counter(text.folded[start:end] for start, end in Strings(strings).spans_in(text))
    usage = {t for t in doubtful if counts[fold(t.text)] >= max(_HABIT, counts[fold(t.correction)])}
    return [typo for typo in typos if typo not in usage]


def _is_regional(row: Array) -> bool:
    """Whether the written word is how Taiwan spells the other, as with 計畫 and 計劃."""
    written, meant = row[WRITTEN:], row[MEANT:]
    is_same_word = written[WordFeature.WORD_LENGTH] == meant[WordFeature.WORD_LENGTH] > 1
    mainland = [
        write_features[WordFeature.WORD_COST] - min(write_features[WordFeature.WORD_LEAN], 0)
        for write_features in (written, meant)
    ]
    taiwan = [
        write_features[WordFeature.WORD_COST] + max(write_features[WordFeature.WORD_LEAN], 0)
        for write_features in (written, meant)
    ]
    is_rare_on_mainland = mainland[0] - mainland[1] >= _MAINLAND_RARITY
    return bool(is_same_word and is_rare_on_mainland and taiwan[0] - taiwan[1] <= _TAIWAN_RARITY)


def load_proofreader(path: Path = MODEL_PATH) -> Proofreader:
    """Each model is loaded once in a process, however many threads ask for it."""
    with first_use:
        return _load(path)


@lru_cache(2)
def _load(path: Path) -> Proofreader:
    if not path.is_file():
        raise InputError(f"{path} does not exist; name a proofreader's model, or install again")
    return unpack("proofreader", path.read_bytes(), Proofreader, str(path))
