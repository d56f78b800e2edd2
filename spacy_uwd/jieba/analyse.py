"""jieba's `analyse`. Both of its methods are our `keywords`, and neither is what its name says."""

from __future__ import annotations

import os
from collections import Counter
from typing import Any

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.reader import Reader
from spacy_uwd.jieba import default, posseg
from spacy_uwd.jieba.tokenizer import Sentence, as_text
from spacy_uwd.text.characters import fold

__all__ = [
    "TFIDF",
    "TextRank",
    "extract_tags",
    "set_idf_path",
    "set_stop_words",
    "textrank",
    "tfidf",
]
_Flags = tuple[str, ...] | list[str] | set[str] | frozenset[str]
_TEXTRANK_FLAGS = ("ns", "n", "vn", "v")
_NAME_FLAGS = ("nr", "ns", "nt", "nz", "eng")


class _KeywordRanker:
    def __init__(self) -> None:
        self.stop_words: set[str] = set()

    def set_stop_words(self, stop_words_path: str | os.PathLike[str]) -> None:
        self.stop_words.update(
            line for _, line in Reader().content_lines(os.fspath(stop_words_path))
        )

    def _ranked(self, sentence: Sentence, allowed: _Flags) -> list[tuple[posseg.pair, float]]:
        # Most programs only cut, and should start quickly.
        from spacy_uwd.discovery.terms.keywords import keywords

        text, stops = as_text(sentence), set(map(fold, self.stop_words))
        words = posseg.lcut(text)
        flags = {word.word: word.flag for word in reversed(words)}
        ranked = []
        for entry in keywords([text], default.dt.analyzer)[0]:
            parts = [entry.text] if entry.text in flags else default.dt.lcut(entry.text)
            flag = flags.get(entry.text) or _flag_of_compound([flags.get(p, "") for p in parts])
            if stops.isdisjoint(map(fold, [entry.text, *parts])) and (
                not allowed or flag in allowed
            ):
                ranked.append((posseg.pair(entry.text, flag), float(entry.keyness)))
        # Whoever asks for verbs or for places expects all of them, and not only the terms.
        taken = {fold(word.word) for word, _ in ranked} | stops
        rest = Counter(w for w in words if w.flag in allowed and len(w.word) > 1)
        limit = min((weight for _, weight in ranked), default=1.0) / (rest.total() + 1)
        for word, count in rest.most_common():
            if fold(word.word) not in taken:
                taken.add(fold(word.word))
                ranked.append((word, limit * count))
        return ranked


class TFIDF(_KeywordRanker):
    def __init__(self, idf_path: str | os.PathLike[str] | None = None) -> None:
        super().__init__()
        if idf_path is not None:
            self.set_idf_path(idf_path)

    def set_idf_path(self, idf_path: str | os.PathLike[str]) -> None:
        raise InputError(
            "no table of IDF is used; leave it out, or pass all your texts to spacy_uwd.keywords, "
            "which counts their document frequencies"
        )

    def extract_tags(
        self,
        sentence: Sentence,
        topK: int | None = 20,
        withWeight: bool = False,
        allowPOS: _Flags = (),
        withFlag: bool = False,
    ) -> list[Any]:
        ranked = self._ranked(sentence, allowPOS or ())
        return _shaped(ranked, topK, withWeight, withFlag and bool(allowPOS))


class TextRank(_KeywordRanker):
    def textrank(
        self,
        sentence: Sentence,
        topK: int | None = 20,
        withWeight: bool = False,
        allowPOS: _Flags = _TEXTRANK_FLAGS,
        withFlag: bool = False,
    ) -> list[Any]:
        ranked = self._ranked(sentence, allowPOS or ())
        scaled = [(word, weight / (ranked[0][1] or 1.0)) for word, weight in ranked]
        return _shaped(scaled, topK, withWeight, withFlag and bool(allowPOS))

    extract_tags = textrank


def _flag_of_compound(flags: list[str]) -> str:
    if all(flag == "eng" or flag == "x" for flag in flags):
        return "eng"
    return "nz" if any(flag in _NAME_FLAGS for flag in flags) else "n"


def _shaped(
    ranked: list[tuple[posseg.pair, float]], limit: int | None, with_weight: bool, with_flag: bool
) -> list[Any]:
    items = [(word if with_flag else word.word, weight) for word, weight in ranked[: limit or None]]
    return items if with_weight else [word for word, _ in items]


default_tfidf, default_textrank = TFIDF(), TextRank()
extract_tags = tfidf = default_tfidf.extract_tags
set_idf_path = default_tfidf.set_idf_path
textrank = default_textrank.textrank


def set_stop_words(stop_words_path: str | os.PathLike[str]) -> None:
    for extractor in (default_tfidf, default_textrank):
        extractor.set_stop_words(stop_words_path)
