"""Saving, loading and pickling, for the tokenizer and the trained components alike."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, ClassVar, TypeVar

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import Model, State, pack, unpack, write_file
from spacy_uwd.lexicon.rules import Rule, kept_rules, parse_rules, read_rules

_Stored = TypeVar("_Stored", bound="Stored")


class Stored:
    """Keeps its parts as the bytes that it read, and builds its models from those."""

    _PARTS: ClassVar[tuple[str, ...]]

    def __init__(self, name: str) -> None:
        self.name = name
        self._parts: dict[str, bytes] = {}
        self._folder = "the stored " + name
        self._model: Any = None

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return pack("parts", dict(self._current_parts()))

    def from_bytes(self: _Stored, data: bytes, *, exclude: Iterable[str] = ()) -> _Stored:
        def parts(state: State) -> dict[str, bytes]:
            return {name: bytes(memoryview(state[name])) for name in self._PARTS if state}

        self._load(
            unpack("parts", data, parts, "the stored " + self.name), "the stored " + self.name
        )
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        for name, data in self._current_parts().items():
            write_file(Path(path, f"{name}.bin"), data)

    def from_disk(self: _Stored, path: str | Path, *, exclude: Iterable[str] = ()) -> _Stored:
        files = {name: Path(path, f"{name}.bin") for name in self._PARTS}
        for file in files.values():
            if not file.is_file():
                raise InputError(f"{file} is missing; copy, install or train the pipeline again")
        self._load({name: file.read_bytes() for name, file in files.items()}, str(path))
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_parts": self._current_parts(), "_model": None}

    def _install(self, states: dict[str, State]) -> None:
        """Take the results of training."""
        self._load({name: pack(name, states[name]) for name in self._PARTS}, self._folder)

    def _load(self, parts: dict[str, bytes], folder: str) -> None:
        before = self._parts, self._folder
        self._parts, self._folder = parts, folder
        try:
            self._model = self._build() if parts else None
        except InputError:
            self._parts, self._folder = before
            raise

    def _built(self) -> Any:
        if self._model is None:
            if not self._parts:
                raise InputError(
                    f"{self.name} is not trained; take it from spacy_uwd.load(), "
                    "or train a pipeline with `spacy project run train`"
                )
            self._model = self._build()
        return self._model

    def _read(self, part: str, build: Callable[[State], Model]) -> Model:
        return unpack(part, self._parts[part], build, f"{self._folder}/{part}.bin")

    def _current_rules(self, setting: str | None) -> list[Rule]:
        """The stored formation rules; or those of the file that a setting names, if it is there."""
        state = self._read("rules", dict)
        if setting is not None and (Path(setting).exists() or state.get("path") != setting):
            lines = [rule.line for rule in read_rules(setting)]
            self._parts["rules"] = pack("rules", state | {"lines": lines, "path": setting})
        return self._read(
            "rules", lambda s: kept_rules(parse_rules(s["lines"]), s["selection"], s["has_model"])
        )

    def _current_parts(self) -> dict[str, bytes]:
        return self._parts

    def _build(self) -> Any:
        raise NotImplementedError
