"""A user's text, its normalized forms, and the map between their offsets."""

from __future__ import annotations

import cython

from spacy_uwd.text.characters import folding_table, kind_table, lone_surrogate
from spacy_uwd.text.invisible import INVISIBLE_FILTER, remove_invisible
from spacy_uwd.text.offsets import OffsetMap

if not cython.compiled:
    from spacy_uwd.core.buffers import ints, packed
    from spacy_uwd.core.native import Int, Ints, Packed, Shorts, text_of
    from spacy_uwd.core.strings import CharacterFilter

_FOLDING: Packed = folding_table().data
_KINDS: Shorts = kind_table().data
# Typed, so that most texts need no call of plain Python.
_INVISIBLE: CharacterFilter = INVISIBLE_FILTER
_FIRST_SURROGATE, _LAST_SURROGATE = 0xD800, 0xDFFF


class Text:
    """The models read `visible`: the `original` without its invisible characters.

    `folded`, `codes` and `char_types` have one item for each visible character. `offsets` is None
    if no character was removed. The constructor removes none; `normalize` does.
    """

    def __init__(self, visible: str, offsets: OffsetMap | None = None) -> None:
        size: Int = len(visible)
        self.visible = visible
        self.offsets = offsets
        self.original = visible if offsets is None else offsets.original
        self.codes: Ints = ints(size)
        self.char_types: Ints = ints(size)
        points: Packed = packed(size)
        for at in range(size):
            point: Int = ord(visible[at])
            if _FIRST_SURROGATE <= point <= _LAST_SURROGATE:
                raise lone_surrogate(at)
            self.codes[at] = points[at] = _FOLDING[point]
            self.char_types[at] = _KINDS[point]
        self.folded = text_of(points)

    def to_original(self, start: int, end: int) -> tuple[int, int]:
        """Map a range of the visible text to the original."""
        return (start, end) if self.offsets is None else self.offsets.span(start, end)

    def from_original(self, start: int, end: int) -> tuple[int, int]:
        """Map a range of the original to the visible text. It may become empty."""
        return (start, end) if self.offsets is None else self.offsets.span_of(start, end)


def normalize(original: str) -> Text:
    offsets = remove_invisible(original) if _INVISIBLE.may_match(original) else None
    return Text(original if offsets is None else offsets.text, offsets)
