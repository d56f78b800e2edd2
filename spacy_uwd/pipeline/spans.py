"""The span group of unknown words, which stays right when another component changes the tokens."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import Any

import srsly
from spacy.tokens import Doc, Span, SpanGroup

from spacy_uwd.verification.verifier import Word

SPAN_KEY = "unknown_words"
# As spaCy stores a span: id, knowledge base id, label, first token, stop, start and end.
_STORED_SPAN = struct.Struct(">QQQllll")


class WordSpans(SpanGroup):
    """A SpanGroup keeps token numbers. This one finds them again by character offsets."""

    # The words' own edges. A span is wider while a token straddles one of them.
    edges: Sequence[tuple[int, int]] = ()

    def __getitem__(self, index: int) -> Span:
        try:
            span = super().__getitem__(index)
            if _is_in_place(span):
                return span
        except IndexError:
            if not -len(self) <= index < len(self):
                raise
        self._realign()
        return super().__getitem__(index)

    def __radd__(self, other: Any) -> Any:
        # spaCy then reads the token numbers without asking.
        self._realign()
        return NotImplemented

    def to_bytes(self) -> bytes:
        for index in range(len(self)):
            self[index]
        return super().to_bytes()

    def copy(self, doc: Doc | None = None) -> WordSpans:
        plain: Any = super().copy(doc)
        group = WordSpans(plain.doc, name=plain.name, attrs=plain.attrs, spans=plain)
        group.edges = self.edges
        return group

    def _realign(self) -> None:
        group: Any = self
        for index, row in enumerate(srsly.msgpack_loads(super().to_bytes())["spans"]):
            span_id, kb_id, label, _, _, start, end = _STORED_SPAN.unpack(row)
            # A user may have added or removed spans.
            if len(self.edges) == len(self) and start <= self.edges[index][0] < end:
                start, end = self.edges[index][0], min(self.edges[index][1], end)
            group[index] = span_over(group.doc, start, end, label, kb_id, span_id)


def span_over(
    doc: Doc, start: int, end: int, label: int | str, kb_id: int = 0, span_id: int = 0
) -> Span:
    """The tokens that cover some characters. An empty range gives an empty span."""
    found = doc.char_span(start, max(end, start + 1), alignment_mode="expand")
    first = len(doc) if found is None else found.start
    stop = first if found is None or start == end else found.end
    return Span(doc, first, stop, label, kb_id=kb_id, span_id=span_id)


def write_spans(
    doc: Doc, words: Sequence[Word], ranges: Sequence[tuple[int, int]] | None = None
) -> WordSpans:
    """`ranges` has each word's first token and stop, if they are known."""
    group, edges = WordSpans(doc, name=SPAN_KEY), []
    for at, (_, start, end, kind, _, _, _) in enumerate(words):
        group.append(Span(doc, *ranges[at], kind) if ranges else span_over(doc, start, end, kind))
        edges.append((start, end))
    group.edges = edges
    doc.spans[SPAN_KEY] = group
    return group


def _is_in_place(span: Span) -> bool:
    if not len(span):
        return span.start == len(span.doc) or span.doc[span.start].idx == span.start_char
    last = span[-1]
    return span[0].idx == span.start_char and last.idx + len(last) == span.end_char
