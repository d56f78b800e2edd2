"""The output of the `find`, `typos` and `segment` commands."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from itertools import groupby
from typing import TextIO

from spacy_uwd.cli.output import Record, write_page, write_records
from spacy_uwd.cli.pipelines import CommandPipeline, TextResults
from spacy_uwd.cli.plain_words import explained, kind_name
from spacy_uwd.engine.results.annotations import improper_probability, is_improper, is_stray
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.stages.verification.unknown_word import UnknownWord
from spacy_uwd.text.sentences import context

Analyzed = Iterable[tuple[TextResults, Passage]]
Found = Iterable[tuple[list[UnknownWord], Passage]]
PLACE = ("file", "line", "document", "context")
_WORD_FIELDS = ("text", "start_char", "end_char", "kind", "tag", "confidence", "evidence", *PLACE)
_ENTITY_FIELDS = ("text", "start_char", "end_char", "label", *PLACE)
_TYPO_FIELDS = ("text", "start_char", "end_char", "probability", *PLACE)


def analyze(pipeline: CommandPipeline, passages: Iterable[Passage]) -> Analyzed:
    return ((pipeline.read(passage.text), passage) for passage in passages)


def write_words(stream: TextIO, output_format: str, analyzed: Analyzed, many_files: bool) -> None:
    found = ((text.unknown_words(), passage) for text, passage in analyzed)
    if output_format == "html":
        _write_report(stream, found)
        return
    records = (record for words, passage in found for record in placed(map(asdict, words), passage))
    shown = (["file"] if many_files else []) + [
        "line",
        "text",
        "kind",
        "tag",
        "confidence",
        "context",
    ]
    write_records(stream, output_format, records, _WORD_FIELDS, shown)


def write_entities(
    stream: TextIO, output_format: str, analyzed: Analyzed, many_files: bool
) -> None:
    found = ((_entity_records(text, passage), passage) for text, passage in analyzed)
    if output_format == "html":
        _write_entity_page(stream, found)
        return
    records = (record for entities, passage in found for record in placed(entities, passage))
    shown = (["file"] if many_files else []) + ["line", "text", "label", "context"]
    write_records(stream, output_format, records, _ENTITY_FIELDS, shown)


def write_typos(
    stream: TextIO, output_format: str, analyzed: Analyzed, many_files: bool, threshold: float
) -> None:
    def strays(text: TextResults) -> Iterator[Record]:
        for piece in text.pieces():
            start, end = piece.start_char, piece.end_char
            if is_stray(text.results, start, end):
                probability = improper_probability(text.results, start, end)
                if probability >= threshold:
                    place = {"start_char": start, "end_char": end}
                    yield {"text": piece.text, **place, "probability": probability}

    records = (record for text, passage in analyzed for record in placed(strays(text), passage))
    shown = (["file"] if many_files else []) + ["line", "text", "probability", "context"]
    write_records(stream, output_format, records, _TYPO_FIELDS, shown)


def shown_words(pipeline: CommandPipeline, text: str, tags: bool, marks: bool) -> list[str]:
    """Return the words as `segment` writes them, and the white space between them."""
    if not (tags or marks):
        return pipeline.cut(text)
    analyzed, words = pipeline.read(text), []
    for token in analyzed.pieces() if marks else analyzed.words():
        tag = f"/{token.tag}" if tags else ""
        is_marked = marks and is_improper(analyzed.results, token.start_char, token.end_char)
        words.append(token.text if token.text.isspace() else token.text + tag + "(?)" * is_marked)
    return words


def write_segments(
    stream: TextIO, cut: Iterable[tuple[list[str], Passage]], separator: str
) -> None:
    """Write one line for each line of plain text, or for each record of a table or JSON file."""
    line_is_open = False
    for words, passage in cut:
        parts = ["\n"] * (line_is_open and passage.offset == 0)
        line_is_open &= passage.offset > 0
        for is_space, run in groupby(words, str.isspace):
            if not is_space:
                parts.append(separator * line_is_open + separator.join(run))
                line_is_open = True
            elif not passage.is_record and (breaks := "".join(run).count("\n")):
                parts.append("\n" * breaks)
                line_is_open = False
        stream.write("".join(parts))
    stream.write("\n" * line_is_open)


def placed(records: Iterable[Record], passage: Passage) -> Iterator[Record]:
    """Add each record's position in the original file. The records must be in text order."""
    line, counted = passage.line, 0
    for record in records:
        found = record["start_char"], record["end_char"]
        start, end = passage.span(*found)
        if not passage.is_record:
            line, counted = line + passage.original.count("\n", counted, start), start
        yield record | {
            "start_char": passage.offset + start,
            "end_char": passage.offset + end,
            "file": passage.source,
            "line": line,
            "document": passage.document,
            "context": context(passage.text, *found),
        }


def _entity_records(text: TextResults, passage: Passage) -> list[Record]:
    return [
        {"text": passage.text[start:end], "start_char": start, "end_char": end, "label": label}
        for start, end, label in text.entities()
    ]


def _write_entity_page(stream: TextIO, found: Iterable[tuple[list[Record], Passage]]) -> None:
    counts, passages = Counter[tuple[str, str]](), []
    for entities, passage in found:
        runs, shown = [], 0
        for entity in entities:
            counts[entity["text"], entity["label"]] += 1
            runs.append((passage.text[shown : entity["start_char"]], entity))
            shown = entity["end_char"]
        passages.append((passage, runs, passage.text[shown:]))
    write_page(stream, "entities.html", passages=passages, entities=counts.most_common())


def _write_report(stream: TextIO, found: Found) -> None:
    mentions: dict[str, list[UnknownWord]] = {}
    passages = []
    for own_words, passage in found:
        runs, shown = [], 0
        for word in own_words:
            mentions.setdefault(word.text, []).append(word)
            runs.append((passage.text[shown : word.start_char], word))
            shown = word.end_char
        passages.append((passage, runs, passage.text[shown:]))
    # A word's row and all its mentions show the kind and the confidence of the surest one.
    surest = {text: max(same, key=lambda word: word.confidence) for text, same in mentions.items()}
    words = [(word, len(mentions[text])) for text, word in surest.items()]
    words.sort(key=lambda item: (-item[1], -item[0].confidence))
    wording = {"surest": surest, "explained": explained, "kind_name": kind_name}
    write_page(stream, "report.html", passages=passages, words=words, kinds=KINDS, **wording)
