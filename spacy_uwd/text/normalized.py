"""A text as the hot loops read it."""

from __future__ import annotations

import cython

from spacy_uwd.text.characters import folding_table, kind_table, lone_surrogate

if not cython.compiled:
    from spacy_uwd.core.buffers import ints, packed
    from spacy_uwd.core.native import Int, Ints, Packed, Shorts, text_of

_FOLDING: Packed = folding_table().data
_KINDS: Shorts = kind_table().data
_FIRST_SURROGATE, _LAST_SURROGATE = 0xD800, 0xDFFF


class Text:
    """A string with its folded form, and the folded code and kind of each character."""

    def __init__(self, raw: str) -> None:
        size: Int = len(raw)
        self.visible = raw
        self.codes: Ints = ints(size)
        self.kinds: Ints = ints(size)
        points: Packed = packed(size)
        for at in range(size):
            point: Int = ord(raw[at])
            if _FIRST_SURROGATE <= point <= _LAST_SURROGATE:
                raise lone_surrogate(at)
            self.codes[at] = points[at] = _FOLDING[point]
            self.kinds[at] = _KINDS[point]
        self.folded = text_of(points)
