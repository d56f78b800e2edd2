"""Track which file gave each user word, so that a file's words can be removed again."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from spacy_uwd.core.storage import State
from spacy_uwd.lexicon.soft_words import from_columns, to_columns

# The origin of a word that came from no file.
BY_HAND = ""
# A tag and a count.
Given = tuple[str, int]


class Origins:
    def __init__(self) -> None:
        # The latest origin comes last.
        self._words: dict[str, dict[str, Given]] = {}

    def record(self, origin: str, words: Iterable[tuple[str, Given]]) -> None:
        self._words[origin] = self._words.pop(origin, {})
        self._words[origin].update(words)

    def forget(self, word: str) -> None:
        for words in self._words.values():
            words.pop(word, None)

    def drop(self, origin: str) -> Iterator[tuple[str, Given | None]]:
        """Remove an origin. Yield each of its words, with another origin's entry for it or None."""
        for word in self._words.pop(origin, {}):
            others = (words[word] for words in reversed(self._words.values()) if word in words)
            yield word, next(others, None)

    def state(self) -> State:
        """Return the state to store. It is empty if no word came from a file."""
        if not self._words.keys() - {BY_HAND}:
            return {}
        return {origin: to_columns(words) for origin, words in self._words.items()}

    def restore(self, state: State) -> None:
        if state:
            self._words = {origin: from_columns(columns) for origin, columns in state.items()}
