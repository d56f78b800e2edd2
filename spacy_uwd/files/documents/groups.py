"""Group the documents of some files by their file, or by the value of another column."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.documents.reader import DocumentReader

BY_FILE = "file"


def grouped_texts(reader: DocumentReader, files: Sequence[str], by: str) -> dict[str, str]:
    """Return each group's name and text. A record with an empty cell is in the group ""."""
    groups = defaultdict[str, list[str]](list)
    for passage in replace(reader, group_field=None if by == BY_FILE else by).read(files):
        if by != BY_FILE and not passage.is_record:
            raise InputError(
                f"{passage.source} has no columns; give a table or JSON, or use --by file"
            )
        texts = groups[passage.source if by == BY_FILE else passage.group]
        texts.append((texts.pop() if passage.offset else "") + passage.text)
    return {name: "\n".join(texts) for name, texts in groups.items()}
