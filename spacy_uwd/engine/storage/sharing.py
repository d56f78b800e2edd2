"""Pipelines that were loaded from the same bytes share their read-only models."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, TypeVar, cast
from weakref import WeakValueDictionary

_Model = TypeVar("_Model")


@dataclass
class _Share:
    model: Any


_SHARES = WeakValueDictionary[Hashable, _Share]()


class SharedModels:
    """One stage's hold on its models. A model is freed with the last stage that holds it."""

    def __init__(self) -> None:
        self._held: dict[str, _Share] = {}

    def get(self, name: str, inputs: Hashable, build: Callable[[], _Model]) -> _Model:
        """Return the model that `build` makes. `inputs` must hold all that it depends on."""
        share = _SHARES.get((name, inputs)) or _Share(build())
        self._held[name] = _SHARES[name, inputs] = share
        return cast(_Model, share.model)
