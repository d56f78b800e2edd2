"""The commands that adapt a pipeline to a corpus, and list what it has learned."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

from typer import Option

from spacy_uwd.cli import options
from spacy_uwd.cli.destinations import Destination
from spacy_uwd.cli.entries import ENTRY_FORMATS, require_order, write_entries
from spacy_uwd.cli.options import Inputs, MiningOptions, with_inputs
from spacy_uwd.cli.review import earlier_decisions
from spacy_uwd.core.errors import require_choice
from spacy_uwd.engine.entries import Entry
from spacy_uwd.engine.hosts import analyzer_of, owner_of
from spacy_uwd.engine.storage.folders import require_replaceable, save_pipeline
from spacy_uwd.files.saved_pipelines import COMMON_FILES

if TYPE_CHECKING:
    from spacy.language import Language

_OutputFormat = Annotated[str, Option("--format", "-f", help=", ".join(ENTRY_FORMATS) + ".")]


@with_inputs(unit="line")
def adapt(
    inputs: Inputs,
    mining_options: MiningOptions,
    files: options.Files,
    output: Annotated[Path, Option("--output", "-o", help="The folder for the new pipeline.")],
    output_format: _OutputFormat = "table",
    sort: options.Order = None,
    block: Annotated[
        list[str] | None, Option(help="A string that must never be a word. May be repeated.")
    ] = None,
    accepted_only: Annotated[
        bool,
        Option("--accepted-only", help="Learn only the words of --dictionary and --suggest."),
    ] = False,
) -> None:
    """Save a pipeline that has learned the words of a corpus, and list them."""
    from spacy_uwd.discovery.adaptation import accepted_words, mended_words
    from spacy_uwd.pipeline import adaptation

    require_choice("--format", output_format, ENTRY_FORMATS)
    require_order(sort)
    require_replaceable(output)
    listing = Destination(None, inputs, files)
    listing.require_unread(output / name for name in COMMON_FILES)
    # It is opened as it was saved, so that the new pipeline has the same components.
    pipeline = inputs.open_pipeline(as_saved=True)
    for word in block or ():
        for analyzer in pipeline.analyzers:
            analyzer.block_word(word)
    reader = inputs.document_reader(pipeline)
    original, texts = cast("Language", pipeline.source), (p.text for p in reader.read(files))
    found: list[Entry] = []
    if accepted_only:
        # The files are not read, but a wrong name is still reported.
        inputs.documents(files)
        adapted = adaptation.with_accepted_words(original)
    else:
        adapted, found = adaptation.adapt_and_list(texts, original, **mining_options.keywords())
    save_pipeline(adapted.to_disk, output)
    entries = owner_of(adapted).learned
    with listing.opened() as stream:
        write_entries(
            stream, output_format, entries, sort, None, earlier_decisions(inputs, pipeline)
        )
    if mended := mended_words(found, analyzer_of(original), analyzer_of(adapted)):
        names = "、".join(entry.text for entry in mended)
        print(f"note: known words that were cut, and are now whole: {names}", file=sys.stderr)
    if not mining_options.quiet:
        own = len(accepted_words(analyzer_of(adapted)))
        accepted = f"accepted words: {own:,}; " if own else ""
        print(f"saved {output}; {accepted}learned words: {len(entries):,}", file=sys.stderr)


def learned(
    pipeline: options.Pipeline,
    output_format: _OutputFormat = "table",
    sort: options.Order = None,
    output: options.Output = None,
    code: options.Code = None,
) -> None:
    """List the words that an adapted pipeline has learned."""
    require_choice("--format", output_format, ENTRY_FORMATS)
    require_order(sort)
    inputs = Inputs(pipeline, code=code)
    destination = Destination(output, inputs)
    nlp = inputs.open_pipeline()
    with destination.opened() as stream:
        write_entries(stream, output_format, nlp.analyzer.learned, sort)
