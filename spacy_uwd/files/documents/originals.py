"""Replace single characters in a text file, and leave all its other bytes unchanged."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from spacy_uwd.core.errors import InputError, excerpt
from spacy_uwd.files.documents.passages import Passage
from spacy_uwd.files.encodings import decoder_for
from spacy_uwd.text.offsets import OffsetMap

# What the reader drops: half of each CRLF, byte-order marks and the DOS end-of-file mark.
_DROPPED_BY_READER = re.compile(r"\r(?=\n)|(?<![^\r\n])\ufeff+|\x1a\Z")
_ENCODERS = {"big5": ("cp950", "big5hkscs")}
# In these encodings, a character's bytes depend on the bytes before it.
_STATEFUL_ENCODINGS = ("hz", "iso2022", "utf-7")


class Patch(NamedTuple):
    """New bytes for a range of the file's bytes."""

    start: int
    end: int
    data: bytes


class Recorder:
    """Keeps what a `Reader` reads, since a pipe can be read only once."""

    def __init__(self) -> None:
        self._chunks: list[tuple[bytes, str]] = []
        self._encoding = "utf-8"

    def __call__(self, data: bytes, text: str, encoding: str | None) -> None:
        self._chunks.append((data, text))
        self._encoding = encoding or self._encoding

    def original(self, source: str) -> Original:
        data = b"".join(data for data, _ in self._chunks)
        text, encoding = "".join(text for _, text in self._chunks), self._encoding
        # These codecs drop the byte-order mark when they decode, and add one when they encode.
        if encoding in ("utf-16", "utf-32"):
            little = data.decode(f"{encoding}-le", "replace")
            encoding += "-le" if little in (text, "\ufeff" + text) else "-be"
            text = data.decode(encoding)
        return Original(source, data, text, encoding.removesuffix("-sig"))


class Original:
    """A file's original bytes, and the means to patch them.

    Call `enter` for each passage, and then `patch` for each replacement in it. All calls must
    follow the order of the file.
    """

    def __init__(self, source: str, data: bytes, text: str, encoding: str) -> None:
        self.source, self.data, self.encoding = source, data, encoding
        if encoding.startswith(_STATEFUL_ENCODINGS):
            raise self._unpatchable_error()
        self._offset_map = OffsetMap(
            text, [at for m in _DROPPED_BY_READER.finditer(text) for at in range(*m.span())]
        )
        self._text = self._offset_map.text.replace("\r", "\n")
        self._line_starts = [0, *(newline.end() for newline in re.finditer("\n", self._text))]
        self._passage_start = self._passage_end = 0
        self._decode = decoder_for(encoding, data)
        self._characters = self._bytes = 0

    def enter(self, passage: Passage) -> None:
        """Find the passage in the file, and make it the current one.

        A search is needed, because a passage knows only its first line, and text between passages
        may have been skipped.
        """
        min_start = max(self._passage_end, self._line_starts[passage.line - 1])
        self._passage_start = self._text.find(passage.original, min_start)
        if self._passage_start < 0:
            raise self._unpatchable_error()
        self._passage_end = self._passage_start + len(passage.original)

    def patch(self, start: int, end: int, character: str) -> Patch:
        """Return a patch for the character at this range of the current passage's `original`."""
        start, end, is_escaped = self.place(start, end)
        # A page that escapes its characters may declare an encoding that lacks them.
        return Patch(start, end, self.encoded(f"&#{ord(character)};" if is_escaped else character))

    def place(self, start: int, end: int) -> tuple[int, int, bool]:
        """Return such a character's range of bytes, and whether it is a character reference."""
        start, end = self._offset_map.span(self._passage_start + start, self._passage_start + end)
        is_escaped = end - start > 1 and self._offset_map.original[start] == "&"
        return self._byte_offset(start), self._byte_offset(end), is_escaped

    def patched(self, patches: Iterable[Patch]) -> bytes:
        parts, kept = [], 0
        for patch in patches:
            parts += [self.data[kept : patch.start], patch.data]
            kept = patch.end
        return b"".join([*parts, self.data[kept:]])

    def _byte_offset(self, offset: int) -> int:
        """Convert a character offset to a byte offset.

        This decodes the bytes, because Big5 and GBK text does not always encode back to the same
        bytes.
        """
        while self._characters < offset and self._bytes < len(self.data):
            end = self._bytes + max(1, (offset - self._characters) // 2)
            self._characters += len(self._decode(self.data[self._bytes : end], False))
            self._bytes = end
        return self._bytes

    def encoded(self, text: str) -> bytes:
        for encoder in _ENCODERS.get(self.encoding, [self.encoding]):
            with suppress(UnicodeError):
                return text.encode(encoder)
        raise InputError(
            f"{self.source} is in {self.encoding}, which lacks the correction {excerpt(text)}; "
            "save the file as UTF-8 first"
        )

    def _unpatchable_error(self) -> InputError:
        return InputError(
            f"{self.source} cannot be corrected character by character; save it as UTF-8 first"
        )
