"""What `find`, `typos` and `segment` make of documents."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import TextIO

from spacy.language import Language
from spacy.tokens import Doc

from spacy_uwd.cli.output import Record, write_page, write_records
from spacy_uwd.files.documents.reader import Passage
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.pipeline.one_step import WordTokenizer
from spacy_uwd.pipeline.records import UnknownWord
from spacy_uwd.text.sentences import context

Analyzed = Iterable[tuple[Doc, Passage]]
Found = Iterable[tuple[list[UnknownWord], Passage]]
PLACE = ("file", "line", "document", "context")
_WORD_FIELDS = ("text", "start_char", "end_char", "kind", "tag", "confidence", "evidence", *PLACE)
_ENTITY_FIELDS = ("text", "start_char", "end_char", "label", *PLACE)
_TYPO_FIELDS = ("text", "start_char", "end_char", "probability", *PLACE)


def analyze(nlp: Language, passages: Iterable[Passage], merging: bool = False) -> Analyzed:
    disabled = [] if merging else ["uwd_merger"]
    return ((nlp(passage.text, disable=disabled), passage) for passage in passages)


def find_words(nlp: Language, passages: Iterable[Passage]) -> Found:
    """Makes no Doc, unless a component might change the words."""
    if nlp.pipeline or not isinstance(nlp.tokenizer, WordTokenizer):
        return ((doc._.unknown_words, passage) for doc, passage in analyze(nlp, passages))
    model = nlp.tokenizer.bundle.model()
    return (([UnknownWord(*w) for w in model.analyze(p.text).words], p) for p in passages)


def write_words(stream: TextIO, output_format: str, found: Found, many_files: bool) -> None:
    if output_format == "html":
        _write_report(stream, found)
        return
    records = (record for words, passage in found for record in placed(map(asdict, words), passage))
    shown = ["file"] * many_files + ["line", "text", "kind", "tag", "confidence", "context"]
    write_records(stream, output_format, records, _WORD_FIELDS, shown)


def find_entities(nlp: Language, passages: Iterable[Passage]) -> Analyzed:
    if "uwd_entities" not in (nlp.get_pipe_meta(name).factory for name in nlp.component_names):
        nlp.add_pipe("uwd_entities")
    for name in nlp.disabled:
        if nlp.get_pipe_meta(name).factory == "uwd_entities":
            nlp.enable_pipe(name)
    return analyze(nlp, passages, merging=True)


def write_entities(
    stream: TextIO, output_format: str, analyzed: Analyzed, many_files: bool
) -> None:
    found = ((_entity_records(doc, passage), passage) for doc, passage in analyzed)
    if output_format == "html":
        _write_entity_page(stream, found)
        return
    records = (record for entities, passage in found for record in placed(entities, passage))
    shown = ["file"] * many_files + ["line", "text", "label", "context"]
    write_records(stream, output_format, records, _ENTITY_FIELDS, shown)


def write_typos(
    stream: TextIO, output_format: str, analyzed: Analyzed, many_files: bool, least: float
) -> None:
    def strays(doc: Doc) -> Iterator[Record]:
        for token in doc._.stray_characters:
            if token._.improper_prob >= least:
                place = {"start_char": token.idx, "end_char": token.idx + len(token)}
                yield {"text": token.text, **place, "probability": token._.improper_prob}

    records = (record for doc, passage in analyzed for record in placed(strays(doc), passage))
    shown = ["file"] * many_files + ["line", "text", "probability", "context"]
    write_records(stream, output_format, records, _TYPO_FIELDS, shown)


def write_segments(
    stream: TextIO, analyzed: Analyzed, separator: str, tags: bool, marks: bool
) -> None:
    """A line of plain text stays a line, and a record becomes one."""
    line_is_open = False
    for doc, passage in analyzed:
        parts = ["\n"] * (line_is_open and passage.offset == 0)
        line_is_open &= passage.offset > 0
        for token in doc:
            if not token.is_space:
                tag = f"/{token.tag_}" if tags else ""
                mark = "(?)" if marks and token._.improper else ""
                parts.append(separator * line_is_open + token.text + tag + mark)
                line_is_open = True
            elif "\n" in token.text and not passage.is_record:
                parts.append("\n" * token.text.count("\n"))
                line_is_open = False
        stream.write("".join(parts))
    stream.write("\n" * line_is_open)


def placed(records: Iterable[Record], passage: Passage) -> Iterator[Record]:
    """Say where each record is in the file's own text. They come in the order of the text."""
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


def _entity_records(doc: Doc, passage: Passage) -> list[Record]:
    spans = ((entity.start_char, entity.end_char, entity.label_) for entity in doc.ents)
    return [
        {"text": passage.text[start:end], "start_char": start, "end_char": end, "label": label}
        for start, end, label in spans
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
    words = [(max(same, key=lambda word: word.confidence), len(same)) for same in mentions.values()]
    words.sort(key=lambda item: (-item[1], -item[0].confidence))
    write_page(stream, "report.html", passages=passages, words=words, kinds=KINDS)
