"""Stored models: a line with the format's version, then compressed msgpack."""

from __future__ import annotations

import hashlib
import os
import re
import stat
import threading
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

import msgpack
import numpy as np

from spacy_uwd.core.errors import DamageError, InputError, excerpt, writing_to
from spacy_uwd.core.native import Ints, array

FORMAT_VERSION = 4
# The first release that opens that format.
_REQUIREMENT = "spacy_uwd>=0.4.0"
_OUR_NAME = re.compile(r"(?i)spacy[-_.]uwd(?![\w.-])")
_HEADER = re.compile(rb"spacy_uwd (\w+) (\d{1,6})\n")
_MAX_UNPACKED_BYTES = 1 << 30
_MAX_NAME_IN_TEMPORARY = 32
_ARRAY_TYPES = ("<i4", "<i8")
# Held while a model is built on first use, so that threads that ask at once share one copy.
first_use = threading.RLock()

State = dict[str, Any]
Model = TypeVar("Model")


def pack(kind: str, state: State, effort: int = 6) -> bytes:
    """Values are msgpack data, nested dicts, or integer memoryviews. `effort` is zlib's level."""
    # Work files have the lowest level. Coding only runs of equal bytes is faster still.
    strategy = zlib.Z_RLE if effort == 1 else zlib.Z_DEFAULT_STRATEGY
    deflater = zlib.compressobj(effort, strategy=strategy)
    body = deflater.compress(msgpack.packb(_encode(state))) + deflater.flush()
    return f"spacy_uwd {kind} {FORMAT_VERSION}\n".encode() + body


def unpack(kind: str, data: bytes, build: Callable[[State], Model], source: str) -> Model:
    damaged = f"{source} is damaged; copy, install or train the pipeline again"
    header = _HEADER.match(data)
    if not header or header[1].decode() != kind:
        raise InputError(damaged)
    require_version(int(header[2]), source)
    try:
        return build(_read_state(memoryview(data)[header.end() :]))
    except DamageError as error:
        raise InputError(damaged) from error
    # A missing field or a value of another type raises one of these, but so may a bug.
    except (LookupError, TypeError, ValueError, OverflowError, AttributeError) as error:
        raise InputError(
            f"{source} cannot be read ({type(error).__name__}: {excerpt(str(error), 80)}); "
            "copy, install or train the pipeline again, and report a bug if that does not help"
        ) from error


def is_stored(path: Path) -> bool:
    """Return whether the file holds what `pack` returns."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return bool(_HEADER.match(file.read(64)))
    return False


def digest(*parts: bytes) -> str:
    whole = hashlib.sha256()
    for part in parts:
        whole.update(len(part).to_bytes(8, "little") + part)
    return whole.hexdigest()[:24]


def require_version(version: int, source: str) -> None:
    if version > FORMAT_VERSION:
        raise InputError(
            f"{source} has format {version}, and this release reads up to {FORMAT_VERSION}; "
            "upgrade spacy_uwd"
        )


def require_this_release(meta: dict[str, Any]) -> None:
    """Make a pipeline's meta require a release that opens what this one saves."""
    others = (each for each in meta.get("requirements", ()) if not _OUR_NAME.match(each))
    meta["requirements"] = [*others, _REQUIREMENT]


def require(condition: object, problem: str) -> None:
    if not condition:
        raise DamageError(problem)


def require_table(values: Ints, size: int, low: int, high: int) -> None:
    """Check a stored array's length, and that it lies within [low, high]."""
    require(len(values) == size, "a table has the wrong length")
    inside = not size or (low <= array(values).min() and array(values).max() <= high)
    require(inside, "a table has a value out of range")


def require_offsets(offsets: Ints, rows: int, items: int) -> None:
    require_table(offsets, rows + 1, 0, items)
    require((np.diff(offsets) >= 0).all(), "a table's offsets are out of order")


def require_strings(values: list[str]) -> None:
    require(isinstance(values, list) and all(type(v) is str for v in values), "not strings")


def hidden_prefix(path: Path) -> str:
    """Return how a temporary name beside `path` starts. The whole name may leave no more room."""
    return f".{path.name[:_MAX_NAME_IN_TEMPORARY]}.{zlib.crc32(os.fsencode(path.name)):x}."


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary name that becomes `path` only if the block succeeds. Its mode is kept."""
    if not path.parent.is_dir():
        raise InputError(f"{path}: the folder {path.parent} does not exist; create it first")
    temporary = path.with_name(f"{hidden_prefix(path)}{os.getpid()}.{threading.get_ident()}.tmp")
    try:
        if path.exists():
            # The file may be private, so no one else may open the new text meanwhile.
            temporary.touch(0o600)
        with writing_to(path):
            yield temporary
        if path.exists():
            copy_permissions(path, temporary)
        temporary.replace(path)
    except OSError as error:
        if str(error.filename) == str(temporary):
            error.filename = str(path)
        raise
    finally:
        temporary.unlink(missing_ok=True)


def copy_permissions(old: Path, new: Path) -> None:
    """Copy the mode, and the owner and group as far as the system allows."""
    status = old.stat()
    mode = stat.S_IMODE(status.st_mode)
    if hasattr(os, "chown"):
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.chown(new, owner, group)
    if new.stat().st_gid != status.st_gid:
        # Another group gets no more than everyone had.
        mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
    # Some file systems, such as FAT, have no modes.
    with suppress(OSError):
        new.chmod(mode)


def write_file(path: Path, content: bytes | str) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(content.encode() if isinstance(content, str) else content)


def _read_state(compressed: memoryview) -> State:
    try:
        inflater = zlib.decompressobj()
        body = inflater.decompress(compressed, _MAX_UNPACKED_BYTES)
        require(inflater.eof, "it ends early")
        packed = msgpack.unpackb(body, strict_map_key=False)
        # Freed early, each copy makes room for the next, and the process stays smaller.
        del body
        state: State = _decode(packed)
    except MemoryError:
        raise
    # Only the bytes can be at fault here, and msgpack has many errors for them.
    except Exception as error:
        raise DamageError(str(error)) from error
    require(isinstance(state, dict), "it holds no fields")
    return state


def _encode(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _encode(item) for key, item in value.items()}
    if not isinstance(value, memoryview):
        return value
    numbers = array(value).astype(f"<i{value.itemsize}")
    rising = bool((numbers[1:] >= numbers[:-1]).all())
    if rising:
        numbers[1:] -= numbers[:-1].copy()
    # Bytes of like significance, side by side, compress far better.
    planes = numbers.view(np.uint8).reshape(-1, value.itemsize).T.tobytes()
    return {"array": numbers.dtype.str, "rising": rising, "planes": planes}


def _decode(value: Any) -> Any:
    """Empties a dict as it goes."""
    if not isinstance(value, dict):
        return value
    if not isinstance(value.get("planes"), bytes):
        return {key: _decode(value.pop(key)) for key in list(value)}
    require(value["array"] in _ARRAY_TYPES, "an array has an unknown type")
    dtype = np.dtype(value["array"])
    planes = np.frombuffer(value["planes"], np.uint8).reshape(dtype.itemsize, -1)
    interleaved = np.zeros(planes.shape[::-1], np.uint8)
    for place, plane in enumerate(planes):
        # Most numbers are small, so the high planes are often empty.
        if plane.any():
            interleaved[:, place] = plane
    numbers = interleaved.view(dtype).ravel()
    native = np.int32 if dtype.itemsize == 4 else np.int64
    numbers = numbers.astype(native, copy=False).view(native)
    return (numbers.cumsum(out=numbers) if value["rising"] else numbers).data
