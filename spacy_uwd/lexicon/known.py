"""The words that a pipeline knows."""

from __future__ import annotations

from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.lexicon.user import UserDictionary
from spacy_uwd.text.characters import fold
from spacy_uwd.text.invisible import visible


class KnownWords:
    """The lexicon with the user's edits. Supports `in` and `len`."""

    def __init__(self, lexicon: Lexicon, user: UserDictionary) -> None:
        self._lexicon = lexicon
        self._user = user

    def __contains__(self, word: object) -> bool:
        if not isinstance(word, str):
            return False
        folded = fold(visible(str.__str__(word)))
        with self._user.lock:
            is_own = folded in self._user.tags or folded in self._user.soft_words.suggested
            return is_own or (self._has(folded) and folded not in self._user.blocked)

    def __len__(self) -> int:
        with self._user.lock:
            own = self._user.tags.keys() | self._user.soft_words.suggested.keys()
            added = sum(not self._has(word) for word in own)
            return self._lexicon.size + added - sum(map(self._has, self._user.blocked))

    def _has(self, folded: str) -> bool:
        return self._lexicon.costs[self._lexicon.entry(folded)] > 0
