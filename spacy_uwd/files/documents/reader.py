"""Read documents from files and folders, in any input format."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path

from spacy_uwd.core.errors import InputError, require_choice
from spacy_uwd.files.documents.builder import PassageBuilder
from spacy_uwd.files.documents.formats import FORMATS, INPUT_FORMATS, detect_format
from spacy_uwd.files.documents.guard import guarded
from spacy_uwd.files.documents.input_file import InputFile
from spacy_uwd.files.documents.passages import UNITS, Passage
from spacy_uwd.files.encodings import NoDocumentError, NoTextError, canonical_encoding
from spacy_uwd.files.own_outputs import without_outputs
from spacy_uwd.files.paths import list_files, suffix_of
from spacy_uwd.files.reader import Reader

__all__ = ["DocumentReader", "Passage"]

# A saved web page comes with these files. They are text, but not prose.
_PAGE_ASSETS = (".css", ".js", ".svg")
_MAX_SKIP_NOTICES = 5


@dataclass(frozen=True)
class DocumentReader:
    """Reads files as passages. `notify` is told what was skipped, guessed or repaired."""

    reader: Reader
    unit: str = "file"
    input_format: str = "auto"
    field: str | None = None
    limit: int = 1_000_000
    include: Sequence[str] = ()
    exclude: Sequence[str] = ()
    repairs: bool = True
    notify: Callable[[str], object] = lambda notice: None
    # The field or column that gives each record its `group`.
    group_field: str | None = None

    def __post_init__(self) -> None:
        require_choice("--unit", self.unit, UNITS)
        require_choice("--input-format", self.input_format, INPUT_FORMATS)
        # In a folder, a wrong name would otherwise be taken for a fault of each file.
        if self.reader.encoding:
            canonical_encoding(self.reader.encoding)

    def read(self, paths: Iterable[str | Path]) -> Iterator[Passage]:
        """Return passages of at most `limit` characters. A missing path raises at once."""
        given = [
            self._read_folder(path, files) if path.is_dir() else self._read_file(path)
            for path in map(Path, paths)
            for files in [list_files([path], self.include, self.exclude, self.notify)]
        ]
        return _number_documents(chain.from_iterable(given))

    def _read_folder(self, folder: Path, files: list[Path]) -> Iterator[Passage]:
        """Read the files, and skip with a notice each one that cannot be read."""
        files = without_outputs(folder, files, self.notify)
        skipped, non_documents, first_fault = 0, 0, ""
        for path in files:
            has_text = False
            try:
                if (
                    suffix_of(path) in _PAGE_ASSETS
                    and self.input_format == "auto"
                    and not self.include
                ):
                    raise NoDocumentError(f"{path} is code", "name it to read it")
                for passage in self._read_file(path):
                    has_text = True
                    yield passage
            except InputError as error:
                skipped += not has_text
                # A saved site has thousands of pictures, whose notices would bury the others.
                is_non_document = isinstance(error, NoDocumentError)
                non_documents += is_non_document
                if not is_non_document or non_documents <= _MAX_SKIP_NOTICES:
                    self.notify(_skip_notice(error, has_text))
                if not isinstance(error, NoTextError):
                    first_fault = first_fault or str(error)
        if skipped == len(files):
            raise InputError(
                first_fault or f"{folder}: no file in the folder holds text; check the path"
            )
        if non_documents > _MAX_SKIP_NOTICES:
            self.notify(f"{folder}: {non_documents:,} files without text were skipped in all")

    def _read_file(self, path: Path) -> Iterator[Passage]:
        is_explicit = self.input_format != "auto"
        file = InputFile(path, self.reader, self.field, is_explicit, self.group_field)
        name = self.input_format if is_explicit else detect_format(file)
        try:
            passages = (
                p._replace(input_format=name) for p in FORMATS[name].read(file, self._builder)
            )
            yield from guarded(passages, file.source, name, self.notify)
        except MemoryError:
            raise InputError(f"{file.source} does not fit into the memory; split it") from None

    @cached_property
    def _builder(self) -> PassageBuilder:
        """All files share one builder, so that each notice is given only once."""
        return PassageBuilder(self.unit, self.limit, self.repairs, self.notify)


def _skip_notice(error: InputError, is_partly_read: bool) -> str:
    if is_partly_read:
        return f"a file was read only in part: {error}"
    if not isinstance(error, NoTextError):
        return f"a file was skipped: {error}"
    has_remedy = error.remedy and not isinstance(error, NoDocumentError)
    return f"{error.cause}, and was skipped" + (f"; {error.remedy}" if has_remedy else "")


def _number_documents(passages: Iterable[Passage]) -> Iterator[Passage]:
    document = 0
    for passage in passages:
        document += passage.offset == 0
        yield passage._replace(document=document)
