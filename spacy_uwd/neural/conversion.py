"""Converting the network once, into Hugging Face's cache for libraries."""

from __future__ import annotations

import hashlib
import json
from pathlib import Path

from filelock import FileLock
from huggingface_hub import constants

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.storage import digest, write_file
from spacy_uwd.neural.adapters import ADAPTERS_PATH, unpack_adapters
from spacy_uwd.neural.base_model import (
    CHECKSUMS,
    WEIGHTS,
    base_file,
    file_checksum,
    read_vocabulary,
)

# Raise it with any change to graph.py, so that cached graphs are built again.
_GRAPH_VERSION = 1
VOCABULARY_KEY = "vocabulary"


def converted_network() -> Path:
    """Return the ONNX file. Its name holds its checksum, so no damaged file passes for whole."""
    adapters = ADAPTERS_PATH.read_bytes()
    key = digest(repr((_GRAPH_VERSION, CHECKSUMS)).encode(), adapters)
    folder = Path(constants.HF_ASSETS_CACHE, "spacy_uwd", key).expanduser()
    if path := _whole_file(folder):
        return path
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder.with_suffix(".lock")):
            # Another process may have converted it while this one waited.
            return _whole_file(folder) or _convert(adapters, folder)
    except OSError as error:
        raise InputError(
            f"the accurate mode cannot write its cache in {folder} ({error.strerror}); "
            "set HF_HOME to a folder that you may write, with 600 MB free"
        ) from error


def _whole_file(folder: Path) -> Path | None:
    for path in folder.glob("*.onnx"):
        try:
            if file_checksum(path) == path.stem:
                return path
        except FileNotFoundError:
            continue
    return None


def _convert(adapters: bytes, folder: Path) -> Path:
    from safetensors import safe_open

    from spacy_uwd.neural.graph import build_graph

    for leftover in folder.iterdir():
        leftover.unlink()
    # The vocabulary goes with the graph, so that later runs need no other file.
    metadata = {VOCABULARY_KEY: json.dumps(read_vocabulary())}
    with safe_open(base_file(WEIGHTS), "numpy") as base:
        graph = build_graph(base.get_tensor, unpack_adapters(adapters), metadata)
    path = folder / f"{hashlib.sha256(graph).hexdigest()}.onnx"
    write_file(path, graph)
    return path
