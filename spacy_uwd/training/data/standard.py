"""Convert sentences to the word standard of `open`, which docs/word-standard.md describes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, takewhile
from pathlib import Path

import regex

from spacy_uwd.core.errors import bad_line
from spacy_uwd.files.corpora.reader import Sentence
from spacy_uwd.files.reader import Reader
from spacy_uwd.text.characters import fold
from spacy_uwd.training.data.annotated import ENTITY_KINDS, Annotated, NamedSpan

LABELS_FOLDER = Path("labels")
CANDIDATES_FILE = LABELS_FOLDER / "candidates.txt"
# A decision may join this many words at most.
_MAX_JOINED = 4
_STEM_TAGS = ("NOUN", "PROPN", "ADJ", "VERB")
_NO_ENTITY = "NONE"
_PREPOSITIONS = frozenset("在从对向往朝跟与比")
_CLAUSE_ENDS = frozenset(",。!?;:")
_DATE = regex.compile(r"(第?\d[\d.]*|[〇零一二三四五六七八九]{4})(年代?|[月日号点时分])")
_PLURAL = regex.compile(r"(\p{Han}{2,})(们)")
_NUMBERED = regex.compile(r"(?!第|.*分之)(\p{Han}+)(\d[\da-z.]*)")
# Each pattern has a group for each word, and these are their tags.
_SPLITS = ((_DATE, ("NUM", "NOUN")), (_PLURAL, ("NOUN", "PART")), (_NUMBERED, ("NOUN", "NUM")))
_HAN = regex.compile(r"\p{Han}[\p{Han}·]*")


class WordStandard:
    """The standard's general rules, and its decisions on single strings."""

    def __init__(self, folder: Path = LABELS_FOLDER) -> None:
        self._words = dict(_read_words(folder / "words.txt"))
        self._tags = dict(_read_tags(folder / "tags.txt"))
        self._entities = dict(_read_entities(folder / "entities.txt"))

    def correct(self, sentence: Annotated) -> Annotated:
        """Convert one of the teacher's sentences, and correct its entities."""
        folded = fold(sentence.text)
        converted = sentence._replace(words=self.convert(sentence.words))
        labelled = (
            NamedSpan(start, end, self._entities.get(folded[start:end], label))
            for start, end, label in sentence.entities or ()
        )
        return converted._replace(entities=[each for each in labelled if each.label != _NO_ENTITY])

    def convert(self, sentence: Sentence) -> Sentence:
        words = [part for word, tag in _joined(sentence) for part in _split(word, tag)]
        tagged = [(w, self._tags.get((fold(w), tag), tag)) for w, tag in self._decided(words)]
        return _with_prepositions(tagged)

    def _decided(self, words: Sentence) -> Iterator[tuple[str, str]]:
        folded, at = [fold(word) for word, _ in words], 0
        while at < len(words):
            # 2010/年/初 does not hold the word 年初.
            is_date = at > 0 and words[at - 1][1] == "NUM" and folded[at] in ("年", "月")
            longest = 1 if is_date else _MAX_JOINED
            stops = range(min(at + longest, len(words)), at, -1)
            stop = next((s for s in stops if "".join(folded[at:s]) in self._words), None)
            if stop is None:
                yield words[at]
            else:
                text = "".join(word for word, _ in words[at:stop])
                yield from _cut_like(text, self._words["".join(folded[at:stop])])
            at = stop or at + 1


def _with_prepositions(sentence: Sentence) -> Sentence:
    """GSD calls 在 a verb in 他在北京工作. It is a preposition if a verb follows its object."""
    corrected = list(sentence)
    for at, (word, tag) in enumerate(sentence):
        if tag == "VERB" and fold(word) in _PREPOSITIONS:
            clause = takewhile(lambda item: fold(item[0]) not in _CLAUSE_ENDS, sentence[at + 1 :])
            tags = [tag for _, tag in clause]
            if tags[:1] != ["VERB"] and "VERB" in tags[1:]:
                corrected[at] = word, "ADP"
    return corrected


def _split(word: str, tag: str) -> Sentence:
    for pattern, tags in _SPLITS:
        if match := pattern.fullmatch(fold(word)):
            return _cut_like(word, list(zip(match.groups(), tags, strict=True)))
    return [(word, tag)]


def _cut_like(text: str, model: Sentence) -> Sentence:
    """Cut `text` as its folded form is cut in `model`."""
    ends = accumulate(len(word) for word, _ in model)
    return [(text[end - len(w) : end], tag) for (w, tag), end in zip(model, ends, strict=True)]


def _joined(sentence: Sentence) -> Sentence:
    """Join the parts of a foreign name, and the suffix 主义 to its stem."""
    joined: Sentence = []
    for word, tag in sentence:
        joined.append((word, tag))
        stem, stem_tag = joined[-2] if len(joined) >= 2 else ("", "")
        if fold(word) == "主义" and stem_tag in _STEM_TAGS and _HAN.fullmatch(fold(stem)):
            joined[-2:] = [(stem + word, "NOUN")]
        elif len(joined) >= 3 and fold(joined[-2][0]) == "·":
            name = "".join(part for part, _ in joined[-3:])
            if joined[-3][1] == tag == "PROPN" and _HAN.fullmatch(fold(name)):
                joined[-3:] = [(name, tag)]
    return joined


def _rows(path: Path) -> Iterator[tuple[int, list[str]]]:
    lines = Reader().content_lines(path)
    return ((number, line.split()) for number, line in lines if not line.startswith("#"))


def _read_words(path: Path) -> Iterator[tuple[str, Sentence]]:
    for number, (tags, *strings) in _rows(path):
        for string in strings:
            if string.count("/") != tags.count("/"):
                raise bad_line(path, number, f"give one tag for each word of {string}")
            words = list(zip(fold(string).split("/"), tags.split("/"), strict=True))
            yield fold(string).replace("/", ""), words


def _read_entities(path: Path) -> Iterator[tuple[str, str]]:
    for number, (label, *names) in _rows(path):
        if label not in (*ENTITY_KINDS, _NO_ENTITY):
            raise bad_line(path, number, f"start with {', '.join(ENTITY_KINDS)} or {_NO_ENTITY}")
        yield from ((fold(name), label) for name in names)


def _read_tags(path: Path) -> Iterator[tuple[tuple[str, str], str]]:
    for number, cells in _rows(path):
        if len(cells) < 3:
            raise bad_line(path, number, "write the old tag, the new tag and the words")
        old, new, *words = cells
        yield from (((fold(word), old), new) for word in words)
