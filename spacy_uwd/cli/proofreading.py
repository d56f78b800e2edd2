"""The `proofread` command."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from spacy_uwd.cli import corrections, findings, options
from spacy_uwd.cli.destinations import Destination
from spacy_uwd.cli.options import Inputs, with_inputs
from spacy_uwd.cli.output import RECORD_FORMATS
from spacy_uwd.cli.proofreading_page import write_proofreading_page
from spacy_uwd.core.errors import InputError, require_choice, require_fraction
from spacy_uwd.files.dictionaries.house_rules import read_ignored, read_pairs
from spacy_uwd.files.documents.formats import format_by_name, is_binary_format
from spacy_uwd.files.documents.originals import Recorder
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.paths import list_files, name_of
from spacy_uwd.proofreading.pairs import checked_pair

_REWRITERS = ("html", "text")


@with_inputs()
def proofread(
    inputs: Inputs,
    files: options.Files,
    output_format: Annotated[
        str,
        Option(
            "--format",
            "-f",
            help="table, jsonl or csv; html to accept or reject each; text for the corrected file.",
        ),
    ] = "table",
    check: Annotated[bool, Option("--check", help="Exit with 1 if there are typos.")] = False,
    threshold: Annotated[float | None, Option(help="The least confidence, from 0 to 1.")] = None,
    pairs: Annotated[
        list[str] | None,
        Option(help="Your own corrections, 'wrong right' a line. May be repeated."),
    ] = None,
    ignore: Annotated[
        list[str] | None, Option(help="Strings that are no typos, one a line. May be repeated.")
    ] = None,
    output: options.Output = None,
) -> None:
    """List typos with their corrections, or write the corrected text."""
    require_choice("--format", output_format, (*RECORD_FORMATS, *_REWRITERS))
    if threshold is not None:
        require_fraction("--threshold", threshold)
    destination = Destination(output, inputs, files, [*(pairs or ()), *(ignore or ())])
    paths = inputs.documents(files)
    if output_format in _REWRITERS:
        _require_one_text_file(paths, inputs.input_format, output_format)

    pipeline = inputs.open_pipeline()
    finder = pipeline.typo_finder()
    finder.threshold = finder.threshold if threshold is None else threshold
    for path in list_files(pairs or ()):
        finder.add_pairs(read_pairs(path, inputs.list_reader(pipeline, path), checked_pair))
    for path in list_files(ignore or ()):
        finder.ignore(*read_ignored(path, inputs.list_reader(pipeline, path)))
    reader, count = inputs.document_reader(pipeline), 0

    def found(passages: Iterable[Passage]) -> corrections.Proofread:
        nonlocal count
        for text, passage in findings.analyze(pipeline, passages):
            typos = text.typos(finder)
            count += len(typos)
            yield typos, passage

    with destination.opened() as stream:
        if output_format in _REWRITERS:
            recorder = Recorder()
            reader = replace(reader, reader=replace(reader.reader, on_chunk=recorder))
            passages = list(_refusing_records(reader.read(paths), output_format))
            original = recorder.original(name_of(paths[0]))
            if output_format == "html":
                input_format = passages[0].input_format if passages else "text"
                write_proofreading_page(stream, found(passages), original, input_format)
            else:
                corrections.write_corrected(stream, found(passages), original)
        else:
            many_files = len(files) > 1 or Path(files[0]).is_dir()
            corrections.write_list(stream, output_format, found(reader.read(files)), many_files)
    if check and count:
        raise Exit(1)


def _require_one_text_file(paths: list[Path], input_format: str, output_format: str) -> None:
    if len(paths) != 1:
        raise InputError(
            f"--format {output_format} corrects one file, not {len(paths):,}; run it once for each"
        )
    if is_binary_format(
        format_by_name(paths[0]) or "text" if input_format == "auto" else input_format
    ):
        raise InputError(
            f"--format {output_format} cannot rewrite {name_of(paths[0])} without losing its "
            "layout; list the typos with --format table or csv, or save it as plain text"
        )


def _refusing_records(passages: Iterable[Passage], output_format: str) -> Iterator[Passage]:
    for passage in passages:
        if passage.is_record:
            raise InputError(
                f"--format {output_format} cannot rewrite one field of {passage.source}; "
                "correct all its fields with --input-format text, or list the typos with "
                "--format csv"
            )
        yield passage
