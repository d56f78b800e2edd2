"""Segmented sentences, joined into texts about as long as a short news item."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from spacy_uwd.core.native import Array
from spacy_uwd.files.corpora.reader import Sentence
from spacy_uwd.text.characters import fold

SAMPLE_CHARACTERS = 600


@dataclass
class Sample:
    """A text and its gold words. Line breaks are words too, with the tag `_SP`."""

    text: str = ""
    starts: list[int] = field(default_factory=list)
    ends: list[int] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)

    def append(self, word: str, tag: str) -> None:
        if _is_latin(self.text[-1:]) and _is_latin(word[0]):
            self.text += " "
        self.starts.append(len(self.text))
        self.text += word
        self.ends.append(len(self.text))
        self.tags.append(tag)

    def folded_words(self) -> list[str]:
        folded = fold(self.text)
        return [folded[start:end] for start, end in zip(self.starts, self.ends, strict=True)]

    def word_ends(self) -> Array:
        """Return for each offset the end of the word that starts there, or 0 if none does."""
        ends = np.zeros(len(self.text) + 1, np.int64)
        ends[self.starts] = self.ends
        return ends


def make_samples(sentences: Iterable[Sentence]) -> Iterator[Sample]:
    sample = Sample()
    for number, sentence in enumerate(sentences):
        for word, tag in sentence:
            sample.append(word, tag)
        # Some corpora have one clause per line. Real text has clauses with and without a line break
        # after them, so half of these breaks are kept.
        if sentence and (number % 2 or not sample.text.endswith(("，", "；", "："))):
            sample.append("\n", "_SP")
        if len(sample.text) >= SAMPLE_CHARACTERS:
            yield sample
            sample = Sample()
    if sample.text:
        yield sample


def _is_latin(character: str) -> bool:
    return character.isascii() and character.isalnum()
