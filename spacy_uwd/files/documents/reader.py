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
from spacy_uwd.files.documents import json_records
from spacy_uwd.files.documents.archives import parsed, parsing
from spacy_uwd.files.documents.columns import NoColumn, column_texts, delimited_rows
from spacy_uwd.files.documents.epub import epub_text
from spacy_uwd.files.documents.formats import (
    INPUT_FORMATS,
    format_by_content,
    format_by_name,
    spans_lines,
)
from spacy_uwd.files.documents.markdown import markdown_prose
from spacy_uwd.files.documents.masks import Masked
from spacy_uwd.files.documents.passages import UNITS, Passage, blocks, cut, cut_record
from spacy_uwd.files.documents.pdf import pdf_text
from spacy_uwd.files.documents.repair import repair
from spacy_uwd.files.documents.subtitles import subtitle_prose
from spacy_uwd.files.documents.webpages import html_prose
from spacy_uwd.files.documents.word import word_text
from spacy_uwd.files.encodings import NoText
from spacy_uwd.files.reader import (
    MAX_LINE_CHARACTERS,
    Reader,
    byte_chunks,
    list_files,
    name_of,
    numbered_lines,
    suffix_of,
)
from spacy_uwd.files.spreadsheets import sheets_of
from spacy_uwd.files.tabular import read_rows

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
_MAX_NAMED_SKIPS = 5


@dataclass(frozen=True)
class DocumentReader:
    """`notify` hears of what was skipped, chosen or repaired."""

    reader: Reader
    unit: str = "file"
    input_format: str = "auto"
    field: str | None = None
    limit: int = 1_000_000
    include: Sequence[str] = ()
    exclude: Sequence[str] = ()
    repairs: bool = True
    notify: Callable[[str], object] = lambda notice: None
    _told: set[str] = dataclasses.field(default_factory=set, init=False, compare=False)

    def __post_init__(self) -> None:
        require_choice("--unit", self.unit, UNITS)
        require_choice("--input-format", self.input_format, INPUT_FORMATS)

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
                if (
                    suffix_of(path) in _PAGE_ASSETS
                    and self.input_format == "auto"
                    and not self.include
                ):
                    raise NoText(f"{path} is code", "name it to read it")
                for passage in self._read_file(path):
                    has_text = True
                    yield passage
            except NoText as error:
                if has_text:
                    raise
                skipped += 1
                if skipped <= _MAX_NAMED_SKIPS:
                    self.notify(f"{error.cause}, and was skipped")
        if skipped == len(files):
            raise InputError(f"{folder}: no file in the folder holds text; check the path")
        if skipped > _MAX_NAMED_SKIPS:
            self.notify(f"{folder}: {skipped:,} files without text were skipped in all")

    def _read_file(self, path: Path) -> Iterator[Passage]:
        source = name_of(path)
        input_format = format_by_name(path) if self.input_format == "auto" else self.input_format
        if input_format == "xlsx":
            with _open_binary(path, "Excel") as file:
                yield from self._read_sheets(file, source)
        elif input_format == "pdf":
            with _open_binary(path, "PDF") as file, parsing(source, "PDF"):
                text, wraps = pdf_text(file, source)
            repaired = self._repaired(Masked(text), source, wraps)
            yield from cut([repaired], source, self.unit, self.limit)
        elif input_format in _PACKED:
            extract, kind = _PACKED[input_format]
            with _open_binary(path, kind) as file:
                texts = map(Masked, parsed(extract(file, source), source, kind))
                yield from self._cut(texts, source, input_format)
        else:
            chunks = self.reader.chunks(path)
            head = next(chunks, "")
            input_format = (
                input_format or format_by_content(head) or ("csv" if self.field else "text")
            )
            if input_format == "jsonl" and self.input_format == "auto" and spans_lines(head):
                input_format = "json"
            yield from self._read_text(chain([head], chunks), source, input_format)

    def _read_text(
        self, chunks: Iterator[str], source: str, input_format: str
    ) -> Iterator[Passage]:
        if input_format in _MARKED_UP:
            return self._cut(
                [_MARKED_UP[input_format](_whole(chunks, source))], source, input_format
            )
        lines = numbered_lines(chunks, source)
        if input_format == "text":
            return self._cut(map(Masked, _batches(lines)), source, input_format)
        on_guess = partial(self._tell_field, source)
        if input_format == "json":
            records = json_records.stream_records(chunks, source)
            texts = json_records.record_texts(records, source, self.field, on_guess)
        elif input_format == "jsonl":
            records = json_records.line_records(lines, source)
            texts = json_records.record_texts(records, source, self.field, on_guess)
        elif self.input_format == "tsv":
            texts = column_texts(read_rows(lines, source, "\t"), source, self.field, on_guess)
        else:
            rows = delimited_rows(lines, source, self.field, "\t" if input_format == "tsv" else ",")
            texts = column_texts(rows, source, self.field, on_guess)
        return self._cut_records(texts, source)

    def _read_sheets(self, file: IO[bytes], source: str) -> Iterator[Passage]:
        """A workbook often has a sheet of notes or sums beside its texts."""
        exclusions, has_text = list[NoColumn](), False
        for place, (title, rows) in enumerate(sheets_of(file, source)):
            sheet = f"{source}#{title}" if place else source
            try:
                on_guess = partial(self._tell_field, sheet)
                texts = column_texts(rows, sheet, self.field, on_guess, is_delimited=False)
                for passage in self._cut_records(texts, sheet):
                    has_text = True
                    yield passage
            except NoColumn as error:
                exclusions.append(error)
        if exclusions and not has_text:
            raise exclusions[0]
        for refusal in exclusions:
            self.notify(f"a sheet was skipped: {refusal}")

    def _tell_field(self, source: str, name: str) -> None:
        if (choice := f"reading the field {excerpt(name)}") not in self._told:
            self._told.add(choice)
            self.notify(f"{choice}, first in {source}; --text-field names another")

    def _cut(self, texts: Iterable[Masked], source: str, input_format: str) -> Iterator[Passage]:
        is_line = self.unit == "paragraph" and input_format in _A_PARAGRAPH_A_LINE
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
