"""A segmented text as parallel arrays: what every later stage works on."""

from __future__ import annotations

from typing import Any

import cython

from spacy_uwd.text.capitals import is_capital_number

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.lexicon.constants import Reserved
    from spacy_uwd.lexicon.store import Lexicon
    from spacy_uwd.stages.segmentation.constants import Joinability, TokenType
    from spacy_uwd.stages.segmentation.crf import Crf
    from spacy_uwd.text.constants import CharacterType
    from spacy_uwd.text.normalized import Text

_MAX_LOOKBACK = 64


def is_chinese_word(char_types: Ints, start: Int, end: Int) -> Flag:
    """Whether some characters are neither a number, nor a date, nor a Latin string."""
    chinese: Int = 0
    foreign: Int = 0
    for at in range(start, end):
        chinese += char_types[at] == CharacterType.HAN
        foreign += CharacterType.COUNTING < char_types[at] <= CharacterType.LETTER
    if char_types[start] == CharacterType.DIGIT == char_types[start + max(foreign, 1) - 1]:
        return False
    # A letter or two may be part of a word, as in Q弹糕.
    return chinese > 0 and foreign <= 2 and end - start > 1


class Tokens:
    """The tagger fills `tags`, and the detector `flags` and `probabilities`.

    `crf` is None if the pipeline has no character model. Offsets count in `text.visible`.
    """

    def __init__(
        self, text: Text, lexicon: Lexicon, crf: Crf | None, user_tags: dict[int, str]
    ) -> None:
        self.text = text
        self.codes = text.codes
        self.char_types = text.char_types
        self.lexicon = lexicon
        self.crf = crf
        self.user_tags = user_tags
        # In the accurate mode, what `Rescorer.rescore` returned.
        self.network_scores: Any = None

    def at(self, starts: Ints, ends: Ints) -> Tokens:
        """Set the tokens' offsets. Call this first."""
        has_own: Flag = len(self.user_tags) > 0
        self.size = size = len(starts)
        self.starts = starts
        self.ends = ends
        self.hashes = ints(size)
        self.types = ints(size)
        self.tags = ints(size)
        self.flags = ints(size)
        self.probabilities = ints(size)
        self.joinabilities = ints(size)
        # For each character, the number of the token that starts there plus one, or 0.
        self.token_at = ints(len(self.codes) + 1)
        for token in range(size):
            start = starts[token]
            if not 0 <= start < ends[token] <= len(self.codes):
                raise ValueError("a token lies outside its text")
            self.token_at[start] = token + 1
            self.hashes[token] = self.hash(start, ends[token])
        self.slots = self.lexicon.find_slots(self.hashes)
        for token in range(size):
            start, slot = starts[token], self.slots[token]
            own: Flag = has_own and start in self.user_tags
            self.types[token] = TokenType.OWN if own else self._type_of(start, ends[token], slot)
            if self.types[token] <= TokenType.WORD:
                touches: Flag = token > 0 and ends[token - 1] == start
                self.joinabilities[token] = (
                    Joinability.CONTINUING if touches else Joinability.JOINABLE
                )
        return self

    def _type_of(self, start: Int, end: Int, slot: Int) -> Int:
        first = self.char_types[start]
        if end - start == 1 and first <= CharacterType.COUNTING:
            return TokenType.SINGLE
        is_signed: Flag = (
            first == CharacterType.SYMBOL
            and end - start > 1
            and self.char_types[start + 1] == CharacterType.DIGIT
        )
        # Only a formula, such as (NH₄)₂SO₄, is a long token that starts with a bracket.
        if self.codes[start] == ord("(") and end - start > 1:
            return TokenType.LATIN
        if first >= CharacterType.SPACE and not is_signed:
            return TokenType.BLANK if first == CharacterType.SPACE else TokenType.PUNCTUATION
        if self.lexicon.cost_at(slot):
            return TokenType.WORD
        token_type: Int = TokenType.NUMBER
        for at in range(start, end):
            if self.char_types[at] == CharacterType.HAN:
                return (
                    TokenType.NUMBER
                    if is_capital_number(self.text.folded[start:end])
                    else TokenType.WORD
                )
            if self.char_types[at] == CharacterType.LETTER:
                token_type = TokenType.LATIN
        return token_type

    def hash(self, start: Int, end: Int) -> Int:
        """Return the hash of a range of folded characters."""
        value: Int = 0
        for at in range(start, end):
            value = mix(value, self.codes[at])
        return value

    def list_entries(self, start: Int, end: Int) -> Int:
        """Return the word lists' entries for a range of characters."""
        return self.lexicon.list_entries_at(self.lexicon.slot(self.hash(start, end)))

    def length(self, token: Int) -> Int:
        return self.ends[token] - self.starts[token]

    def tag(self, token: Int) -> Int:
        """Return a token's tag. White space and positions outside the text have EDGE."""
        return self.tags[token] if 0 <= token < self.size else Reserved.EDGE

    def word(self, token: Int) -> Int:
        """Return the folded word's hash, or 0 for white space and outside the text."""
        return (
            self.hashes[token]
            if 0 <= token < self.size and self.types[token] != TokenType.BLANK
            else 0
        )

    def joinable(self, token: Int) -> Flag:
        """Whether the token is Chinese, and not the user's own."""
        return 0 <= token < self.size and self.joinabilities[token] != Joinability.CLOSED

    def continues(self, token: Int) -> Flag:
        """Whether the token is joinable and touches the one before."""
        return 0 < token < self.size and self.joinabilities[token] == Joinability.CONTINUING

    def stop_at(self, end: Int) -> Int:
        """Return the index after the token that ends at `end`, or -1 if none does."""
        if not 0 < end < len(self.token_at):
            return -1
        start = end - 1
        while start > 0 and end - start < _MAX_LOOKBACK and not self.token_at[start]:
            start -= 1
        stop = self.token_at[start]
        return stop if stop and self.ends[stop - 1] == end else -1

    def spaces(self) -> list[bool]:
        """Whether each token is followed by a space that belongs to no token."""
        size = len(self.codes)
        return [
            self.ends[token] < size and not self.token_at[self.ends[token]]
            for token in range(self.size)
        ]
