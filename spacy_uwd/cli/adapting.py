"""The commands that adapt a pipeline to a corpus, and list what it has learned."""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, cast

from typer import Option

from spacy_uwd.cli import options
from spacy_uwd.cli.entries import ENTRY_FORMATS, require_order, write_entries
from spacy_uwd.cli.options import Inputs, MiningOptions, with_inputs
from spacy_uwd.cli.output import opened
from spacy_uwd.core.errors import InputError, require_choice
from spacy_uwd.discovery import adaptation
from spacy_uwd.engine.hosts import owner_of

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
) -> None:
    """Save a pipeline that has learned the words of a corpus, and list them."""
    require_choice("--format", output_format, ENTRY_FORMATS)
    require_order(sort)
    _require_replaceable(output)
    # It is opened as it was saved, so that the new pipeline has the same components.
    pipeline = inputs.open_pipeline(as_saved=True)
    for word in block or ():
        for analyzer in pipeline.analyzers:
            analyzer.block_word(word)
    reader = inputs.document_reader(pipeline)
    original, texts = cast("Language", pipeline.source), (p.text for p in reader.read(files))
    adapted, found = adaptation.adapt_and_list(texts, original, **mining_options.keywords())
    _save(adapted, output)
    entries = owner_of(adapted).learned
    with opened(None) as stream:
        write_entries(stream, output_format, entries, sort)
    if mended := adaptation.mended_words(found, original, adapted):
        names = "、".join(entry.text for entry in mended)
        print(f"note: known words that were cut, and are now whole: {names}", file=sys.stderr)
    if not mining_options.quiet:
        print(f"saved {output}; learned words: {len(entries):,}", file=sys.stderr)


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
    nlp = Inputs(pipeline, code=code).open_pipeline()
    with opened(output) as stream:
        write_entries(stream, output_format, nlp.analyzer.learned, sort)


def _require_replaceable(folder: Path) -> None:
    parent = folder.resolve().parent
    if not parent.is_dir():
        raise InputError(f"{folder}: the folder {parent} does not exist; create it first")
    if not os.access(parent, os.W_OK):
        raise InputError(f"{folder}: cannot write in {parent}; name another folder")
    is_pipeline = all((folder / name).is_file() for name in ("config.cfg", "meta.json"))
    if folder.exists() and not (folder.is_dir() and (is_pipeline or not any(folder.iterdir()))):
        raise InputError(f"{folder} exists and is no pipeline; name a new or empty folder")


def _save(nlp: Language, folder: Path) -> None:
    """Replace the folder in one step, and keep any files in it that are not the pipeline's."""
    _require_replaceable(folder)
    folder = folder.resolve()
    with tempfile.TemporaryDirectory(".tmp", f".{folder.name}.", folder.parent) as scratch:
        new, old = Path(scratch, "new"), Path(scratch, "old")
        nlp.to_disk(new)
        if folder.exists():
            for path in (path for path in folder.iterdir() if not (new / path.name).exists()):
                if path.is_dir() and not path.is_symlink():
                    shutil.copytree(path, new / path.name, symlinks=True)
                else:
                    shutil.copy2(path, new / path.name, follow_symlinks=False)
            folder.rename(old)
        try:
            new.rename(folder)
        except BaseException:
            if old.exists():
                old.rename(folder)
            raise
