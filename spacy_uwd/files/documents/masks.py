"""A file's own text beside what is read of it, character for character."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable
from functools import cached_property

from spacy_uwd.text.offsets import OffsetMap

# Lone surrogates, which no decoded text holds. One stands for a character that is not read,
# and the other for the rest of an escape such as `&amp;`.
_HIDDEN, _TAIL = "\ud800", "\ud801"
_FILLER = re.compile(f"[{_HIDDEN}{_TAIL}]+")
_ENTITY = re.compile(r"&(?:#[0-9]{1,8}|#[xX][0-9a-fA-F]{1,8}|[A-Za-z][A-Za-z0-9]{1,31});?")


class MaskedText:
    """`mask` is as long as `original`, with fillers for markup and for what a repair removed."""

    def __init__(self, original: str, mask: str | None = None) -> None:
        self.original = original
        self.mask = original if mask is None else mask
        self.text = self.mask.replace(_HIDDEN, "").replace(_TAIL, "")

    def span(self, start: int, end: int) -> tuple[int, int]:
        """Where `text[start:end]` lies in `original`."""
        if len(self.text) == len(self.original):
            return start, end
        start, end = self._offset_map.span(start, end)
        while self.mask.startswith(_TAIL, end):
            end += 1
        return start, end

    def part(self, start: int, end: int) -> MaskedText:
        """By offsets in `original`."""
        if end - start == len(self.original):
            return self
        return MaskedText(self.original[start:end], self.mask[start:end])

    def without(self, offsets: Iterable[int]) -> MaskedText:
        """Also hide the characters at these offsets in `text`."""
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
    """Is told what to read, from left to right, and hides the rest."""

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
        """Read the range as `text`, which is no longer than it."""
        self.hide_to(start)
        self._parts.append(text.ljust(end - start, _TAIL))
        self.position = end

    def keep(self, start: int, end: int) -> None:
        self.put(start, end, self.original[start:end])

    def keep_unescaped(self, start: int, end: int) -> None:
        for entity in _ENTITY.finditer(self.original, start, end):
            self.keep(start, entity.start())
            self.put(*entity.span(), html.unescape(entity[0]))
            start = entity.end()
        self.keep(start, end)

    def finish(self) -> MaskedText:
        self.hide_to(len(self.original))
        return MaskedText(self.original, "".join(self._parts))
