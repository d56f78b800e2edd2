"""Words with a trusted spelling, and the places where a text differs from one by a character."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import cython

if not cython.compiled:
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Int, Ints, mix
    from spacy_uwd.proofreading.similarity import Similarity

# Each position in a term is indexed by two of its neighbours. These are their relative offsets.
_LEFT = (-1, -2, 1, -1, 1)
_RIGHT = (1, -1, 2, -1, 1)
_NO_TERM = cython.declare(cython.longlong, -1)


class NearMiss(NamedTuple):
    """The text matches the term except at `place`, which is at `offset` in the term."""

    place: int
    offset: int
    term: str
    mentions: int


class Terms:
    """An index of terms. `mentions` maps each folded term (two or more characters) to a count."""

    def __init__(self, mentions: Mapping[str, int]) -> None:
        self.words: list[str] = list(mentions)
        self.mentions: list[int] = list(mentions.values())
        # A linked list for each key of neighbours. A link is a term, a position and its character.
        self.heads = IntMap(3 * len(self.words))
        self.terms = IntList()
        self.places = IntList()
        self.codes = IntList()
        self.others = IntList()
        word: str
        for term, word in enumerate(self.words):
            for place in range(len(word)):
                key = _key_in(word, place)
                self.terms.append(term)
                self.places.append(place)
                self.codes.append(ord(word[place]))
                self.heads.put(key, self.others.append(self.heads.get(key, _NO_TERM)))

    def near_misses(
        self, folded: str, codes: Ints, places: Ints, letter_of: Ints, similarity: Similarity
    ) -> list[NearMiss]:
        """Return the near misses with a like-sounding or like-looking character at one of `places`.

        `letter_of` has the letter of each code point. A term of two characters nearly matches
        wherever either occurs, and a longer document has more terms. So the unlike characters
        must be dropped here, before each costs a Python object.
        """
        found: list[NearMiss] = []
        size: Int = len(codes)
        left: Int
        right: Int
        for pattern in range(len(_LEFT) if self.words else 0):
            left, right = _LEFT[pattern], _RIGHT[pattern]
            for item in range(len(places)):
                at = places[item]
                if at < max(-left, 0) or at >= size - max(right, 0):
                    continue
                key = mix(mix(pattern, codes[at + left]), codes[at + right])
                link = self.heads.get(key, _NO_TERM)
                while link != _NO_TERM:
                    term, place = self.terms.items[link], self.places.items[link]
                    written = _letter(letter_of, codes[at])
                    meant = _letter(letter_of, self.codes.items[link])
                    if similarity.is_alike(written, meant) and _differs_only_at(
                        self.words[term], place, folded, at
                    ):
                        found.append(NearMiss(at, place, self.words[term], self.mentions[term]))
                    link = self.others.items[link]
        return found


def _letter(letter_of: Ints, code: Int) -> Int:
    return letter_of[min(code, len(letter_of) - 1)]


def _key_in(word: str, place: Int) -> Int:
    for pattern in range(len(_LEFT)):
        left, right = place + _LEFT[pattern], place + _RIGHT[pattern]
        if left >= 0 and right < len(word):
            return mix(mix(pattern, ord(word[left])), ord(word[right]))
    raise ValueError("a term has one character")


def _differs_only_at(word: str, place: Int, folded: str, at: Int) -> Int:
    start = at - place
    if start < 0 or start + len(word) > len(folded):
        return 0
    for offset in range(len(word)):
        if (word[offset] == folded[start + offset]) == (offset == place):
            return 0
    return 1
