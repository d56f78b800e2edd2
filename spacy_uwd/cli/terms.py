"""The command that ranks a corpus's terms, or the keywords of each of its parts."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Annotated, TextIO

from typer import Option

from spacy_uwd.cli import options
from spacy_uwd.cli.destinations import Destination
from spacy_uwd.cli.entries import ENTRY_FORMATS, require_order, write_entries
from spacy_uwd.cli.options import Inputs, MiningOptions, with_inputs
from spacy_uwd.cli.output import RECORD_FORMATS, write_records
from spacy_uwd.cli.review import earlier_decisions
from spacy_uwd.core.errors import InputError, require_choice
from spacy_uwd.engine.entries import Entry
from spacy_uwd.files.documents.groups import grouped_texts

_KEYWORDS_SHOWN = 10
_KEYWORD_FIELDS = ("group", "text", "count", "keyness")


@with_inputs(unit="line")
def terms(
    inputs: Inputs,
    mining_options: MiningOptions,
    files: options.Files,
    against: Annotated[
        list[str] | None, Option(help="List what is rarer in this corpus. May be repeated.")
    ] = None,
    by: Annotated[
        str | None, Option(help="List keywords for each `file`, or each value of this column.")
    ] = None,
    output_format: Annotated[
        str, Option("--format", "-f", help=", ".join(ENTRY_FORMATS) + ".")
    ] = "table",
    sort: Annotated[str, Option(help="keyness, confidence or count.")] = "keyness",
    output: options.Output = None,
) -> None:
    """Rank the terms of a corpus: new words, known words and compounds."""
    from spacy_uwd.discovery.terms import keywords, ranking

    require_choice("--format", output_format, RECORD_FORMATS if by else ENTRY_FORMATS)
    require_order(sort)
    if by and against:
        raise InputError("--by compares the groups with each other; leave out --against")
    destination = Destination(output, inputs, [*files, *(against or ())])
    pipeline = inputs.open_pipeline()
    reader = inputs.document_reader(pipeline)
    with destination.opened() as stream:
        if by:
            groups = grouped_texts(reader, files, by)
            ranked = keywords.keywords(groups.values(), pipeline.source)
            _write_keywords(stream, output_format, dict(zip(groups, ranked, strict=True)))
            return
        texts = (passage.text for passage in reader.read(files))
        other = (passage.text for passage in reader.read(against)) if against else None
        entries = ranking.terms(texts, pipeline.source, other, **mining_options.keywords())
        write_entries(
            stream, output_format, entries, sort, inputs.unit, earlier_decisions(inputs, pipeline)
        )


def _write_keywords(stream: TextIO, output_format: str, groups: Mapping[str, list[Entry]]) -> None:
    records = (
        {"group": group, "text": entry.text, "count": entry.count, "keyness": entry.keyness}
        for group, entries in groups.items()
        for entry in entries[:_KEYWORDS_SHOWN]
    )
    write_records(stream, output_format, records, _KEYWORD_FIELDS, _KEYWORD_FIELDS)
