"""Read segmented corpora in the common formats."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from spacy_uwd.core.errors import InputError, bad_line, excerpt, require_choice
from spacy_uwd.files.corpora.sinica import parse_tree
from spacy_uwd.files.paths import name_of
from spacy_uwd.files.reader import Reader
from spacy_uwd.text.invisible import visible

# Words with their tags. A corpus without tags has empty ones.
Sentence = list[tuple[str, str]]
FORMATS = ("auto", "slash", "brackets", "sinica", "conllu", "plain")
_SLASH = re.compile(r"\[?(?P<word>.+)/(?P<tag>[A-Za-z][\w-]*)(?:\][A-Za-z]+)?", re.ASCII)
_BRACKETS = re.compile(r"(?P<word>.+)\((?P<tag>[A-Za-z][\w-]*)\)(?:\[[^\]]*\])?", re.ASCII)
_LINE_NUMBER = re.compile(r"\d{8}-\d\d-\d{3}-\d{3}/m\s+")
_TREE = re.compile(r"#\S*\[\d+\]|#\d+:")
_CONLLU_ROW = re.compile(r"\d+[-.\d]*\t[^\t]*\t")
_TAGGED_ROW = re.compile(r"\d+[-.\d]*\t[^\t]*\t[^\t]*\t[A-Za-z_][!-~]*(?:\t|$)")
_UPOS_REPLACEMENTS = {"CONJ": "CCONJ", "_": ""}


class CorpusLine(NamedTuple):
    """A sentence, and the line on which it starts."""

    number: int
    text: str
    sentence: Sentence
    corpus_format: str


def read_sentences(
    path: str | Path, reader: Reader, corpus_format: str = "auto"
) -> Iterator[Sentence]:
    return (line.sentence for line in read_corpus_lines(path, reader, corpus_format))


def read_corpus_lines(
    path: str | Path, reader: Reader, corpus_format: str = "auto"
) -> Iterator[CorpusLine]:
    require_choice("the corpus format", corpus_format, FORMATS)
    source = name_of(path)
    lines = ((number, visible(line)) for number, line in reader.content_lines(path))
    head = list(islice(lines, 200))
    if not head:
        raise InputError(f"{source} is empty; name a segmented corpus")
    if corpus_format == "auto":
        corpus_format = guess_format([line for _, line in head])
    if corpus_format == "conllu":
        yield from _read_conllu(source, chain(head, lines))
        return
    for number, line in chain(head, lines):
        try:
            yield CorpusLine(number, line, _PARSERS[corpus_format](line), corpus_format)
        except ValueError as error:
            raise bad_line(source, number, str(error)) from None


def guess_format(lines: list[str]) -> str:
    rows = [line for line in lines if not line.startswith("#")]
    # A sentence with tabs between its words may start with a number too, but it has no tag.
    if 2 * sum(bool(_TAGGED_ROW.match(row)) for row in rows) > len(rows):
        return "conllu"
    if _TREE.match(lines[0]):
        return "sinica"
    items = [item for line in lines for item in line.split()[:50]]
    for corpus_format, pattern in (("slash", _SLASH), ("brackets", _BRACKETS)):
        if 2 * sum(bool(pattern.fullmatch(item)) for item in items) > len(items):
            return corpus_format
    return "plain"


def _parse_tagged(line: str, pattern: re.Pattern[str], form: str) -> Sentence:
    sentence = []
    for item in line.split():
        match = pattern.fullmatch(item)
        if not match:
            raise ValueError(f"{excerpt(item)} has no tag; write every word as {form}")
        sentence.append((match["word"], match["tag"]))
    return sentence


def _parse_slash(line: str) -> Sentence:
    """Parse `word/tag` items. Join a surname and a given name, which People's Daily splits."""
    numbered = _LINE_NUMBER.match(line)
    sentence: Sentence = []
    after_surname = False
    for word, tag in _parse_tagged(line[numbered.end() if numbered else 0 :], _SLASH, "word/tag"):
        if after_surname and tag == "nr" and len(word) <= 2:
            sentence[-1] = (sentence[-1][0] + word, tag)
            after_surname = False
        else:
            sentence.append((word, tag))
            after_surname = tag == "nr" and len(word) <= 2
    return sentence


def _parse_sinica(line: str) -> Sentence:
    sentence = parse_tree(line)
    if not sentence:
        raise ValueError("this is no Sinica Treebank tree; remove the line, or name the format")
    return sentence


def _read_conllu(source: str, lines: Iterable[tuple[int, str]]) -> Iterator[CorpusLine]:
    current = None
    for number, line in lines:
        if line.startswith("#"):
            continue
        fields = line.split("\t")
        if len(fields) < 4 or not _CONLLU_ROW.match(line) or not fields[1].strip():
            problem = "write a number, a word, a lemma and a tag, between tabs"
            raise bad_line(source, number, problem)
        if fields[0] == "1" and current:
            yield current
            current = None
        if fields[0].isdigit():
            current = current or CorpusLine(number, line, [], "conllu")
            tag = _UPOS_REPLACEMENTS.get(fields[3], fields[3])
            current.sentence.append((fields[1].strip(), tag))
    if current:
        yield current


_PARSERS: dict[str, Callable[[str], Sentence]] = {
    "slash": _parse_slash,
    "brackets": lambda line: _parse_tagged(line, _BRACKETS, "word(Tag)"),
    "sinica": _parse_sinica,
    "plain": lambda line: [(word, "") for word in line.split()],
}
