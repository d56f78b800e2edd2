"""Turning lists of names and terms into single words, such as a corpus would have.

The lists are raw: they hold phrases, monks' titles and Japanese character forms. None has the names
of China's minorities, so those are composed from transliterated names.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterable, Mapping

from spacy_uwd.lexicon.constants import CORPUS_LIST, MAX_WORD_LENGTH, Mark
from spacy_uwd.lexicon.store import Lexicon, band_of
from spacy_uwd.text.numbers import is_number

DOT = "·"
# A character closes the names of districts if it closes this share of them.
_SUFFIX_SHARE = 0.005
_LONGEST_TERM = 7
_LONGEST_FOREIGN_PART = 5
# How many names are composed for each transliterated one.
_COMPOSED = 4


def usable_names(
    names: Mapping[str, list[str]], people: Iterable[str], lexicon: Lexicon
) -> dict[str, list[str]]:
    """New words by class. `people` may be personal names; the transliterated ones are used."""
    chinese = [name for name in names.get("chinese", ()) if is_chinese_name(name, lexicon)]
    classes = {
        "japanese": [name for name in names.get("japanese", ()) if 3 <= len(name) <= 6],
        "chinese": chinese,
        "wordlike": [n for n in chinese if is_known(n[1:], lexicon) or is_known(n[:2], lexicon)],
        "transliterated": _composed(sorted({n for n in people if is_foreign_name(n, lexicon)})),
        "district": _districts(names.get("district", []), lexicon),
        "medical": _terms(names.get("medical", []), lexicon),
    }
    return {
        kind: [word for word in words if _is_new(word, lexicon)] for kind, words in classes.items()
    }


def is_known(word: str, lexicon: Lexicon) -> bool:
    """Of a word of several characters."""
    return len(word) > 1 and lexicon.costs[lexicon.entry(word)] > 0


def is_chinese_name(word: str, lexicon: Lexicon) -> bool:
    return 2 <= len(word) <= 3 and bool(lexicon.marks_of(ord(word[0])) & Mark.SURNAME)


def is_foreign_name(word: str, lexicon: Lexicon) -> bool:
    """A long one may have one character that seldom spells foreign names."""
    others = sum(not lexicon.marks_of(ord(each)) & Mark.TRANSLITERATING for each in word)
    return 2 <= len(word) <= _LONGEST_FOREIGN_PART and others <= (len(word) > 3) and DOT not in word


def _is_new(word: str, lexicon: Lexicon) -> bool:
    """And written in characters that the lexicon has."""
    is_legible = all(each == DOT or lexicon.entry(each) for each in word)
    is_word = len(word) <= MAX_WORD_LENGTH and not is_number(word)
    return is_legible and is_word and not is_known(word, lexicon)


def _composed(names: list[str]) -> list[str]:
    """Half have a dot. The others begin as one name does and end as another, so no list has them."""
    draw, composed = random.Random(0), []
    for first in names * _COMPOSED:
        second, third = draw.choice(names), draw.choice(names)
        blend = first[:2] + second[-draw.randint(1, 3) :]
        composed.append(draw.choice([blend, blend, blend + DOT + third, third + DOT + first]))
    return composed


def _districts(names: list[str], lexicon: Lexicon) -> list[str]:
    """A stem and a suffix of one character. Standards cut before longer ones, such as 街道."""
    endings = Counter(name[-1] for name in names)
    return [
        name
        for name in names
        if 3 <= len(name) <= 4 and endings[name[-1]] >= _SUFFIX_SHARE * len(names)
        if not _is_in_corpus(name[-2:], lexicon)
    ]


def _terms(entries: list[str], lexicon: Lexicon) -> list[str]:
    """The entries that are no phrases, and the stems that several phrases share."""
    stems = Counter(_without_known_ends(entry, lexicon) for entry in entries)
    terms = {stem for stem, count in stems.items() if count > 1} | (stems.keys() & set(entries))
    terms = {term for term in terms if 3 <= len(term) <= _LONGEST_TERM}
    return sorted(term for term in terms if not _is_phrase(term, terms, lexicon))


def _without_known_ends(entry: str, lexicon: Lexicon) -> str:
    """盐酸利多卡因注射液 gives 利多卡因."""
    for size in range(len(entry) - 3, 1, -1):
        if is_known(entry[:size], lexicon):
            return _without_known_ends(entry[size:], lexicon)
        if is_known(entry[-size:], lexicon):
            return _without_known_ends(entry[:-size], lexicon)
    return entry


def _is_phrase(term: str, terms: set[str], lexicon: Lexicon) -> bool:
    """Known names do not count as its parts: they turn up in transliterations by chance."""
    size = len(term)
    parts = {term[start:end] for start in range(size) for end in range(start + 2, size + 1)}
    return any(
        part in terms or (is_known(part, lexicon) and not is_foreign_name(part, lexicon))
        for part in parts - {term}
    )


def _is_in_corpus(word: str, lexicon: Lexicon) -> bool:
    return band_of(lexicon.facts[lexicon.entry(word)], CORPUS_LIST) > 0
