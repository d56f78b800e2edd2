"""The dictionary methods of the Analyzer, the tokenizers and the finder."""

from __future__ import annotations

import os
import re
from numbers import Integral
from pathlib import Path

import regex

from spacy_uwd.core.errors import InputError
from spacy_uwd.engine.entries import Entry
from spacy_uwd.engine.storage.base import StoredBase
from spacy_uwd.lexicon.known import KnownWords
from spacy_uwd.lexicon.soft_words import MAX_COUNT
from spacy_uwd.text.words import check_word

# These flags have the same values in `re` and in `regex`.
_INLINE_FLAGS = {re.IGNORECASE: "i", re.MULTILINE: "m", re.DOTALL: "s", re.VERBOSE: "x"}


class DictionaryMethods:
    @property
    def base(self) -> StoredBase:
        raise NotImplementedError

    @property
    def lexicon(self) -> KnownWords:
        return KnownWords(self.base.lexicon, self.base.user)

    @property
    def learned(self) -> list[Entry]:
        """The new words that `adapt` learned, commonest first, without examples or verdicts."""
        known = self.lexicon
        with self.base.user.lock:
            learned = list(self.base.user.soft_words.learned.values())
        entries = (
            Entry(
                w.spelling,
                w.occurrences,
                w.documents,
                w.confidence,
                w.kind,
                w.tag,
                (),
                (),
                w.keyness,
            )
            for w in learned
            if w.spelling not in known
        )
        return sorted(entries, key=lambda entry: (-entry.count, entry.text))

    def add_word(self, word: str, tag: str | None = None) -> None:
        """Make a word one token wherever it stands. Without a tag, the tagger chooses."""
        with self.base.user.lock:
            self.base.user.add_all([(check_word(word), _checked_tag(tag))])

    def suggest_word(self, word: str, tag: str | None = None, count: int | None = None) -> None:
        """Make a word known, and one token where it fits. A higher count fits in more places."""
        entry = check_word(word), _checked_tag(tag), _checked_count(count)
        with self.base.user.lock:
            self.base.user.suggest_all([entry])

    def block_word(self, word: str) -> None:
        """Keep a string from ever being a token or an unknown word."""
        with self.base.user.lock:
            self.base.user.block(check_word(word))

    def protect(self, pattern: str | re.Pattern[str], tag: str | None = None) -> None:
        """Make each match of a regular expression one token."""
        with self.base.user.lock:
            self.base.user.protect(_pattern_text(pattern), _checked_tag(tag))

    def undo(self, word_or_pattern: str | re.Pattern[str]) -> None:
        """Take back an added, suggested, learned or blocked word, or a protected pattern."""
        with self.base.user.lock:
            was_there = self.base.user.forget(_pattern_text(word_or_pattern))
        if not was_there:
            raise InputError(
                f"{word_or_pattern!r} was never added, suggested, learned, blocked or protected; "
                "to drop a word of the lexicon, call block_word"
            )

    def load_dictionary(
        self,
        path: str | Path,
        *,
        encoding: str | None = None,
        mode: str = "force",
        replace: bool = False,
    ) -> None:
        """Add every word of a file, or none if a line is faulty.

        With `mode="suggest"` they are suggested. A jieba count of 0 blocks its string, and doubtful
        lines give warnings. `replace` first drops what the file gave before.
        """
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"path cannot be {path!r}; give the name of a dictionary file")
        if not isinstance(encoding, str | None):
            raise InputError(f'encoding cannot be {encoding!r}; give a name such as "gbk", or None')
        self.base.load_dictionary(path, encoding, mode, replace)


def _pattern_text(pattern: object) -> str:
    """Return a string as it is, and a compiled pattern as one that holds its flags."""
    if isinstance(pattern, re.Pattern | regex.Pattern) and isinstance(pattern.pattern, str):
        flags = _INLINE_FLAGS | {re.ASCII if isinstance(pattern, re.Pattern) else regex.ASCII: "a"}
        letters = "".join(letter for flag, letter in flags.items() if pattern.flags & flag)
        return f"(?{letters})" * bool(letters) + pattern.pattern
    if not isinstance(pattern, str):
        raise InputError(f"a word or a pattern cannot be {pattern!r}; give a string")
    return str.__str__(pattern)


def _checked_count(count: object) -> int:
    if count is None:
        return 0
    if not isinstance(count, Integral) or isinstance(count, bool) or int(count) < 0:
        raise InputError(f"count cannot be {count!r}; give a whole number from 0 up, or None")
    return min(int(count), MAX_COUNT)


def _checked_tag(tag: str | None) -> str:
    if tag is not None and not isinstance(tag, str):
        raise InputError(f'a tag must be a string, as in tag="n"; {tag!r} is not')
    return str.__str__(tag or "")
