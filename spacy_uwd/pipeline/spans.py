"""The span group of unknown words, which stays right when another component changes the tokens."""

from __future__ import annotations

import struct
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import srsly
from spacy.tokens import Doc, Span, SpanGroup

from spacy_uwd.stages.verification.unknown_word import UnknownWord

SPAN_KEY = "unknown_words"
# As spaCy stores a span: id, knowledge base id, label, first token, stop, start and end.
_STORED_SPAN = struct.Struct(">QQQllll")


class WordSpans(SpanGroup):
    """A SpanGroup keeps token numbers. This one finds them by character offsets.

    Spans are slow to make and seldom read, so they are made when the group is first used.
    """

    # The words that the spans stand for. A span is wider while a token straddles its word's edge.
    words: Sequence[UnknownWord] = ()
    is_waiting = False

    def __len__(self) -> int:
        self._fill()
        return super().__len__()

    def __iter__(self) -> Iterator[Span]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: int) -> Span:
        if not -len(self) <= index < len(self):
            raise IndexError(f"there is no span {index} in a group of {len(self)}")
        with suppress(IndexError):
            span = super().__getitem__(index)
            if _is_in_place(span):
                return span
        self._realign()
        return super().__getitem__(index)

    def __setitem__(self, index: int, span: Span) -> None:
        self._fill()
        super().__setitem__(index, span)  # type: ignore[misc]

    def __delitem__(self, index: int) -> None:
        self._fill()
        super().__delitem__(index)  # type: ignore[misc]

    def __iadd__(self, spans: Any) -> WordSpans:
        self.extend(spans)
        return self

    def __radd__(self, other: Any) -> Any:
        # spaCy then reads the token numbers without asking.
        list(self)
        return NotImplemented

    def append(self, span: Span) -> None:
        self._fill()
        super().append(span)

    def extend(self, spans: Any) -> None:
        self._fill()
        super().extend(spans)

    def to_bytes(self) -> bytes:
        # Reading a span puts it in place.
        list(self)
        return super().to_bytes()

    def from_bytes(self, bytes_data: bytes) -> WordSpans:
        self.words, self.is_waiting = (), False
        super().from_bytes(bytes_data)
        return self

    def copy(self, doc: Doc | None = None) -> WordSpans:
        plain: Any = super().copy(doc)
        group = WordSpans(plain.doc, name=plain.name, attrs=plain.attrs, spans=plain)
        group.words = self.words
        return group

    def _fill(self) -> None:
        if self.is_waiting:
            self.is_waiting = False
            super().extend(
                [span_over(self.doc, w.start_char, w.end_char, w.kind) for w in self.words]
            )

    def _realign(self) -> None:
        # A user may have added or removed spans.
        words = self.words if len(self) == len(self.words) else ()
        for index, row in enumerate(srsly.msgpack_loads(super().to_bytes())["spans"]):
            span_id, kb_id, label, _, _, start, end = _STORED_SPAN.unpack(row)
            if words and start <= words[index].start_char < words[index].end_char <= end:
                start, end = words[index].start_char, words[index].end_char
            self[index] = span_over(self.doc, start, end, label, kb_id, span_id)


def span_over(
    doc: Doc, start: int, end: int, label: int | str, kb_id: int = 0, span_id: int = 0
) -> Span:
    """The tokens that cover some characters. An empty range gives an empty span."""
    found = doc.char_span(start, max(end, start + 1), alignment_mode="expand")
    first = len(doc) if found is None else found.start
    stop = first if found is None or start == end else found.end
    return Span(doc, first, stop, label, kb_id=kb_id, span_id=span_id)


def write_spans(doc: Doc, words: Sequence[UnknownWord]) -> WordSpans:
    group = doc.spans.data[SPAN_KEY] = WordSpans(doc, name=SPAN_KEY)
    group.words, group.is_waiting = words, True
    return group


def _is_in_place(span: Span) -> bool:
    if not len(span):
        return span.start == len(span.doc) or span.doc[span.start].idx == span.start_char
    last = span[-1]
    return span[0].idx == span.start_char and last.idx + len(last) == span.end_char
