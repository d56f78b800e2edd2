"""Telling Traditional text from Simplified, and writing a folded character in either."""

from __future__ import annotations

from spacy_uwd.core.storage import State, require, require_strings
from spacy_uwd.text.characters import fold_all


class Script:
    """`usual` has each folded character's spelling. `beside` has the exceptions, by pair."""

    def __init__(self, state: State) -> None:
        usual, beside = state["usual"], state["beside"]
        for strings in (usual, beside):
            require_strings(strings)
        require(all(len(pair) == 2 for pair in beside), "a spelling is no pair")
        self.usual: dict[str, str] = dict(zip(fold_all(usual), usual, strict=True))
        self._beside: dict[str, str] = dict(zip(fold_all(beside), beside, strict=True))

    def spell(self, word: str, offset: int, before: str, after: str) -> str:
        """Spell one character of a folded word. The word takes priority over its context."""
        line, at = f"{before or ' '}{word}{after or ' '}", offset + 1
        sides = (1, 0) if offset else (0, 1)
        for side in sides[: 1 if len(word) > 1 and offset in (0, len(word) - 1) else 2]:
            if pair := self._beside.get(line[at - side : at - side + 2]):
                return pair[side]
        return self.usual.get(word[offset], word[offset])


class Scripts:
    def __init__(self, state: State) -> None:
        self.traditional = Script(state["traditional"])
        self.simplified = Script(state["simplified"])
        self._traditional_only = frozenset(state["traditional_only"])
        self._simplified_only = frozenset(state["simplified_only"])

    def lean(self, text: str) -> int:
        """Above 0 for Traditional text, below for Simplified, and 0 if it could be either."""
        used = set(text)
        return len(used & self._traditional_only) - len(used & self._simplified_only)
