"""The stored parts of one stage: the bytes that were read, and where they came from."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import Model, State, digest, pack, unpack, write_file
from spacy_uwd.lexicon.rules import Rule, kept_rules, parse_rules, read_rules

# The parts of one training run share this value. Format 1 may lack it.
STAMP = "training"


@dataclass(frozen=True)
class Parts:
    origin: str
    data: Mapping[str, bytes] = field(default_factory=dict)

    def read(self, name: str, build: Callable[[State], Model]) -> Model:
        return unpack(name, self.data[name], build, self.place(name))

    def read_fitting(self, name: str, lexicon: State, build: Callable[[State], Model]) -> Model:
        """Read a part that must have been trained with this lexicon."""
        stamp, model = self.read(name, lambda state: _if_stamped(state, lexicon, build))
        if stamp != lexicon.get(STAMP):
            raise misfit(self.place(name))
        return model[0]

    def place(self, name: str) -> str:
        return f"{self.origin}/{name}.bin"

    def changed(self, name: str, state: State) -> Parts:
        return replace(self, data={**self.data, name: pack(name, state)})

    def with_rules(self, path: str | None) -> Parts:
        """Take the formation rules of a file. The stored copy stands if that file is gone."""
        state = {} if path is None else self.read("rules", dict)
        if path is None or (state.get("path") == path and not Path(path).exists()):
            return self
        lines = [rule.line for rule in read_rules(path)]
        return self.changed("rules", state | {"lines": lines, "path": path})

    def rules(self, lexicon: State) -> list[Rule]:
        def build(state: State) -> list[Rule]:
            return kept_rules(parse_rules(state["lines"]), state["selection"], state["has_model"])

        return self.read_fitting("rules", lexicon, build)

    def to_bytes(self) -> bytes:
        return pack("parts", dict(self.data), effort=0)

    def to_folder(self, folder: Path, optional: Iterable[str] = ()) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        # What an earlier pipeline left there would pass for ours.
        for name in set(optional) - self.data.keys():
            (folder / f"{name}.bin").unlink(missing_ok=True)
        for name, data in self.data.items():
            write_file(folder / f"{name}.bin", data)


def parts_from_bytes(
    data: bytes, names: Iterable[str], origin: str, optional: Iterable[str] = ()
) -> Parts:
    return unpack(
        "parts", data, lambda state: parts_from_state(state, names, origin, optional), origin
    )


def parts_from_state(
    state: State, names: Iterable[str], origin: str, optional: Iterable[str] = ()
) -> Parts:
    names = [*names, *(name for name in optional if name in state)]
    return Parts(origin, {name: bytes(memoryview(state[name])) for name in names if state})


def parts_from_folder(folder: Path, names: Iterable[str], optional: Iterable[str] = ()) -> Parts:
    names = [*names, *(name for name in optional if (folder / f"{name}.bin").is_file())]
    files = {name: folder / f"{name}.bin" for name in names}
    for file in files.values():
        if not file.is_file():
            raise InputError(f"{file} is missing; copy, install or train the pipeline again")
    return Parts(str(folder), {name: file.read_bytes() for name, file in files.items()})


def stamped_parts(states: Mapping[str, State]) -> dict[str, bytes]:
    """Pack the results of training, so that each can tell which others it belongs with."""
    stamp = {STAMP: digest(*(pack(name, state, effort=0) for name, state in states.items()))}
    # A user's words suit any pipeline.
    return {n: pack(n, state if n == "user" else state | stamp) for n, state in states.items()}


def misfit(place: str) -> InputError:
    return InputError(
        f"{place} belongs to another pipeline than the tokenizer's lexicon; "
        "take the tokenizer and every stage from the same pipeline"
    )


def _if_stamped(
    state: State, lexicon: State, build: Callable[[State], Model]
) -> tuple[object, list[Model]]:
    """Skip a part of another pipeline, since building it would report it as damaged."""
    stamp = state.get(STAMP)
    return stamp, [build(state)] if stamp == lexicon.get(STAMP) else []
