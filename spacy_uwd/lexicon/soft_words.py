"""Soft words, which match only where the context allows: suggested and learned words."""

from __future__ import annotations

from collections.abc import Iterable
from math import isfinite
from typing import NamedTuple

import cython

from spacy_uwd.core.storage import State, require, require_strings
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.text.words import MAX_WORD_LENGTH

if not cython.compiled:
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Int, Ints, mix

# The largest count that the stored formats can hold.
MAX_COUNT = (1 << 63) - 1


class Learned(NamedTuple):
    """Discovery's record of a word. It holds no sentence, because users share pipelines."""

    spelling: str
    occurrences: int
    documents: int
    confidence: float
    kind: str
    tag: str
    keyness: float


class SoftWords:
    """Words are held folded, and no word is both suggested and learned."""

    def __init__(self) -> None:
        # Each word's tag and count; empty and 0 where none was given.
        self.suggested: dict[str, tuple[str, int]] = {}
        self.learned: dict[str, Learned] = {}
        # These never shrink: each word's hash, and the longest length for each first two codes.
        self._hashes = IntMap(1)
        self._longest = IntMap(1)

    def is_empty(self) -> bool:
        return not (self.suggested or self.learned)

    def suggest(self, word: str, tag: str, count: int) -> None:
        self.learned.pop(word, None)
        self.suggested[word] = (tag, count)
        self._index(word)

    def learn(self, word: str, learned: Learned) -> None:
        """Add a word. If it exists, counts are summed, and the larger count decides the rest."""
        old = self.learned.get(word)
        if old is not None:
            total = old.occurrences + learned.occurrences
            votes = old.confidence * old.occurrences + learned.confidence * learned.occurrences
            learned = (old if old.occurrences >= learned.occurrences else learned)._replace(
                occurrences=total,
                documents=old.documents + learned.documents,
                confidence=min(votes / total, 1.0),
                keyness=old.keyness + learned.keyness,
            )
        self.learned[word] = learned
        self._index(word)

    def forget(self, word: str) -> bool:
        return any([self.suggested.pop(word, None), self.learned.pop(word, None)])

    def scan(self, codes: Ints) -> IntList:
        """Return the start and end of each current or removed word, sorted by start and end."""
        found = IntList()
        size: Int = len(codes)
        start: Int
        for start in range(size):
            key: Int = mix(0, codes[start])
            end: Int = start + 1
            longest: Int = self._longest.get(mix(key, codes[end]), 1) if end < size else 1
            while True:
                if self._hashes.get(key, 0):
                    found.append(start)
                    found.append(end)
                if end == size or end - start == longest:
                    break
                key = mix(key, codes[end])
                end += 1
        return found

    def _index(self, word: str) -> Int:
        key: Int = 0
        at: Int
        for at in range(len(word)):
            key = mix(key, ord(word[at]))
            if at == 1:
                self._longest.put(key, max(self._longest.get(key, 0), len(word)))
        return self._hashes.put(key, 1)

    def state(self) -> State:
        """Return the state to store. It is empty if there are no words."""
        state: State = {}
        if self.suggested:
            state["suggested"] = to_columns(self.suggested)
        if self.learned:
            state["learned"] = [[word, *learned] for word, learned in self.learned.items()]
        return state

    def restore(self, state: State) -> None:
        if "suggested" in state:
            for word, (tag, count) in from_columns(state["suggested"]).items():
                self.suggest(word, tag, count)
        for word, *fields in state.get("learned", []):
            learned = Learned(*fields)
            _require_words([word, learned.spelling])
            _require_counts([learned.occurrences, learned.documents])
            require(word not in self.suggested, "a word is both suggested and learned")
            require(isfinite(learned.keyness), "a bad keyness")
            require_mention(learned.kind, learned.tag, learned.confidence, learned.occurrences)
            self.learn(word, learned)


def require_mention(kind: object, tag: object, confidence: object, count: object) -> None:
    """Check the fields of a learned word from a stored pipeline or Doc."""
    require(kind in KINDS and type(tag) is str, "a word has no kind or no tag")
    require(isinstance(confidence, float) and 0 <= confidence <= 1, "a bad confidence")
    require(isinstance(count, int) and count > 0, "a bad count")


def to_columns(words: dict[str, tuple[str, int]]) -> State:
    tags, counts = [tag for tag, _ in words.values()], [count for _, count in words.values()]
    return {"words": list(words), "tags": tags, "counts": counts}


def from_columns(columns: State) -> dict[str, tuple[str, int]]:
    _require_words(columns["words"])
    require_strings(columns["tags"])
    _require_counts(columns["counts"])
    values = zip(columns["tags"], columns["counts"], strict=True)
    return dict(zip(columns["words"], values, strict=True))


def _require_words(words: list[str]) -> None:
    require_strings(words)
    require(all(0 < len(word) <= MAX_WORD_LENGTH for word in words), "a bad word")


def _require_counts(counts: Iterable[object]) -> None:
    require(all(type(count) is int and count >= 0 for count in counts), "a bad count")
