"""Documents from users' files and folders, in any of the formats."""

from __future__ import annotations

import dataclasses
import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO

from spacy_uwd.core.errors import InputError, excerpt, require_choice
from spacy_uwd.files import json_records
from spacy_uwd.files.archives import parsed, parsing
from spacy_uwd.files.columns import NoColumn, column_texts, delimited_rows
from spacy_uwd.files.encodings import NoText
from spacy_uwd.files.epub import epub_text
from spacy_uwd.files.layouts import LAYOUTS, named_layout, opening_layout, spans_lines
from spacy_uwd.files.markdown import markdown_prose
from spacy_uwd.files.masks import Masked
from spacy_uwd.files.passages import UNITS, Passage, blocks, cut, cut_record
from spacy_uwd.files.pdf import pdf_text
from spacy_uwd.files.reader import (
    MAX_LINE_CHARACTERS,
    Reader,
    byte_chunks,
    list_files,
    name_of,
    numbered_lines,
    suffix_of,
)
from spacy_uwd.files.repair import repair
from spacy_uwd.files.spreadsheets import sheets_of
from spacy_uwd.files.subtitles import subtitle_prose
from spacy_uwd.files.tabular import read_rows
from spacy_uwd.files.webpages import html_prose
from spacy_uwd.files.word import word_text

__all__ = ["DocumentReader", "Passage"]

_MARKED_UP = {
    "html": html_prose,
    "markdown": markdown_prose,
    "srt": subtitle_prose,
    "vtt": subtitle_prose,
}
_PACKED = {"docx": (word_text, "Word"), "epub": (epub_text, "EPUB")}
_A_PARAGRAPH_A_LINE = ("html", "docx", "epub")
# They lie beside a saved web page, and are text but no prose.
_PAGE_ASSETS = (".css", ".js", ".svg")
_MOST_NAMED_SKIPS = 5


@dataclass(frozen=True)
class DocumentReader:
    """`notify` hears of what was skipped, chosen or repaired."""

    reader: Reader
    unit: str = "file"
    layout: str = "auto"
    field: str | None = None
    limit: int = 1_000_000
    include: Sequence[str] = ()
    exclude: Sequence[str] = ()
    repairs: bool = True
    notify: Callable[[str], object] = lambda notice: None
    _told: set[str] = dataclasses.field(default_factory=set, init=False, compare=False)

    def __post_init__(self) -> None:
        require_choice("--unit", self.unit, UNITS)
        require_choice("--input-format", self.layout, LAYOUTS)

    def read(self, paths: Iterable[str | Path]) -> Iterator[Passage]:
        """Passages of at most `limit` characters. A missing path is refused at once."""
        given = [
            self._read_folder(path, files) if path.is_dir() else self._read_file(path)
            for path in map(Path, paths)
            for files in [list_files([path], self.include, self.exclude)]
        ]
        return _numbered(chain.from_iterable(given))

    def _read_folder(self, folder: Path, files: list[Path]) -> Iterator[Passage]:
        skipped = 0
        for path in files:
            has_text = False
            try:
                if suffix_of(path) in _PAGE_ASSETS and self.layout == "auto" and not self.include:
                    raise NoText(f"{path} is code", "name it to read it")
                for passage in self._read_file(path):
                    has_text = True
                    yield passage
            except NoText as error:
                if has_text:
                    raise
                skipped += 1
                if skipped <= _MOST_NAMED_SKIPS:
                    self.notify(f"{error.cause}, and was skipped")
        if skipped == len(files):
            raise InputError(f"{folder}: no file in the folder holds text; check the path")
        if skipped > _MOST_NAMED_SKIPS:
            self.notify(f"{folder}: {skipped:,} files without text were skipped in all")

    def _read_file(self, path: Path) -> Iterator[Passage]:
        source = name_of(path)
        layout = named_layout(path) if self.layout == "auto" else self.layout
        if layout == "xlsx":
            with _open_binary(path, "Excel") as file:
                yield from self._read_sheets(file, source)
        elif layout == "pdf":
            with _open_binary(path, "PDF") as file, parsing(source, "PDF"):
                text, wraps = pdf_text(file, source)
            repaired = self._repaired(Masked(text), source, wraps)
            yield from cut([repaired], source, self.unit, self.limit)
        elif layout in _PACKED:
            extract, kind = _PACKED[layout]
            with _open_binary(path, kind) as file:
                texts = map(Masked, parsed(extract(file, source), source, kind))
                yield from self._cut(texts, source, layout)
        else:
            chunks = self.reader.chunks(path)
            head = next(chunks, "")
            layout = layout or opening_layout(head) or ("csv" if self.field else "text")
            if layout == "jsonl" and self.layout == "auto" and spans_lines(head):
                layout = "json"
            yield from self._read_text(chain([head], chunks), source, layout)

    def _read_text(self, chunks: Iterator[str], source: str, layout: str) -> Iterator[Passage]:
        if layout in _MARKED_UP:
            return self._cut([_MARKED_UP[layout](_whole(chunks, source))], source, layout)
        lines = numbered_lines(chunks, source)
        if layout == "text":
            return self._cut(map(Masked, _batches(lines)), source, layout)
        on_guess = partial(self._tell_field, source)
        if layout == "json":
            records = json_records.stream_records(chunks, source)
            texts = json_records.record_texts(records, source, self.field, on_guess)
        elif layout == "jsonl":
            records = json_records.line_records(lines, source)
            texts = json_records.record_texts(records, source, self.field, on_guess)
        elif self.layout == "tsv":
            texts = column_texts(read_rows(lines, source, "\t"), source, self.field, on_guess)
        else:
            rows = delimited_rows(lines, source, self.field, "\t" if layout == "tsv" else ",")
            texts = column_texts(rows, source, self.field, on_guess)
        return self._cut_records(texts, source)

    def _read_sheets(self, file: IO[bytes], source: str) -> Iterator[Passage]:
        """A workbook often has a sheet of notes or sums beside its texts."""
        refusals, has_text = list[NoColumn](), False
        for place, (title, rows) in enumerate(sheets_of(file, source)):
            sheet = f"{source}#{title}" if place else source
            try:
                on_guess = partial(self._tell_field, sheet)
                texts = column_texts(rows, sheet, self.field, on_guess, is_delimited=False)
                for passage in self._cut_records(texts, sheet):
                    has_text = True
                    yield passage
            except NoColumn as error:
                refusals.append(error)
        if refusals and not has_text:
            raise refusals[0]
        for refusal in refusals:
            self.notify(f"a sheet was skipped: {refusal}")

    def _tell_field(self, source: str, name: str) -> None:
        if (choice := f"reading the field {excerpt(name)}") not in self._told:
            self._told.add(choice)
            self.notify(f"{choice}, first in {source}; --text-field names another")

    def _cut(self, texts: Iterable[Masked], source: str, layout: str) -> Iterator[Passage]:
        is_line = self.unit == "paragraph" and layout in _A_PARAGRAPH_A_LINE
        repaired = (self._repaired(block, source) for block in blocks(texts))
        return cut(repaired, source, "line" if is_line else self.unit, self.limit)

    def _cut_records(self, texts: Iterable[tuple[int, str]], source: str) -> Iterator[Passage]:
        for number, text in texts:
            yield from cut_record(self._repaired(Masked(text), source), source, number, self.limit)

    def _repaired(self, text: Masked, source: str, wraps: Sequence[int] = ()) -> Masked:
        """`wraps` are line feeds that are known to come from a page's width."""
        if not self.repairs or not ((repaired := repair(text.text)).removed or wraps):
            return text
        counts = {
            "closed up spaced characters": repaired.unspaced,
            "joined hard-wrapped lines": repaired.unwrapped or len(wraps),
        }
        if new := [done for done, n in counts.items() if n and done not in self._told]:
            self._told.update(new)
            self.notify(f"{' and '.join(new)}, first in {source}; --no-repair turns this off")
        return text.without(chain(repaired.removed, wraps))


def _numbered(passages: Iterable[Passage]) -> Iterator[Passage]:
    document = 0
    for passage in passages:
        document += passage.offset == 0
        yield passage._replace(document=document)


def _batches(lines: Iterable[tuple[int, str]]) -> Iterator[str]:
    """Lines are handled faster some thousand characters at a time."""
    held, size = list[str](), 0
    for _, line in lines:
        held.append(line)
        size += len(line)
        if size > 10_000:
            yield "".join(held)
            held, size = [], 0
    yield "".join(held)


def _whole(chunks: Iterable[str], source: str) -> str:
    held, size = [], 0
    for chunk in chunks:
        held.append(chunk)
        size += len(chunk)
        if size > MAX_LINE_CHARACTERS:
            raise InputError(
                f"{source} has over {MAX_LINE_CHARACTERS:,} characters, the limit for markup; "
                "split it, or read it raw with --input-format text"
            )
    return "".join(held)


def _open_binary(path: Path, kind: str) -> IO[bytes]:
    """These formats are read out of order, which a pipe or a gzip file does not allow."""
    if path.is_file() and path.suffix.lower() != ".gz":
        with parsing(path, kind):
            return path.open("rb")
    return io.BytesIO(b"".join(data for data, _ in byte_chunks(path)))
