"""A trained stage as a pipeline keeps it: its settings, its parts, and the model they make."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, ClassVar, TypeVar

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import State, first_use
from spacy_uwd.engine.model import Model
from spacy_uwd.engine.storage.parts import Parts, parts_from_state
from spacy_uwd.engine.storage.sharing import SharedModels
from spacy_uwd.lexicon.store import Lexicon

_T = TypeVar("_T")


class Stored:
    """Only the parts are pickled. Files that the settings name are read when parts are loaded."""

    PARTS: ClassVar[tuple[str, ...]]
    # Parts that a pipeline may lack. They are carried along, and read only by what uses them.
    OPTIONAL: ClassVar[tuple[str, ...]] = ()
    UNTRAINED: ClassVar[str]

    def __init__(self) -> None:
        self._parts = Parts("")
        self._model: Model | None = None
        self._shared = SharedModels()

    @property
    def parts(self) -> Parts:
        return self._parts

    @property
    def model(self) -> Model:
        return self._model or self._build_once()

    def load(self, parts: Parts) -> None:
        """Nothing changes if the parts are refused."""
        self._parts, self._model = self._configure(parts) if parts.data else (parts, None)

    def install(self, trained: Mapping[str, bytes]) -> None:
        self.load(
            parts_from_state(dict(trained), self.PARTS, "the trained pipeline", self.OPTIONAL)
        )

    def __getstate__(self) -> dict[str, Any]:
        state = {**vars(self), "_parts": self.parts, "_model": None}
        return {name: value for name, value in state.items() if name != "_shared"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _shared=SharedModels())

    def _build_once(self) -> Model:
        with first_use:
            if self._model is None:
                if not self._parts.data:
                    raise InputError(self.UNTRAINED)
                self._model = self._build(self._parts)
            return self._model

    def _read_shared(
        self, parts: Parts, name: str, lexicon: Lexicon, build: Callable[[State], _T], *inputs: Any
    ) -> _T:
        """Read a part that fits a lexicon. `inputs` has whatever else `build` depends on."""
        read = partial(parts.read_fitting, name, lexicon.state, build)
        return self._shared.get(name, (parts.data[name], lexicon, *inputs), read)

    def _configure(self, parts: Parts) -> tuple[Parts, Model]:
        return parts, self._build(parts)

    def _build(self, parts: Parts) -> Model:
        raise NotImplementedError
