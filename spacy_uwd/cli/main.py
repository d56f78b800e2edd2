"""The spacy-uwd command.

Imports take much of a short run, so what only some commands need is imported on use.
"""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

from spacy_uwd.cli import adapting, findings, finetuning, options, proofreading, terms
from spacy_uwd.cli.destinations import Destination
from spacy_uwd.cli.entries import (
    ENTRY_FORMATS,
    MISSPELLING_FORMATS,
    require_order,
    write_entries,
    write_misspellings,
)
from spacy_uwd.cli.explanation import explain_text
from spacy_uwd.cli.options import Inputs, MiningOptions, StopLists, with_inputs
from spacy_uwd.cli.output import RECORD_FORMATS, table
from spacy_uwd.cli.review import earlier_decisions
from spacy_uwd.core.errors import require_choice, require_fraction, run_command
from spacy_uwd.discovery import defaults
from spacy_uwd.files.dictionaries.reader import read_instructions
from spacy_uwd.files.documents.reader import DocumentReader
from spacy_uwd.files.paths import STANDARD_INPUT, list_files
from spacy_uwd.lexicon.jieba_list import JIEBA_LIST, JiebaList
from spacy_uwd.text.characters import fold

app = Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(version("spacy_uwd"))
        raise Exit


@app.callback()
def _about(
    _: Annotated[
        bool, Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Find the Chinese words that a dictionary lacks."""


@app.command()
@with_inputs()
def find(
    inputs: Inputs,
    files: options.Files,
    output_format: Annotated[
        str, Option("--format", "-f", help="table, jsonl, csv or html.")
    ] = "table",
    threshold: options.Threshold = None,
    entities: Annotated[
        bool, Option("--entities", help="List people, places and organizations, known or not.")
    ] = False,
    output: options.Output = None,
) -> None:
    """List the unknown words of each document, or its entities."""
    require_choice("--format", output_format, (*RECORD_FORMATS, "html"))
    destination = Destination(output, inputs, files)
    pipeline = inputs.open_pipeline(threshold)
    if entities:
        pipeline.enable_entities()
    passages = inputs.document_reader(pipeline).read(files)
    with destination.opened() as stream:
        write = findings.write_entities if entities else findings.write_words
        write(stream, output_format, findings.analyze(pipeline, passages), _are_many(files))


@app.command()
@with_inputs()
def segment(
    inputs: Inputs,
    files: options.Files,
    tags: Annotated[bool, Option("--tags", help="Write word/tag.")] = False,
    marks: Annotated[
        bool, Option("--marks", help="Merge nothing, and write (?) after improper characters.")
    ] = False,
    separator: Annotated[str, Option(help="What goes between words; a space by default.")] = " ",
    output: options.Output = None,
) -> None:
    """Write the text with its words apart."""
    destination = Destination(output, inputs, files)
    pipeline = inputs.open_pipeline(in_pieces=marks, only_cuts=not (marks or tags))
    passages = inputs.document_reader(pipeline).read(files)
    with destination.opened() as stream:
        cut = ((findings.shown_words(pipeline, p.text, tags, marks), p) for p in passages)
        findings.write_segments(stream, cut, separator)


@app.command()
@with_inputs()
def typos(
    inputs: Inputs,
    files: options.Files,
    output_format: Annotated[str, Option("--format", "-f", help="table, jsonl or csv.")] = "table",
    threshold: Annotated[float, Option(help="The least probability of being improper.")] = 0.0,
    output: options.Output = None,
) -> None:
    """List the flagged characters that no word accounts for."""
    require_choice("--format", output_format, RECORD_FORMATS)
    require_fraction("--threshold", threshold)
    destination = Destination(output, inputs, files)
    pipeline = inputs.open_pipeline()
    passages = inputs.document_reader(pipeline).read(files)
    with destination.opened() as stream:
        analyzed = findings.analyze(pipeline, passages)
        findings.write_typos(stream, output_format, analyzed, _are_many(files), threshold)


@app.command()
@with_inputs()
def explain(
    inputs: Inputs,
    texts: Annotated[
        list[str], Argument(help="A text; or files, folders, or - for standard input.")
    ],
    output: options.Output = None,
) -> None:
    """Show what each stage did, and why."""
    files = texts if any(map(_is_path, texts)) else []
    destination = Destination(output, inputs, files)
    pipeline = inputs.open_pipeline(in_pieces=True)
    reader = inputs.document_reader(pipeline)
    with destination.opened() as stream:
        given = _texts(reader, files) if files else [" ".join(texts)]
        for number, text in enumerate(given):
            stream.write(("\n" if number else "") + explain_text(pipeline.read(text)))


@app.command()
@with_inputs(unit="line")
def discover(
    inputs: Inputs,
    mining_options: MiningOptions,
    stop_lists: StopLists,
    files: options.Files,
    output_format: Annotated[
        str, Option("--format", "-f", help=", ".join(ENTRY_FORMATS) + ".")
    ] = "table",
    sort: options.Order = None,
    known: Annotated[
        list[str] | None,
        Option(help="List what this word list lacks: a file, or jieba. May be repeated."),
    ] = None,
    strict: Annotated[bool, Option("--strict", help="List only the surest words.")] = False,
    compounds: options.Compounds = False,
    misspellings: Annotated[
        bool,
        Option("--misspellings", help="List the misspellings instead; --format may be synonyms."),
    ] = False,
    reference: options.References = None,
    output: options.Output = None,
) -> None:
    """Rank the words of a corpus that a dictionary lacks."""
    from spacy_uwd.discovery import mining

    require_choice(
        "--format", output_format, MISSPELLING_FORMATS if misspellings else ENTRY_FORMATS
    )
    require_order(sort)
    uses_jieba = JIEBA_LIST in (known or ()) and not Path(JIEBA_LIST).is_file()
    known_files = [name for name in known or () if not (uses_jieba and name == JIEBA_LIST)]
    lists: list[str | Path] = [*known_files, *stop_lists.paths().values()]
    destination = Destination(output, inputs, [*files, *(reference or ())], lists)
    pipeline = inputs.open_pipeline()
    reader = inputs.document_reader(pipeline)
    words: list[str] = []
    rejected = set()
    if uses_jieba:
        words += JiebaList(pipeline.analyzer.base.lexicon)
    for path in list_files(known_files):
        for entry, is_cut, _ in read_instructions(path, inputs.list_reader(pipeline, path)):
            # A rejected string is not listed. Nor is it known, or words would be corrected to it.
            if is_cut:
                rejected.add(fold(entry.word))
            else:
                words.append(entry.word)
    with destination.opened() as stream:
        entries = mining.discover(
            _texts(reader, files),
            pipeline.source,
            words if known else None,
            strict=strict,
            compounds=compounds,
            misspellings=misspellings,
            reference=_texts(reader, reference) if reference else None,
            stop_lists=stop_lists.paths(),
            **mining_options.keywords(),
        )
        if misspellings:
            write_misspellings(stream, output_format, entries)
        else:
            entries = [found for found in entries if fold(found.text) not in rejected]
            write_entries(
                stream,
                output_format,
                entries,
                sort,
                inputs.unit,
                earlier_decisions(inputs, pipeline),
            )


@app.command()
@with_inputs(unit="line")
def confirm(
    inputs: Inputs,
    stop_lists: StopLists,
    word: Annotated[str, Argument(help="The string to judge.")],
    files: Annotated[list[str] | None, Argument(help="The corpus to judge it by.")] = None,
    compounds: options.Compounds = False,
    reference: options.References = None,
    output: options.Output = None,
) -> None:
    """Say whether one string is a word, and why."""
    from spacy_uwd.discovery import mining

    corpus = [*(files or ()), *(reference or ())]
    destination = Destination(output, inputs, corpus, stop_lists.paths().values())
    pipeline = inputs.open_pipeline()
    reader = inputs.document_reader(pipeline)
    sentences = _texts(reader, reference) if reference else None
    entry = mining.confirm(
        word,
        _texts(reader, files or []),
        pipeline.source,
        compounds=compounds,
        reference=sentences,
        stop_lists=stop_lists.paths(),
    )
    answer = "is a word" if entry.confidence >= defaults.THRESHOLD else "is not a word"
    answer += f", but a misspelling of {entry.correction}" if entry.correction else ""
    with destination.opened() as stream:
        stream.write(
            f"{entry.text} {answer}: confidence {entry.confidence:.2f}, count {entry.count}\n"
        )
        stream.write(table(((v.agent, v.confidence, v.reason) for v in entry.evidence), "  "))
        stream.write(table((("example", example) for example in entry.examples), "  "))


app.command()(terms.terms)
app.command()(proofreading.proofread)
app.command()(adapting.adapt)
app.command()(adapting.learned)
app.command()(finetuning.finetune)
app.command()(finetuning.evaluate)


def _texts(reader: DocumentReader, files: list[str]) -> Iterator[str]:
    return (passage.text for passage in reader.read(files))


def _are_many(files: list[str]) -> bool:
    return len(files) > 1 or Path(files[0]).is_dir()


def _is_path(text: str) -> bool:
    with suppress(OSError, ValueError):
        return text == STANDARD_INPUT or (bool(text.strip(".")) and Path(text).exists())
    return False


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    print(f"warning: {message}", file=sys.stderr)


def main() -> None:
    warnings.showwarning = _show_warning
    run_command(lambda: app(prog_name="spacy-uwd"))
