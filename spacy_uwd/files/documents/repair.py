"""Repair text from PDF and OCR: remove spaces between characters, and join wrapped lines."""

from __future__ import annotations

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.documents.spacing import find_stray_spaces
from spacy_uwd.files.documents.wrapping import find_hard_wraps
from spacy_uwd.text.offsets import OffsetMap


class Repaired(OffsetMap):
    """`unspaced` counts the spaces that were removed, and `unwrapped` the joined lines."""

    def __init__(self, original: str, removed: list[int], unspaced: int, unwrapped: int) -> None:
        super().__init__(original, removed)
        self.unspaced = unspaced
        self.unwrapped = unwrapped


def repair(text: str) -> Repaired:
    """Remove spaces between characters and join hard-wrapped lines, if the text has them."""
    if not isinstance(text, str):
        raise InputError(f"repair takes one string, not {type(text).__name__}")
    unspaced = OffsetMap(text, find_stray_spaces(text))
    breaks = find_hard_wraps(unspaced.text)
    joined = [unspaced.span(at, at + 1)[0] for start, end in breaks for at in range(start, end)]
    return Repaired(text, sorted([*unspaced.removed, *joined]), len(unspaced.removed), len(breaks))
