"""Group the documents of some files by their file, or by the value of another column."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from spacy_uwd.core.errors import InputError, bad_line, excerpt
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.documents.reader import DocumentReader

BY_FILE = "file"
_Place = tuple[str, int]


def grouped_texts(reader: DocumentReader, files: Sequence[str], by: str) -> dict[str, str]:
    """Return each group's name and text. A record with an empty cell is in the group ""."""
    groups = defaultdict(list)
    if by == BY_FILE:
        for passage in reader.read(files):
            groups[passage.source].append(passage.text)
    else:
        if not all(Path(file).is_file() or Path(file).is_dir() for file in files):
            # A missing file gets its usual error here.
            reader.read(files)
            raise InputError("--by COLUMN reads its input twice, so it needs files; save it first")
        texts, values = _by_place(reader, files), _values(reader, files, by)
        for place, documents in texts.items():
            names = values.get(place, [""])
            if len(names) not in (1, len(documents)):
                problem = f"not every record has {excerpt(by)}; write one record on each line"
                raise bad_line(*place, problem)
            for number, text in enumerate(documents):
                groups[names[number % len(names)].strip()].append(text)
    return {name: "\n".join(texts) for name, texts in groups.items()}


def _values(reader: DocumentReader, files: Sequence[str], by: str) -> dict[_Place, list[str]]:
    quiet = replace(reader, field=by, repairs=False, notify=lambda notice: None)
    try:
        return _by_place(quiet, files)
    except InputError as error:
        raise InputError(str(error).replace("--text-field", "--by")) from None


def _by_place(reader: DocumentReader, files: Sequence[str]) -> dict[_Place, list[str]]:
    """Return the documents at each line. Several JSON records may share one."""
    found: dict[_Place, list[str]] = defaultdict(list)
    for passage in reader.read(files):
        documents = found[_place(passage)]
        documents.append((documents.pop() if passage.offset else "") + passage.text)
    return found


def _place(passage: Passage) -> _Place:
    if not passage.is_record:
        raise InputError(f"{passage.source} has no columns; give a table or JSON, or use --by file")
    return passage.source, passage.line
