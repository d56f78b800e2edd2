"""jieba's `posseg`: words with their flags."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from spacy_uwd.jieba import default
from spacy_uwd.jieba.flags import flagged_words
from spacy_uwd.jieba.tokenizer import JiebaTokenizer, Sentence, as_text
from spacy_uwd.text.characters import fold

__all__ = ["POSTokenizer", "cut", "dt", "initialize", "lcut", "pair"]


@dataclass(order=True, unsafe_hash=True, repr=False)
class pair:
    word: str
    flag: str

    def __iter__(self) -> Iterator[str]:
        return iter((self.word, self.flag))

    def __repr__(self) -> str:
        return f"pair({self.word!r}, {self.flag!r})"

    def __str__(self) -> str:
        return f"{self.word}/{self.flag}"

    def encode(self, arg: str) -> bytes:
        return str(self).encode(arg)


class POSTokenizer:
    def __init__(self, tokenizer: JiebaTokenizer | None = None) -> None:
        self.tokenizer = tokenizer or JiebaTokenizer()

    def cut(self, sentence: Sentence, HMM: bool = True, use_paddle: bool = False) -> Iterator[pair]:
        yield from self.lcut(sentence)

    def lcut(self, sentence: Sentence, HMM: bool = True, use_paddle: bool = False) -> list[pair]:
        text, own = as_text(sentence), self.tokenizer.user_word_tag_tab
        words = flagged_words(self.tokenizer.analyzer, text)
        return [pair(word, own.get(fold(word), flag) if own else flag) for word, flag in words]


dt = POSTokenizer(default.dt)
cut = dt.cut
initialize = default.dt.initialize
lcut = dt.lcut
