"""spaCy's four serializers, over the engine's stored parts."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from spacy_uwd.engine.storage.parts import Parts, parts_from_bytes, parts_from_folder
from spacy_uwd.engine.storage.stored import Stored

_Saved = TypeVar("_Saved", bound="Saved")


class Saved:
    name: str
    stored: Stored

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return self.stored.parts.to_bytes()

    def from_bytes(self: _Saved, data: bytes, *, exclude: Iterable[str] = ()) -> _Saved:
        origin = f"the stored {self.name}"
        self._load(parts_from_bytes(data, self.stored.PARTS, origin, self.stored.OPTIONAL))
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        self.stored.parts.to_folder(Path(path), self.stored.OPTIONAL)

    def from_disk(self: _Saved, path: str | Path, *, exclude: Iterable[str] = ()) -> _Saved:
        self._load(parts_from_folder(Path(path), self.stored.PARTS, self.stored.OPTIONAL))
        return self

    def _load(self, parts: Parts) -> None:
        self.stored.load(parts)
