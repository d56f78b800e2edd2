"""Finding the files of the pretrained encoder: in the user's folder, or on Hugging Face."""

from __future__ import annotations

import hashlib
import os
from pathlib import Path

from spacy_uwd.core.errors import InputError

REPOSITORY = "google-bert/bert-base-chinese"
REVISION = "8f23c25b06e129b6c986331a13d8d025a92cf0ea"
WEIGHTS, VOCABULARY = "model.safetensors", "vocab.txt"
CHECKSUMS = {
    VOCABULARY: "45bbac6b341c319adc98a532532882e91a9cefc0329aa57bac9ae761c27b291c",
    WEIGHTS: "3404a1ffd8da507042e8161013ba2a4fc49858b4e3f8fbf5ce5724f94883aec3",
}
FOLDER_VARIABLE = "SPACY_UWD_BASE_MODEL"
_DOWNLOAD = (
    f"download {WEIGHTS} (412 MB) and {VOCABULARY} from "
    f"https://huggingface.co/{REPOSITORY}/tree/{REVISION}"
)
_CHUNK_BYTES = 1 << 20


class BaseModelError(InputError):
    """The files cannot be had here."""


def base_file(name: str) -> Path:
    """Return the path of a file whose checksum is right."""
    if folder := os.environ.get(FOLDER_VARIABLE):
        path = Path(folder, name).expanduser()
        if not path.is_file() or file_checksum(path) != CHECKSUMS[name]:
            problem = "has the wrong checksum" if path.is_file() else "is missing"
            raise BaseModelError(
                f"{path} {problem}; {_DOWNLOAD} into that folder, which {FOLDER_VARIABLE} names"
            )
        return path
    # The second round replaces a copy that was damaged in Hugging Face's own cache.
    for anew in (False, True):
        path = _download(name, anew)
        if file_checksum(path) == CHECKSUMS[name]:
            return path
    raise _unavailable(f"the downloaded {name} has the wrong checksum")


def read_vocabulary() -> list[str]:
    # Some tokens are characters at which `splitlines` would cut.
    return base_file(VOCABULARY).read_bytes().decode().split("\n")


def file_checksum(path: Path) -> str:
    checksum = hashlib.sha256()
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK_BYTES):
            checksum.update(chunk)
    return checksum.hexdigest()


def _download(name: str, anew: bool) -> Path:
    from huggingface_hub import hf_hub_download

    try:
        return Path(hf_hub_download(REPOSITORY, name, revision=REVISION, force_download=anew))
    # Each release of huggingface_hub has the errors of another HTTP library.
    except Exception as error:
        cause = " ".join(str(error).split())[:100]
        raise _unavailable(f"{type(error).__name__}: {cause}") from error


def _unavailable(cause: str) -> BaseModelError:
    return BaseModelError(
        f"the accurate mode needs {REPOSITORY}, which could not be fetched ({cause}); set "
        f"HF_ENDPOINT to a mirror, or {_DOWNLOAD} into a folder, and set {FOLDER_VARIABLE} to it"
    )
