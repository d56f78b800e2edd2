"""The words of several lists, with a cost for the mainland and one for Taiwan."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from spacy_uwd.core.native import as_ints, as_packed
from spacy_uwd.core.storage import State
from spacy_uwd.proofreading import constants
from spacy_uwd.proofreading.alphabet import Alphabet
from spacy_uwd.proofreading.constants import LETTER_BITS, UNIT, WORD_LENGTH_CAP, Letter
from spacy_uwd.text.characters import fold_all

# Word classes, by the first letter of jieba's tags. Similar classes are next to each other.
_CLASSES = "nstfrmqbazidvpcuy"
_PROPER = len(_CLASSES) + 1
# Term lists count on another scale and dictionaries have no counts, so both get limits.
_MAX_FOR_TERM = 300
_MIN_FOR_HEADWORD = 10
# Taiwan's words get a small mainland count, because the mainland list lacks many common words.
_TAIWAN_SHARE = 0.05


@dataclass(frozen=True)
class Vocabulary:
    """The counts and tags of folded words."""

    mainland: Counter[str]
    taiwan: Counter[str]
    headwords: set[str]
    tags: dict[str, str]

    def counts(self) -> dict[str, int]:
        """Return the count of every word, on the scale of the mainland list."""
        scale = _TAIWAN_SHARE * self.mainland.total() / self.taiwan.total()
        counts = Counter({word: math.ceil(n * scale) for word, n in self.taiwan.items()})
        counts |= Counter(dict.fromkeys(self.headwords, _MIN_FOR_HEADWORD))
        return dict(counts | self.mainland)

    def state(self, alphabet: Alphabet) -> State:
        counts = self.counts()
        total, taiwan_total = self.mainland.total(), self.taiwan.total()
        values = {}
        for word, count in counts.items():
            letters = [alphabet.letter(character) for character in word]
            if 0 < len(word) <= WORD_LENGTH_CAP and min(letters) >= Letter.FIRST:
                key = sum(letter << LETTER_BITS * at for at, letter in enumerate(letters[::-1]))
                taiwan = self.taiwan[word] / taiwan_total or 1 / total
                values[key] = (
                    _cost(count / total)
                    | _cost(taiwan) << constants.TAIWAN_SHIFT
                    | (word in self.headwords) << constants.HEADWORD_SHIFT
                    | _class_of(self.tags.get(word, "")) << constants.CLASS_SHIFT
                )
        keys = sorted(values)
        return {"words": as_ints(keys), "word_values": as_packed([values[key] for key in keys])}


def folded_counts(lists: Iterable[Mapping[str, int]]) -> Counter[str]:
    total = Counter[str]()
    for counts in lists:
        for word, count in zip(fold_all(list(counts)), counts.values(), strict=True):
            total[word] += count
    return +total


def with_terms(counts: Counter[str], terms: Counter[str]) -> Counter[str]:
    capped = {word: min(math.isqrt(count) + 2, _MAX_FOR_TERM) for word, count in terms.items()}
    return counts | Counter(capped)


def _cost(probability: float) -> int:
    return max(round(-UNIT * math.log(probability)), 1)


def _class_of(tag: str) -> int:
    if tag.startswith(("nr", "ns", "nt", "nz")):
        return _PROPER
    return _CLASSES.find(tag[:1]) + 1 if tag else 0
