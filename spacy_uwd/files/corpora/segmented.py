"""A user's segmented files, with checks for the mistakes of typing them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import regex

from spacy_uwd.core.errors import InputError, bad_line, excerpt
from spacy_uwd.files.corpora.reader import CorpusLine, guess_format, read_corpus_lines
from spacy_uwd.files.paths import name_of
from spacy_uwd.files.reader import Reader
from spacy_uwd.text.invisible import visible

_SEPARATORS = ("/", "／", "|", "｜")
_SLASH_IN_WORD = regex.compile(r"(?<=\p{Han})[/／|｜]|[/／|｜](?=\p{Han})")
_HAN_RUN = regex.compile(r"\p{Han}+")
_LATIN_JOINT = regex.compile(r"(?<=[\p{Latin}\d]\p{M}*)[\p{Latin}\d]")
_PUNCTUATED = regex.compile(r"\p{Han}{2}[，。！？；]")
# Few words are longer than the first of these, and none is longer than the second.
_LONG_WORD, _MAX_WORD = 7, 32
_CURE = "put spaces between its words, or start from the output of `spacy-uwd segment`"


class SegmentedText(NamedTuple):
    """A text with its true words. `place` says where it came from, for messages."""

    text: str
    # The start and the end of each word that is not white space.
    spans: list[tuple[int, int]]
    place: str


def from_words(words: Iterable[str], place: str) -> SegmentedText:
    parts, spans, size = [], [], 0
    for word in map(visible, words):
        if bare := word.strip():
            start = size + word.index(bare)
            spans.append((start, start + len(bare)))
        parts.append(word)
        size += len(word)
    return SegmentedText("".join(parts), spans, place)


def with_latin_spaces(sentence: SegmentedText) -> SegmentedText:
    """Put back the space between two Latin words, which a segmented file does not show."""
    text = sentence.text
    joints = {at for at, _ in sentence.spans if _LATIN_JOINT.match(text, at)}
    edges = pairwise([0, *(start for start, _ in sentence.spans[1:]), len(text)])
    return from_words((" " * (a in joints) + text[a:b] for a, b in edges), sentence.place)


def read_segmented(
    path: Path, reader: Reader, corpus_format: str = "auto"
) -> tuple[list[SegmentedText], bool]:
    """Return a file's sentences, and whether it has tags."""
    source, lines = name_of(path), list(read_corpus_lines(path, reader, corpus_format))
    has_tags = any(tag for line in lines for _, tag in line.sentence)
    sentences = [[word for word, _ in line.sentence] for line in lines]
    if not any(sentences):
        raise InputError(f"{source} has no sentences; name a segmented file")
    if corpus_format == "auto" and lines[0].corpus_format == "plain":
        _require_plain(source, lines, sentences)
    for line, words in zip(lines, sentences, strict=True):
        if is_unsegmented(words):
            raise bad_line(source, line.number, f"this line is not segmented; {_CURE}")
    if (first := first_unsegmented(sentences)) is not None:
        raise bad_line(source, lines[first].number, f"this text is not segmented; {_CURE}")
    places = (f"{source}, line {line.number}" for line in lines)
    return [from_words(*pair) for pair in zip(sentences, places, strict=True)], has_tags


def is_unsegmented(words: Sequence[str]) -> bool:
    """Whether one sentence is plainly not segmented."""
    if len(words) == 1 and _PUNCTUATED.search(words[0]):
        return True
    runs = (run for word in words if len(word) > _MAX_WORD for run in _HAN_RUN.findall(word))
    return sum(map(len, runs)) > _MAX_WORD


def first_unsegmented(sentences: Sequence[Sequence[str]]) -> int | None:
    """If the sentences as a whole are not segmented, return the number of one that shows it."""
    if all(len(words) < 2 for words in sentences):
        return 0
    sizes = [sum(len(word) for word in words if _is_long(word)) for words in sentences]
    total = sum(len(word) for words in sentences for word in words)
    return next(at for at, size in enumerate(sizes) if size) if 2 * sum(sizes) > total else None


def _is_long(word: str) -> bool:
    return len(word) > _LONG_WORD and sum(map(len, _HAN_RUN.findall(word))) > _LONG_WORD


def _require_plain(source: str, lines: list[CorpusLine], sentences: list[list[str]]) -> None:
    """Any line can be read as plain words, so the reader itself refuses none."""
    separated = []
    for line, words in zip(lines, sentences, strict=True):
        if guess_format([line.text]) != "plain" and _HAN_RUN.search(line.text):
            problem = "this line has tags, and most lines have none; use one format in a file"
            raise bad_line(source, line.number, problem)
        slashed = [word for word in words for _ in _SLASH_IN_WORD.finditer(word)]
        if slashed and len(slashed) >= len(words) - 1:
            problem = f"{excerpt(slashed[0])} has a mark between words; put spaces there instead"
            raise bad_line(source, line.number, problem)
        if len(words) > 2 and len({*words[1::2]}) == 1 and words[1] in _SEPARATORS:
            separated.append((line.number, words[1]))
    if 2 * len(separated) > len(lines):
        number, mark = separated[0]
        raise bad_line(source, number, f"{mark!r} stands between the words; leave only the spaces")
