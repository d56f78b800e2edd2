"""A text's tokens as users get them: with offsets in the original text, and their own tags."""

from __future__ import annotations

import cython

from spacy_uwd.engine.results.alignment import tags_to_original, tokens_to_original
from spacy_uwd.engine.results.words import Word
from spacy_uwd.stages.verification.unknown_word import UnknownWord

if not cython.compiled:
    from spacy_uwd.core.dataclass_maker import DataclassMaker
    from spacy_uwd.core.native import Int, Ints
    from spacy_uwd.engine.results.merged import Merged
    from spacy_uwd.engine.results.word_offsets import WordOffsets
    from spacy_uwd.stages.segmentation.tokens import Tokens

_WORDS: DataclassMaker = DataclassMaker(Word)


class OutputTokens:
    """The final words if `merged` is given, and otherwise the tokenizer's pieces.

    `user_tags` has the tags that the user's dictionary gave, by the start of their token.
    """

    def __init__(self, tokens: Tokens, merged: Merged | None = None) -> None:
        self.text: str = tokens.text.original
        self.tagset = tokens.lexicon.tagset
        self.starts: Ints = tokens.starts if merged is None else merged.starts
        self.ends: Ints = tokens.ends if merged is None else merged.ends
        self.tags: Ints = tokens.tags if merged is None else merged.tags
        self.user_tags = tokens.user_tags if merged is None else merged.user_tags
        if tokens.text.offsets is not None:
            aligned = tokens_to_original(tokens.text, self.starts, self.ends)
            self.starts, self.ends = aligned.starts, aligned.ends
            self.tags = aligned.with_blanks(self.tags)
            self.user_tags = tags_to_original(tokens.text, self.user_tags)

    def spans(self) -> WordOffsets:
        return WordOffsets(self.text).at(self.starts, self.ends)

    def records(self, unknown: list[UnknownWord]) -> list[Word]:
        """Every token, white space too. `unknown` is in the order of the text."""
        names, universal = self.tagset.names, self.tagset.universal
        words = []
        passed: Int = 0
        for token in range(len(self.starts)):
            start, end = self.starts[token], self.ends[token]
            while passed < len(unknown) and unknown[passed].end_char <= start:
                passed += 1
            is_unknown = passed < len(unknown) and unknown[passed].start_char < end
            tag = self.user_tags.get(start) or names[self.tags[token]]
            pos = universal[self.tags[token]]
            words.append(_WORDS.make((self.text[start:end], start, end, tag, pos, is_unknown)))
        return words
