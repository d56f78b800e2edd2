"""Storing the corpus on disk in shards. The same texts always give the same shards."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from spacy_uwd.core.errors import InputError, require_collection
from spacy_uwd.core.native import as_ints
from spacy_uwd.core.storage import State, digest, pack, unpack, write_file
from spacy_uwd.text.characters import fold
from spacy_uwd.text.invisible import as_seen
from spacy_uwd.text.sentences import pieces

SHARD_CHARACTERS = 400_000
# Offsets within a shard must fit 20 bits.
_MAX_DOCUMENT_LENGTH = 500_000


@dataclass(frozen=True)
class WorkFolder:
    """Each file is named by a digest of its inputs, so an existing file can always be reused."""

    path: Path

    def read(self, kind: str, name: str) -> State:
        return unpack(kind, self.data(name), dict, str(self.path / name))

    def data(self, name: str) -> bytes:
        return (self.path / name).read_bytes()

    def has(self, kind: str, name: str) -> bool:
        try:
            self.read(kind, name)
        except (FileNotFoundError, InputError):
            return False
        return True

    def spool(self, texts: Iterable[str]) -> Iterator[str]:
        """Write the shards, and yield their names."""
        for documents in _batches(texts):
            text = "\n".join(documents) + "\n"
            fold(text)  # refuses what cannot be stored
            lengths = as_ints([len(document) + 1 for document in documents])
            name = digest(text.encode(), bytes(lengths)) + ".text"
            if not self.has("text", name):
                write_file(self.path / name, pack("text", {"text": text, "lengths": lengths}, 1))
            yield name


def _batches(texts: Iterable[str]) -> Iterator[list[str]]:
    require_collection("texts", texts)
    batch, size = list[str](), 0
    for number, text in enumerate(texts, 1):
        if not isinstance(text, str):
            raise InputError(f"text {number} is a {type(text).__name__}; pass strings only")
        seen = as_seen(text)
        for start, end in pieces(seen, _MAX_DOCUMENT_LENGTH):
            batch.append(seen[start:end])
            size += end - start + 1
            if size >= SHARD_CHARACTERS:
                yield batch
                batch, size = [], 0
    if batch:
        yield batch
