"""Record which features a hashed model was trained with.

All features of such a model share one table. A feature that was added after training would read
the weights of other features, so it must be switched off.
"""

from __future__ import annotations

from collections.abc import Iterable

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.native import Ints, as_ints
from spacy_uwd.core.storage import State, require


class FeatureSet:
    """The feature numbers of one model in this release.

    `original` has those of a stored model that lists none. A mask has 1 at the number of each
    feature to use, and 0 elsewhere.
    """

    def __init__(self, model_name: str, current: Iterable[int], original: Iterable[int]) -> None:
        self._model_name = model_name
        self._current = sorted(map(int, current))
        self._original = list(original)
        self.full_mask = self._mask(self._current)

    def state(self) -> State:
        """Return the field to add to the state of a newly trained model."""
        return {"features": list(self._current)}

    def trained_mask(self, state: State) -> Ints:
        """Return the mask of the features that a stored model was trained with."""
        numbers = state.get("features", self._original)
        is_list = isinstance(numbers, list | tuple)
        require(is_list and all(type(number) is int for number in numbers), "a bad feature list")
        if not set(numbers) <= set(self._current):
            raise InputError(
                f"the {self._model_name} has features that this release lacks; upgrade spacy_uwd"
            )
        return self._mask(numbers)

    def _mask(self, numbers: list[int]) -> Ints:
        return as_ints([number in numbers for number in range(self._current[-1] + 1)])
