"""Read plain text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.masks import MaskedText
from spacy_uwd.files.documents.passages import Passage


def read_plain_text(file: InputFile, builder: PassageBuilder) -> Iterator[Passage]:
    return builder.from_text(map(MaskedText, _batches(file.lines())), file.source)


def _batches(lines: Iterable[tuple[int, str]]) -> Iterator[str]:
    """Join lines into batches, which are faster to process than single lines."""
    batch, size = list[str](), 0
    for _, line in lines:
        batch.append(line)
        size += len(line)
        if size > 10_000:
            yield "".join(batch)
            batch, size = [], 0
    yield "".join(batch)
