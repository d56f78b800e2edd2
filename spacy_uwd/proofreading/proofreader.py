"""From suspects to typos: weighing them, choosing among them, and spelling the corrections."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.native import Array, array
from spacy_uwd.core.storage import State, unpack
from spacy_uwd.core.trees import Forest
from spacy_uwd.proofreading.constants import MEANT, ROW_WIDTH, UNIT, WRITTEN, Sign, View
from spacy_uwd.proofreading.reading import Reading
from spacy_uwd.proofreading.survey import Stretch, Surveyor
from spacy_uwd.proofreading.terms import Terms
from spacy_uwd.proofreading.typos import Typo, evidence_of, without_overlaps
from spacy_uwd.text.folded import Text
from spacy_uwd.text.tables import DATA

MODEL_PATH = DATA / "proofreader.bin"
# The best F on held-out posts at which under a tenth of the clean ones are flagged.
THRESHOLD = 0.45
# No row that the first trees put below these log-odds recovers.
_HOPELESS = -7.0
# How much more a word must lean toward Taiwan than its correction, to be that region's own form.
_REGIONAL_LEAN = 2 * UNIT
# And how much rarer than the correction it may be there.
_REGIONAL_RARITY = UNIT


class Proofreader:
    def __init__(self, state: State) -> None:
        self.surveyor = Surveyor(state)
        self._forest = Forest(state["forest"], ROW_WIDTH)

    def find(
        self, reading: Reading, terms: Sequence[Terms] = (), threshold: float = THRESHOLD
    ) -> list[Typo]:
        """In the order of the text."""
        stretches = self.surveyor.survey(reading, terms)
        found = [typo for each in stretches for typo in self._weigh(each, reading.text, threshold)]
        return without_overlaps(found)

    def _weigh(self, stretch: Stretch, text: Text, threshold: float) -> Iterator[Typo]:
        if not len(stretch.rows):
            return
        chances = 1 / (1 + np.exp(-array(self._forest.scores(stretch.rows, _HOPELESS))))
        rows, taken = array(stretch.rows, ROW_WIDTH), set[int]()
        (likely,) = (chances >= threshold).nonzero()
        for number in sorted(likely.tolist(), key=lambda number: -chances[number]):
            row = rows[number]
            place = stretch.start + int(row[Sign.PLACE])
            # Each correction was weighed with its neighbours as they are written.
            if taken.isdisjoint((place - 1, place, place + 1)):
                taken.add(place)
                if not (stretch.is_traditional and _is_regional(row)):
                    yield self._typo(row, place, stretch, text, float(chances[number]))

    def _typo(self, row: Array, place: int, stretch: Stretch, text: Text, chance: float) -> Typo:
        """It covers the word that the correction makes."""
        offset, length = int(row[Sign.TERM_OFFSET]), int(row[Sign.TERM_LENGTH])
        if not length:
            offset, length = int(row[MEANT + View.WORD_OFFSET]), int(row[MEANT + View.WORD_LENGTH])
        start, folded, scripts = place - offset, text.folded, self.surveyor.scripts
        end, meant = start + length, self.surveyor.alphabet.characters[row[Sign.LETTER]]
        word = folded[start:place] + meant + folded[place + 1 : end]
        script = scripts.traditional if stretch.is_traditional else scripts.simplified
        spelt = script.spell(word, offset, folded[start - 1 : start], folded[end : end + 1])
        correction = text.raw[start:place] + spelt + text.raw[place + 1 : end]
        return Typo(text.raw[start:end], correction, start, end, round(chance, 3), evidence_of(row))


def _is_regional(row: Array) -> bool:
    """Whether the written word is how Taiwan spells the other, as with 計畫 and 計劃."""
    written, meant = row[WRITTEN:], row[MEANT:]
    is_same_word = written[View.WORD_LENGTH] == meant[View.WORD_LENGTH] > 1
    leans = meant[View.WORD_LEAN] - written[View.WORD_LEAN] >= _REGIONAL_LEAN
    in_taiwan = [view[View.WORD_COST] + max(view[View.WORD_LEAN], 0) for view in (written, meant)]
    return bool(is_same_word and leans and in_taiwan[0] <= in_taiwan[1] + _REGIONAL_RARITY)


@lru_cache(2)
def load_proofreader(path: Path = MODEL_PATH) -> Proofreader:
    """Once for each process, since it never changes."""
    if not path.is_file():
        raise InputError(f"{path} does not exist; name a proofreader's model, or install again")
    return unpack("proofreader", path.read_bytes(), Proofreader, str(path))
