"""The commands that learn from a segmented file, and score pipelines on one."""

from __future__ import annotations

import json
import sys
import warnings
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TextIO, cast

from typer import Argument, Option

from spacy_uwd.cli import options
from spacy_uwd.cli.destinations import Destination
from spacy_uwd.cli.options import Inputs, with_inputs
from spacy_uwd.cli.output import table
from spacy_uwd.core.errors import InputError, require_choice
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.defaults import DEFAULT_PIPELINE
from spacy_uwd.engine.hosts import analyzer_of
from spacy_uwd.engine.storage.folders import require_replaceable, save_pipeline
from spacy_uwd.files.saved_pipelines import COMMON_FILES

if TYPE_CHECKING:
    from spacy.language import Language

    from spacy_uwd.files.corpora.segmented import SegmentedText
    from spacy_uwd.finetuning.evaluation import Evaluation

_Files = Annotated[list[str], Argument(help="Segmented files, folders, or - for standard input.")]
_CorpusFormat = Annotated[
    str, Option("--input-format", help="auto, plain, slash, brackets, sinica or conllu.")
]
# These options are for documents, and not for segmented files.
_UNUSED = ("unit", "input_format", "text_field", "include", "exclude", "no_repair")
_REPORT_VERSION = 1
_MEASURES = {"word": "words", "new": "unknown words", "detect": "improper characters"}
_RATES = {"p": "precision", "r": "recall", "f": "F"}


@with_inputs(without=_UNUSED)
def finetune(
    inputs: Inputs,
    files: _Files,
    output: Annotated[Path, Option("--output", "-o", help="The folder for the new pipeline.")],
    corpus_format: _CorpusFormat = "auto",
) -> None:
    """Save a pipeline that has learned from corrected sentences."""
    from spacy_uwd.pipeline.finetuning import tuned_copy

    require_replaceable(output)
    listing = Destination(None, inputs, files)
    listing.require_unread(output / name for name in COMMON_FILES)
    # It is opened as it was saved, so that the new pipeline has the same components.
    original = cast("Language", inputs.open_pipeline(as_saved=True).source)
    sentences, tagged = _read(inputs, analyzer_of(original), files, corpus_format)
    for name in tagged:
        print(f"note: {name} has tags, which are ignored; only cuts are learned", file=sys.stderr)
    with listing.opened() as stream:
        _write_trial(stream, analyzer_of(original), sentences)
    tuned, messages = tuned_copy(sentences, original)
    for message in messages:
        warnings.warn(message, stacklevel=1)
    save_pipeline(tuned.to_disk, output)
    print(f"saved {output}; sentences learned: {len(sentences):,}", file=sys.stderr)


@with_inputs(without=(*_UNUSED, "pipeline"))
def evaluate(
    inputs: Inputs,
    files: _Files,
    pipelines: Annotated[
        list[str] | None,
        Option("--pipeline", "-p", help="A name, a folder or a package. May be repeated."),
    ] = None,
    corpus_format: _CorpusFormat = "auto",
    output_format: Annotated[str, Option("--format", "-f", help="table or json.")] = "table",
    output: options.Output = None,
) -> None:
    """Score pipelines on segmented files, side by side."""
    from spacy_uwd.finetuning import evaluation

    require_choice("--format", output_format, ("table", "json"))
    chosen = [replace(inputs, pipeline=name) for name in pipelines or [DEFAULT_PIPELINE]]
    destinations = [Destination(output, each, files) for each in chosen]
    analyzers = {each.pipeline: analyzer_of(each.open_pipeline().source) for each in chosen}
    sentences, _ = _read(inputs, next(iter(analyzers.values())), files, corpus_format)
    results = {name: evaluation.evaluate(each, sentences) for name, each in analyzers.items()}
    with destinations[0].opened() as stream:
        (_write_json if output_format == "json" else _write_tables)(stream, results)


def _read(
    inputs: Inputs, analyzer: Analyzer, names: list[str], corpus_format: str
) -> tuple[list[SegmentedText], list[Path]]:
    """Return the sentences, and the files that have tags."""
    from spacy_uwd.files.corpora.segmented import from_words, read_segmented

    sentences, tagged = [], []
    for path in inputs.documents(names):
        if path.suffix == ".spacy":
            from spacy_uwd.pipeline.doc_bins import read_doc_bin

            docs = list(read_doc_bin(path))
            own = [
                from_words((word for word, _ in words), f"{path}, sentence {number}")
                for number, words in enumerate(docs, 1)
            ]
            has_tags = any(tag for words in docs for _, tag in words)
        else:
            own, has_tags = read_segmented(
                path, analyzer.base.reader(inputs.encoding), corpus_format
            )
        sentences += own
        tagged += [path] * has_tags
    if not sentences:
        raise InputError(f"{', '.join(names)} has no sentences; name a segmented file")
    return sentences, tagged


def _write_trial(stream: TextIO, analyzer: Analyzer, sentences: Sequence[SegmentedText]) -> None:
    """Learn from most sentences, and write the score on the rest."""
    from spacy_uwd.finetuning import evaluation
    from spacy_uwd.pipeline.finetuning import tuned_copy

    learned, held_out = evaluation.hold_out(sentences)
    if not held_out:
        print("note: with fewer than ten different sentences, none is held out", file=sys.stderr)
        return
    before, after = (
        round(100 * (evaluation.evaluate(each, held_out).scores["word_f"] or 0.0), 1)
        for each in (analyzer, tuned_copy(learned, analyzer)[0])
    )
    stream.write(
        f"word F on {len(held_out):,} held-out sentences: {before} before, {after} after\n"
    )
    if after < before:
        message = (
            f"the score fell from {before} to {after}; check that the sentences are all "
            "corrected, and that they cut like words alike"
        )
        warnings.warn(message, stacklevel=1)


def _write_json(stream: TextIO, results: dict[str, Evaluation]) -> None:
    pipelines = [{"pipeline": name, **asdict(result)} for name, result in results.items()]
    report = {"version": _REPORT_VERSION, "pipelines": pipelines}
    stream.write(json.dumps(report, ensure_ascii=False, indent=2) + "\n")


def _write_tables(stream: TextIO, results: dict[str, Evaluation]) -> None:
    rows = [["measure", *results]]
    for key in next(iter(results.values())).scores:
        measure, rate = key.split("_")
        values = (result.scores[key] for result in results.values())
        cells = ("-" if value is None else f"{100 * value:.1f}" for value in values)
        rows.append([f"{_MEASURES[measure]}: {_RATES[rate]}", *cells])
    stream.write(table(rows))
    for name, result in results.items():
        if result.errors:
            errors = (
                (e.count, " ".join(e.true), " ".join(e.found), e.example, e.place)
                for e in result.errors
            )
            stream.write(f"\ncommonest errors of {name}\n")
            stream.write(table([("count", "true", "found", "example", "place"), *errors]))
