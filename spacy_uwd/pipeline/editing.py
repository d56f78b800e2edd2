"""The dictionary methods that all three ways in offer."""

from __future__ import annotations

from pathlib import Path

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.stored import StoredBase
from spacy_uwd.lexicon.known import KnownWords
from spacy_uwd.text.words import check_word


class Editable:
    @property
    def base(self) -> StoredBase:
        raise NotImplementedError

    @property
    def lexicon(self) -> KnownWords:
        return KnownWords(self.base.lexicon, self.base.user)

    def add_word(self, word: str, tag: str | None = None) -> None:
        """Make a word one token wherever it stands. Without a tag, the tagger chooses."""
        self.base.user.add_all([(check_word(word), _checked_tag(tag))])

    def block_word(self, word: str) -> None:
        """Keep a string from ever being a token or an unknown word."""
        self.base.user.block(word)

    def protect(self, pattern: str, tag: str | None = None) -> None:
        """Make each match of a regular expression one token."""
        self.base.user.protect(pattern, _checked_tag(tag))

    def undo(self, word_or_pattern: str) -> None:
        """Take back an added word, a blocked word or a protected pattern."""
        if not self.base.user.forget(word_or_pattern):
            raise InputError(
                f"{word_or_pattern!r} was never added, blocked or protected; "
                "to drop a word of the lexicon, call block_word"
            )

    def load_dictionary(self, path: str | Path, *, encoding: str | None = None) -> None:
        """Add every word of a file, or none if a line is faulty."""
        self.base.load_dictionary(path, encoding)


def _checked_tag(tag: str | None) -> str:
    if tag is not None and not isinstance(tag, str):
        raise InputError(
            f'a tag must be a string, as in tag="n"; {tag!r} is not, and no count is needed'
        )
    return tag or ""
