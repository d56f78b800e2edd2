"""The alphabet, which gives each folded character the number that the models use."""

from __future__ import annotations

import numpy as np

from spacy_uwd.core.native import Array, Ints, array, as_ints
from spacy_uwd.core.storage import require
from spacy_uwd.proofreading.constants import LETTERS, MARGIN, Letter
from spacy_uwd.text.characters import folding_table, kind_table
from spacy_uwd.text.constants import CharacterType

# Punctuation that lies within a clause, and says something of what follows.
INNER_MARKS = "、「」《》()%·"
_BEYOND = 0x40000


def code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le"), "<i4")


def is_han(codes: Array) -> Array:
    return np.asarray(kind_table()[codes] <= CharacterType.COUNTING)


class Alphabet:
    def __init__(self, characters: str) -> None:
        require(len(characters) <= LETTERS - Letter.FIRST, "the alphabet is too long")
        self.characters = " " * Letter.FIRST + characters.ljust(LETTERS - Letter.FIRST)
        kinds = kind_table()[: _BEYOND + 1]
        numbers = np.full(_BEYOND + 1, Letter.EDGE, np.int16)
        numbers[kinds <= CharacterType.COUNTING] = Letter.RARE
        numbers[kinds == CharacterType.DIGIT] = Letter.DIGIT
        numbers[kinds == CharacterType.LETTER] = Letter.LATIN
        numbers[code_points(characters)] = Letter.FIRST + np.arange(len(characters))
        self._numbers = numbers[folding_table()[: _BEYOND + 1]]
        # The same table for compiled code. Its last item serves all higher code points.
        self.letter_of = as_ints(self._numbers)

    def letter(self, character: str) -> int:
        return int(self._numbers.item(min(ord(character), _BEYOND)))

    def letters(self, text: str) -> Array:
        return self._numbers.take(code_points(text), mode="clip").astype(np.int64)

    def with_margins(self, codes: Ints) -> Ints:
        letters = np.full(len(codes) + 2 * MARGIN, Letter.EDGE, np.longlong)
        letters[MARGIN:-MARGIN] = self._numbers.take(array(codes), mode="clip")
        return as_ints(letters)
