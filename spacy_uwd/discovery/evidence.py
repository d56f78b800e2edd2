"""What a corpus says of its nominees: their counts, cohesion and the judge's signs."""

from __future__ import annotations

import math
import tempfile
from collections.abc import Callable
from itertools import accumulate, pairwise
from pathlib import Path

import numpy as np

from spacy_uwd.core.containers import hash_text, int_map
from spacy_uwd.core.native import Array, array, as_ints
from spacy_uwd.discovery.census import NEIGHBOUR_CLASSES, parts_of
from spacy_uwd.discovery.nominees import Nominee, nominate
from spacy_uwd.discovery.passes import Passes, Shard
from spacy_uwd.discovery.shards import WorkFolder
from spacy_uwd.discovery.workers import Workers
from spacy_uwd.engine.model import Model
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.recurrence.constants import LEAST_MENTIONS, SIGNS, TALLY_WIDTH, Sum
from spacy_uwd.recurrence.signs import Signs
from spacy_uwd.text.folded import Text


class Evidence:
    def __init__(
        self, passes: Passes, shards: list[Shard], nominees: list[Nominee], lexicon: Lexicon
    ) -> None:
        self.nominees = nominees
        self.lexicon = lexicon
        self.texts = texts = [nominee.text for nominee in nominees]
        strings = dict.fromkeys([*texts, *(part for text in texts for part in parts_of(text))])
        self.ids = {string: number for number, string in enumerate(strings)}
        self.census = passes.count(shards, list(strings), len(texts))
        self.size = max(int(self.census.characters.sum()), 2)

    def occurrences(self, text: str) -> int:
        """Wherever the characters stand, inside other words too."""
        return int(
            self.census.occurrences[self.ids[text]]
            if text[1:]
            else self.census.characters[ord(text)]
        )

    def signs(self) -> Array:
        """A row of the judge's features for each nominee."""
        census, (codes,) = self.census, self.census.characters.nonzero()
        keys = [*map(hash_text, self.ids), *(hash_text(chr(code)) for code in codes)]
        counts = int_map(as_ints(keys), as_ints([*census.occurrences, *census.characters[codes]]))
        texts = self.texts
        census.tallies[Sum.SUPPORT :: TALLY_WIDTH] = [1000 * n.support for n in self.nominees]
        signs = Signs(self.lexicon, Text("".join(texts)), counts, self.size)
        signs.prepare(census.tallies.data, len(texts), census.climate.data)
        for number, (start, end) in enumerate(pairwise(accumulate(map(len, texts), initial=0))):
            signs.describe(number, start, end)
        return array(signs.rows, SIGNS)

    def cohesion(self, text: str) -> float:
        """Normalised pointwise mutual information at the weakest joint, from -1 to 1."""
        together = self.occurrences(text)
        if not together:
            return -1.0
        joints = range(1, len(text))
        apart = max(self.occurrences(text[:at]) * self.occurrences(text[at:]) for at in joints)
        surprise = max(math.log(self.size / together), 1.0)
        return min(max(math.log(together * self.size / max(apart, 1)) / surprise, -1.0), 1.0)

    def variety(self, number: int) -> float:
        """Branching entropy on the duller side, as a share of the most that the count allows."""
        count = int(self.census.counts[number])
        if count < 2:
            return 0.0
        shares = self.census.neighbours.reshape(-1, 2, NEIGHBOUR_CLASSES)[number] / count
        entropy = (-shares * np.log(shares + 1e-12)).sum(axis=1).min()
        return float(min(max(entropy, 0.0) / math.log(min(count, NEIGHBOUR_CLASSES / 2)), 1.0))


def gather_here(model: Model, texts: list[str], wanted: Callable[[str], bool]) -> Evidence:
    """Of a corpus that is small enough for one process, as in training."""
    with tempfile.TemporaryDirectory() as scratch:
        passes = Passes(WorkFolder(Path(scratch)), Workers(), model, "", False)
        shards = passes.survey(texts, LEAST_MENTIONS, True)
        nominees = nominate(passes.words(shards), wanted, passes.workers.capacity, Path(scratch))
        return Evidence(passes, shards, nominees, model.segmenter.lexicon)
