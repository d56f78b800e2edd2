"""Undoing what PDF and OCR do to a text: spaces between all characters, and wrapped lines."""

from __future__ import annotations

from spacy_uwd.core.errors import InputError
from spacy_uwd.files.documents.spacing import stray_spaces
from spacy_uwd.files.documents.wrapping import wrapping_breaks
from spacy_uwd.text.offsets import OffsetMap


class Repaired(OffsetMap):
    """`unspaced` counts the spaces that were removed, and `unwrapped` the joined lines."""

    def __init__(self, original: str, removed: list[int], unspaced: int, unwrapped: int) -> None:
        super().__init__(original, removed)
        self.unspaced = unspaced
        self.unwrapped = unwrapped


def repair(text: str) -> Repaired:
    """Close up spaced characters and join hard-wrapped lines, where the text shows it has them."""
    if not isinstance(text, str):
        raise InputError(f"repair takes one string, not {type(text).__name__}")
    closed = OffsetMap(text, stray_spaces(text))
    breaks = wrapping_breaks(closed.text)
    joined = [closed.span(at, at + 1)[0] for start, end in breaks for at in range(start, end)]
    return Repaired(text, sorted([*closed.removed, *joined]), len(closed.removed), len(breaks))
