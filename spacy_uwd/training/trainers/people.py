"""Classify personal names as East Asian or transliterated. No corpus labels this difference."""

from __future__ import annotations

import math
from collections import Counter

from spacy_uwd.lexicon.constants import Mark
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.stages.verification.constants import WordKind
from spacy_uwd.stages.verification.surnames import has_long_surname
from spacy_uwd.training.data.extras import Extras

# Two characters count as a Japanese surname if at least this many listed names start with them.
_MIN_SURNAME_COUNT = 5
# The log-odds added for an East Asian name if it starts with a surname, and subtracted if not.
_SURNAME_ODDS = 2.0
_SMOOTHING = 1e-4


class PersonSorter:
    """A naive Bayes classifier over characters, trained on the unambiguous names."""

    def __init__(self, lexicon: Lexicon, extras: Extras, people: list[str]) -> None:
        self._lexicon = lexicon
        japanese = extras.names.get("japanese", [])
        self._surnames = Counter(name[:2] for name in japanese)
        names = {*people, *extras.names.get("historical", ())}
        foreign = [n for n in names if "·" in n or (len(n) > 2 and self._foreign_share(n) == 1)]
        native = [n for n in names if self._is_surnamed(n) and self._foreign_share(n) < 0.5]
        # The unambiguous names lack the characters that both kinds use, so add names from the
        # lists.
        chinese = filter(self._is_surnamed, extras.names.get("chinese", [])[::20])
        native += [*japanese[::20], *chinese]
        self._counts = [
            Counter(p for n in each for p in _features(n)) for each in (native, foreign)
        ]
        self._totals = [counts.total() + 1 for counts in self._counts]

    def kind(self, name: str) -> WordKind:
        if has_long_surname(name):
            return WordKind.PERSON
        (native, foreign), (natives, foreigners) = self._counts, self._totals
        odds = sum(
            math.log(
                (native[feature] / natives + _SMOOTHING)
                / (foreign[feature] / foreigners + _SMOOTHING)
            )
            for feature in _features(name)
        )
        is_named = self._is_surnamed(name) or self._surnames[name[:2]] >= _MIN_SURNAME_COUNT
        is_native = "·" not in name and odds + (_SURNAME_ODDS if is_named else -_SURNAME_ODDS) > 0
        return WordKind.PERSON if is_native else WordKind.TRANSLITERATION

    def _is_surnamed(self, name: str) -> bool:
        if has_long_surname(name):
            return True
        return len(name) <= 3 and bool(self._lexicon.marks_of(ord(name[0])) & Mark.SURNAME)

    def _foreign_share(self, name: str) -> float:
        marks = (self._lexicon.marks_of(ord(character)) for character in name)
        return sum(bool(mark & Mark.TRANSLITERATING) for mark in marks) / len(name)


def _features(name: str) -> list[tuple[str, bool]]:
    """Return each character, with whether it is the first of the name."""
    return [(character, at == 0) for at, character in enumerate(name)]
