"""Hide markup and other characters of a text, and keep the offsets of the original."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable
from functools import cached_property

from spacy_uwd.text.offsets import OffsetMap

# The fillers are lone surrogates, which never occur in decoded text. `_HIDDEN` replaces a hidden
# character. `_TAIL` pads a short replacement, as when `&amp;` becomes `&`.
_HIDDEN, _TAIL = "\ud800", "\ud801"
_FILLER = re.compile(f"[{_HIDDEN}{_TAIL}]+")
_ENTITY = re.compile(r"&(?:#[0-9]{1,8}|#[xX][0-9a-fA-F]{1,8}|[A-Za-z][A-Za-z0-9]{1,31});?")


class MaskedText:
    """A file's text, and the part of it that is analysed.

    `mask` is as long as `original`, and has fillers in place of markup and of characters that a
    repair removed. `text` is the mask without the fillers.
    """

    def __init__(self, original: str, mask: str | None = None) -> None:
        self.original = original
        self.mask = original if mask is None else mask
        self.text = self.mask.replace(_HIDDEN, "").replace(_TAIL, "")

    def span(self, start: int, end: int) -> tuple[int, int]:
        """Return the range of `original` that corresponds to `text[start:end]`."""
        if len(self.text) == len(self.original):
            return start, end
        start, end = self._offset_map.span(start, end)
        while self.mask.startswith(_TAIL, end):
            end += 1
        return start, end

    def part(self, start: int, end: int) -> MaskedText:
        """Return the slice between two offsets of `original`."""
        if end - start == len(self.original):
            return self
        return MaskedText(self.original[start:end], self.mask[start:end])

    def without(self, offsets: Iterable[int]) -> MaskedText:
        """Return a copy that also hides the characters at these offsets of `text`."""
        mask = list(self.mask)
        for offset in offsets:
            start, end = self.span(offset, offset + 1)
            mask[start:end] = _HIDDEN * (end - start)
        return MaskedText(self.original, "".join(mask))

    @cached_property
    def _offset_map(self) -> OffsetMap:
        runs = _FILLER.finditer(self.mask)
        return OffsetMap(self.mask, [at for run in runs for at in range(*run.span())])


def concatenate(parts: list[MaskedText]) -> MaskedText:
    if len(parts) == 1:
        return parts[0]
    return MaskedText("".join(p.original for p in parts), "".join(p.mask for p in parts))


class MaskWriter:
    """Builds a mask from left to right. Whatever is not kept or replaced is hidden."""

    def __init__(self, original: str, keep_line_breaks: bool = False) -> None:
        self.original = original
        self.position = 0
        self._keeps_lines = keep_line_breaks
        self._parts: list[str] = []

    def hide_to(self, end: int) -> None:
        if end > self.position:
            gap = self.original[self.position : end]
            lines = gap.split("\n") if self._keeps_lines else [gap]
            self._parts.append("\n".join(_HIDDEN * len(line) for line in lines))
            self.position = end

    def put(self, start: int, end: int, text: str) -> None:
        """Replace the range with `text`, which must not be longer than the range."""
        self.hide_to(start)
        self._parts.append(text.ljust(end - start, _TAIL))
        self.position = end

    def keep(self, start: int, end: int) -> None:
        self.put(start, end, self.original[start:end])

    def keep_unescaped(self, start: int, end: int) -> None:
        """Keep the range, and decode the HTML entities in it."""
        for entity in _ENTITY.finditer(self.original, start, end):
            self.keep(start, entity.start())
            self.put(*entity.span(), html.unescape(entity[0]))
            start = entity.end()
        self.keep(start, end)

    def finish(self) -> MaskedText:
        self.hide_to(len(self.original))
        return MaskedText(self.original, "".join(self._parts))
