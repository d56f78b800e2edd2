"""The stored weights that we trained: the adapters and the head."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from spacy_uwd.core.native import Array
from spacy_uwd.core.storage import State, pack, unpack
from spacy_uwd.text.tables import DATA

ADAPTERS_PATH = DATA / "adapters.bin"
_KIND = "adapters"
_STORED_TYPE = "<f2"


def pack_adapters(weights: Mapping[str, Array]) -> bytes:
    state = {
        name: {"shape": each.shape, "values": each.astype(_STORED_TYPE).tobytes()}
        for name, each in weights.items()
    }
    return pack(_KIND, state)


def unpack_adapters(data: bytes) -> dict[str, Array]:
    def build(state: State) -> dict[str, Array]:
        return {
            name: np.frombuffer(each["values"], _STORED_TYPE).reshape(each["shape"]).astype("f")
            for name, each in state.items()
        }

    return unpack(_KIND, data, build, str(ADAPTERS_PATH))
