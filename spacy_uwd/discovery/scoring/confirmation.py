"""The word confirmation agent of Tsai, Sung and Hsu (2003). docs/papers.md gives its order."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from spacy_uwd.discovery.counting.max_match import segment_longest
from spacy_uwd.files.reader import read_table
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.lexicon.tagsets import ROLES
from spacy_uwd.text.constants import CharacterType
from spacy_uwd.text.normalized import Text
from spacy_uwd.text.numbers import CHINESE_DIGITS, is_digits

CODES = {
    "K0": "the dictionary has it",
    "K1": "two long words that a word list has as one",
    "K2": "a compound of two long words",
    "K3": "it starts and ends with a long word",
    "K4": "at most half of its sentences are ambiguous",
    "K5": "it is frequent",
    "D0": "nothing speaks for it",
    "D1": "two long words, one of them a function word",
    "D2": "it holds a function word",
    "D5": "over half of its sentences are ambiguous",
    "D6": "it ends in a Chinese digit",
    "D7": "digits before a long word",
    "D8": "a classifier and its noun",
    "D9": "it holds a symbol",
}
COMPOUND_CODES = ("K1", "K2", "K3")
STOP_LISTS = ("stop_first", "stop_middle", "stop_last")
_FREQUENT = 10
_PATTERNS = {
    *((first, second) for first in ("noun", "verb") for second in ("noun", "verb")),
    *((a, b) for a in ("adjective", "adverb") for b in ("noun", "verb", "adjective", "adverb")),
}


class Finding(NamedTuple):
    """The rule that applies to a string. `remainders` are its parts between stop words."""

    code: str
    words: list[str]
    remainders: tuple[str, ...] = ()

    def __str__(self) -> str:
        left = f", leaving {'、'.join(self.remainders)}" if self.remainders else ""
        return f"{self.code}, {'/'.join(self.words)}: {CODES[self.code]}{left}"


class Confirmer:
    def __init__(
        self, lexicon: Lexicon, stop_lists: Mapping[str, str | Path] | None = None
    ) -> None:
        self.lexicon = lexicon
        lists = (set(read_table(name, (stop_lists or {}).get(name))) for name in STOP_LISTS)
        self.stop_first, self.stop_middle, self.stop_last = lists
        self._own_lists = set(stop_lists or ())

    def own_stop_word(self, words: list[str]) -> str:
        """Return a word that stands where one of the user's stop lists forbids it, or ""."""
        places = (
            ("stop_first", self.stop_first, words[:1]),
            ("stop_middle", self.stop_middle, words[1:-1]),
            ("stop_last", self.stop_last, words[-1:]),
        )
        own = ((listed, there) for name, listed, there in places if name in self._own_lists)
        return next((word for listed, there in own for word in there if word in listed), "")

    def confirm(self, text: str, frequency: int, ambiguous: list[int]) -> Finding:
        """`ambiguous` has 1 or 0 for each sampled sentence."""
        words = segment_longest(self.lexicon, text)
        code = self._by_form(text, words)
        if code:
            return Finding(code, words)
        remainders = self._between_stop_words(words)
        if remainders != ["".join(words)]:
            return Finding("D2", words, tuple(part for part in remainders if len(part) > 1))
        clear = bool(ambiguous) and 2 * sum(ambiguous) <= len(ambiguous)
        return Finding(self._by_use(words, frequency, clear, bool(ambiguous)), words)

    def _by_form(self, text: str, words: list[str]) -> str:
        if len(words) == 1 and self.lexicon.costs[self.lexicon.entry(words[0])]:
            return "K0"
        types = memoryview(Text(text).char_types)
        if any(each > CharacterType.LETTER and each != CharacterType.DOT for each in types):
            return "D9"
        if len(words) < 2:
            return "D0"
        if is_digits(words[0]) and len(words[1]) > 1:
            return "D7"
        if words[-1] in CHINESE_DIGITS:
            return "D6"
        counts_noun = len(words) == 2 and len(words[1]) > 1 and self._usual(words[1], "noun")
        return "D8" if counts_noun and len(words[0]) == 1 and self._is_classifier(words[0]) else ""

    def _between_stop_words(self, words: list[str]) -> list[str]:
        first = words[0] in self.stop_first
        kept = words[first : len(words) - (words[-1] in self.stop_last)]
        inner = ["\n" if word in self.stop_middle else word for word in kept[1:-1]]
        return "".join([*kept[:1], *inner, *kept[1:][-1:]]).split("\n")

    def _by_use(self, words: list[str], frequency: int, clear: bool, sampled: bool) -> str:
        long_words = [word for word in words if len(word) > 1]
        has_function_word = any(self._usual(word, "function") for word in long_words)
        if len(words) == len(long_words) == 2:
            if has_function_word:
                return "D1"
            if clear and self.lexicon.list_entries[self.lexicon.entry("".join(words))]:
                return "K1"
            return "K2" if clear and self._fits_pattern(words) else "D2" if sampled else "D0"
        if has_function_word:
            return "D2"
        if clear:
            return "K3" if len(words[0]) > 1 and len(words[-1]) > 1 else "K4"
        return "K5" if frequency >= _FREQUENT else "D5" if sampled else "D0"

    def _fits_pattern(self, words: list[str]) -> bool:
        """Return whether each word has only one category, and the two categories form compounds."""
        first, second = (self._categories(word) for word in words)
        return len(first) == len(second) == 1 and (first.pop(), second.pop()) in _PATTERNS

    def _categories(self, word: str) -> set[str]:
        """Return the categories of the tags with a tenth of the word's uses, or else noun."""
        tags = self._tags(word)
        names = ("adverb", "adjective", "noun", "verb")
        common = (roles for roles, count in tags if 10 * count >= tags[0][1])
        return {next((n for n in names if roles & ROLES[n]), "") for roles in common} or {"noun"}

    def _usual(self, word: str, role: str) -> bool:
        tags = self._tags(word)
        return bool(tags[0][0] & ROLES[role]) if tags else role == "noun"

    def _is_classifier(self, word: str) -> bool:
        tags = self._tags(word)
        return any(roles == ROLES["classifier"] and 3 * n >= tags[0][1] for roles, n in tags)

    def _tags(self, word: str) -> list[tuple[int, int]]:
        """Return the roles and count of each of the word's tags, most frequent first."""
        lexicon, entry = self.lexicon, self.lexicon.entry(word)
        items = range(lexicon.tag_offsets[entry], lexicon.tag_offsets[entry + 1])
        return [(lexicon.roles[lexicon.tag_ids[item]], lexicon.tag_counts[item]) for item in items]
