"""jieba's `Tokenizer`, on an Analyzer. docs/jieba.md lists the differences."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import accumulate, pairwise
from pathlib import Path

from spacy_uwd.core.errors import InputError, require_choice
from spacy_uwd.core.storage import first_use
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.subwords import listed_spans
from spacy_uwd.jieba.user_dictionary import Source, read_entries
from spacy_uwd.lexicon.soft_words import MAX_COUNT
from spacy_uwd.text.characters import fold

Sentence = str | bytes
_PIPELINE = "open"
# From this count on, and without one, a word is cut out wherever its edges fit.
_SURE_COUNT = 1000


class JiebaTokenizer:
    """`HMM` and `use_paddle` change nothing, since unknown words are always found."""

    def __init__(
        self,
        dictionary: str | os.PathLike[str] | None = None,
        *,
        pipeline: str | Path = _PIPELINE,
        mode: str | None = None,
    ) -> None:
        _refuse_main_dictionary(dictionary)
        self._choice = pipeline, mode
        self._analyzer: Analyzer | None = None
        self._has_edits = False
        # The user's tags, by folded word.
        self.user_word_tag_tab: dict[str, str] = {}

    @property
    def analyzer(self) -> Analyzer:
        if self._analyzer is None:
            with first_use:
                pipeline, mode = self._choice
                self._analyzer = self._analyzer or Analyzer(pipeline, mode=mode)
        return self._analyzer

    @property
    def initialized(self) -> bool:
        return self._analyzer is not None

    def initialize(
        self,
        dictionary: str | os.PathLike[str] | None = None,
        *,
        pipeline: str | Path | None = None,
        mode: str | None = None,
    ) -> None:
        """Load the models now. `pipeline` and `mode` choose others, as for an Analyzer."""
        _refuse_main_dictionary(dictionary)
        choice = pipeline or self._choice[0], mode or self._choice[1]
        if choice != self._choice:
            if self._has_edits:
                raise InputError("your words would be lost; call initialize before you add any")
            self._analyzer, self._choice = Analyzer(choice[0], mode=choice[1]), choice
        _ = self.analyzer

    def set_dictionary(self, dictionary_path: str | os.PathLike[str]) -> None:
        _refuse_main_dictionary(dictionary_path)

    def cut(
        self, sentence: Sentence, cut_all: bool = False, HMM: bool = True, use_paddle: bool = False
    ) -> Iterator[str]:
        yield from self.lcut(sentence, cut_all)

    def lcut(
        self, sentence: Sentence, cut_all: bool = False, HMM: bool = True, use_paddle: bool = False
    ) -> list[str]:
        text = sentence if type(sentence) is str else as_text(sentence)
        model = (self._analyzer or self.analyzer).models.model
        words: list[str] = model.word_offsets(text).strings_and_spaces()
        return self._all_words(text, words) if cut_all else words

    def cut_for_search(self, sentence: Sentence, HMM: bool = True) -> Iterator[str]:
        yield from self.lcut_for_search(sentence)

    def lcut_for_search(self, sentence: Sentence, HMM: bool = True) -> list[str]:
        return [word for word, _, _ in self.tokenize(sentence, "search")]

    def tokenize(
        self, unicode_sentence: Sentence, mode: str = "default", HMM: bool = True
    ) -> Iterator[tuple[str, int, int]]:
        require_choice("mode", mode, ("default", "search"))
        start = 0
        for word in self.lcut(unicode_sentence):
            if mode == "search" and len(word) > 2:
                parts = sorted(self.analyzer.subwords(word, start), key=lambda part: len(part.text))
                yield from ((p.text, p.start_char, p.end_char) for p in parts if len(p.text) > 1)
            yield word, start, start + len(word)
            start += len(word)

    def load_userdict(self, f: Source) -> None:
        # Read to the end first, so that a faulty file changes nothing.
        entries = list(read_entries(f, self.analyzer.base.reader()))
        with self.analyzer.segmenter.user.lock:
            for entry in entries:
                self.add_word(*entry)

    def add_word(
        self, word: Sentence, freq: int | str | None = None, tag: str | None = None
    ) -> None:
        word, count = as_text(word), _SURE_COUNT if freq is None else int(freq)
        if count == 0:
            self.del_word(word)
        elif word.strip():
            self.analyzer.suggest_word(word, count=MAX_COUNT if count >= _SURE_COUNT else count)
            self._has_edits = True
            if tag:
                self.user_word_tag_tab[fold(word.strip())] = tag

    def del_word(self, word: Sentence) -> None:
        word, self._has_edits = as_text(word), True
        self.user_word_tag_tab.pop(fold(word.strip()), None)
        with suppress(InputError):
            self.analyzer.undo(word)
        # A single character or a Latin word cannot be cut, in jieba as here.
        with suppress(InputError):
            self.analyzer.block_word(word)

    def suggest_freq(self, segment: Sentence | Iterable[Sentence], tune: bool = False) -> int:
        """Return the count with which `add_word` joins a word, or cuts a tuple of words."""
        is_word = isinstance(segment, str | bytes)
        parts = [as_text(part) for part in ([segment] if is_word else segment)]
        count = _SURE_COUNT if len(parts) == 1 else 0
        if tune:
            self.add_word("".join(parts), count)
            for part in parts:
                if len(part) > 1:
                    self.add_word(part)
        return count

    def _all_words(self, text: str, words: list[str]) -> list[str]:
        """Add every listed word, and drop the single characters that one of them holds."""
        segmenter, edges = self.analyzer.segmenter, [0, *accumulate(map(len, words))]
        with segmenter.user.lock:
            listed = set(listed_spans(text, segmenter.lexicon, segmenter.user))
        covered = {at for span in listed for at in range(*span)}
        own = {(a, b) for a, b in pairwise(edges) if b - a > 1 or a not in covered}
        return [text[start:end] for start, end in sorted(listed | own)]


def as_text(sentence: object) -> str:
    """Bytes are UTF-8, or else GBK."""
    if isinstance(sentence, bytes | bytearray):
        try:
            return sentence.decode()
        except UnicodeError:
            return sentence.decode("gb18030", "replace")
    if not isinstance(sentence, str):
        raise InputError(f"the text is a {type(sentence).__name__}; pass a string or bytes")
    return str.__str__(sentence)


def _refuse_main_dictionary(dictionary: object) -> None:
    if dictionary is not None:
        raise InputError(
            "the main dictionary cannot be replaced, and the built-in one reads Traditional text "
            "too; leave it out, or give your own words to load_userdict"
        )
