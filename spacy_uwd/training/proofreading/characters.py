"""The readings of characters from CC-CEDICT, and their shapes from Unihan."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from spacy_uwd.core.native import as_packed
from spacy_uwd.core.storage import State
from spacy_uwd.proofreading.alphabet import Alphabet
from spacy_uwd.proofreading.constants import (
    CANGJIE_BITS,
    LETTERS,
    PROPERTY_WIDTH,
    TONE_BITS,
    CharacterProperty,
    Letter,
    Sound,
)
from spacy_uwd.text.characters import fold

_ENTRY = re.compile(r"(?m)^(\S+) (\S+) \[([^\]]*)\] /(.*)/")
_READING = re.compile(r"([a-z]{1,6})([1-5])")
_FIELD = re.compile(r"(?m)^U\+(\w+)\t(kPhonetic|kCangjie|kFourCornerCode)\t([A-Z]+|\d+)")
_MERGERS = ((r"^([zcs])h", r"\1"), (r"^[nr]", "l"), (r"^f", "h"), (r"([aei])ng$", r"\1n"))


class Headword(NamedTuple):
    traditional: str
    simplified: str
    readings: list[str]
    is_variant: bool


def read_headwords(dictionary: str) -> list[Headword]:
    return [
        Headword(old, new, sound.lower().replace("u:", "v").split(), "variant of" in meaning[:22])
        for old, new, sound, meaning in _ENTRY.findall(dictionary)
    ]


def similarity_state(
    headwords: Iterable[Headword], counts: Mapping[str, int], unihan: str, alphabet: Alphabet
) -> State:
    readings = _readings(headwords, counts, alphabet)
    syllables = ["", *sorted({reading[:-1] for each in readings.values() for reading in each})]
    numbers = {syllable: number for number, syllable in enumerate(syllables)}
    properties = np.zeros((LETTERS, PROPERTY_WIDTH), np.int64)
    for letter, each in readings.items():
        for rank, (reading, _) in enumerate(each.most_common(CharacterProperty.PHONETIC)):
            properties[letter, rank] = numbers[reading[:-1]] << TONE_BITS | int(reading[-1])
    for point, field, value in _FIELD.findall(unihan):
        character = chr(int(point, 16))
        letter = alphabet.letter(character)
        # A Simplified character often has a phonetic class only by its Traditional form.
        if field == "kPhonetic" and value.isdigit():
            properties[letter, CharacterProperty.PHONETIC] = properties[
                letter, CharacterProperty.PHONETIC
            ] or int(value)
        elif field == "kCangjie" and fold(character) == character:
            keys = enumerate(reversed(value))
            code = sum(ord(key) - ord("@") << CANGJIE_BITS * at for at, key in keys)
            properties[letter, CharacterProperty.CANGJIE] = code
        elif field == "kFourCornerCode" and fold(character) == character:
            # Each digit takes four bits. The leading 1 distinguishes 0000 from a missing code.
            properties[letter, CharacterProperty.FOUR_CORNERS] = int(f"1{value}", 16)
    properties[: Letter.FIRST] = 0
    nearness = [_sound_similarity(one, other) for one in syllables for other in syllables]
    return {"traits": as_packed(properties), "nearness": as_packed(nearness)}


def _readings(
    headwords: Iterable[Headword], counts: Mapping[str, int], alphabet: Alphabet
) -> dict[int, Counter[str]]:
    """Return each character's readings, weighted by the counts of the words that use them."""
    readings = defaultdict[int, Counter[str]](Counter)
    for _, word, sounds, _ in headwords:
        # The count of a single character does not say which reading was used.
        weight = counts.get(fold(word), 1) if len(word) > 1 else 1
        for character, sound in zip(word, sounds, strict=False):
            if len(word) == len(sounds) and _READING.fullmatch(sound):
                readings[alphabet.letter(character)][sound] += weight
    return readings


def _sound_similarity(one: str, other: str) -> Sound:
    if one == other:
        return Sound.SAME_BUT_FOR_TONE
    if _merged(one) == _merged(other):
        return Sound.MERGED
    shorter, longer = sorted((one, other), key=len)
    if len(shorter) == len(longer):
        is_near = sum(a != b for a, b in zip(one, other, strict=True)) == 1
    else:
        is_near = any(longer[:at] + longer[at + 1 :] == shorter for at in range(len(longer)))
    return Sound.ONE_LETTER_OFF if is_near else Sound.UNLIKE


def _merged(syllable: str) -> str:
    for pattern, replacement in _MERGERS:
        syllable = re.sub(pattern, replacement, syllable)
    return syllable
