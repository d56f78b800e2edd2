"""Morpheme statistics for the strict rules: which characters bind, and which words stay apart."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from spacy_uwd.core.containers import IntMap, hash_text, int_map
from spacy_uwd.core.storage import State

# Rare words show best how new ones are formed.
_MAX_RARE_COUNT = 3
_BAND_RATIO = 3
_MAX_BAND = 4
_MAX_TIMES_APART = 2


class Binding(NamedTuple):
    """For each position, a band of how often a character is in rare words rather than alone."""

    opening: int = 0
    closing: int = 0
    anywhere: int = 0


def count_morphemes(texts: Iterable[list[str]]) -> State:
    """Return the statistics to store. Each text is a list of its gold words, folded."""
    counts, pairs = Counter[str](), Counter[str]()
    for words in texts:
        counts.update(words)
        pairs.update(a + b for a, b in pairwise(words) if len(a) == 1 or len(b) == 1)
    rare = [word for word, count in counts.items() if len(word) > 1 and count <= _MAX_RARE_COUNT]
    places = (
        Counter(word[0] for word in rare),
        Counter(word[-1] for word in rare),
        Counter(character for word in rare for character in set(word)),
    )
    bindings = {
        character: [_band(place[character], counts[character]) for place in places]
        for character in sorted(set("".join(counts)))
    }
    apart = IntMap()
    for pair, count in pairs.items():
        apart.put(hash_text(pair), min(count, _MAX_TIMES_APART))
    return {"bindings": bindings, "apart": apart.columns()}


def _band(bound: int, alone: int) -> int:
    band = round(math.log((bound + 1) / (alone + 1), _BAND_RATIO))
    return max(-_MAX_BAND, min(band, _MAX_BAND))


class MorphemeStatistics:
    def __init__(self, state: State) -> None:
        self._bindings = {c: Binding(*map(int, bands)) for c, bands in state["bindings"].items()}
        self._apart = int_map(**state["apart"])

    def binding(self, character: str) -> Binding:
        return self._bindings.get(character, Binding())

    def times_apart(self, left: str, right: str) -> int:
        """Return how often the words were adjacent, up to 2. One must be a single character."""
        return int(self._apart.get(hash_text(left + right), 0))
