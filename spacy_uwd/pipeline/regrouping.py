"""A new Doc in which each word is one token, since `Doc.retokenize` takes quadratic time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np
from spacy import attrs
from spacy.parts_of_speech import IDS
from spacy.tokens import Doc, SpanGroup

from spacy_uwd.core.native import Array
from spacy_uwd.lexicon.tagsets import TagSet
from spacy_uwd.pipeline.spans import SPAN_KEY, WordSpans, span_over, write_spans
from spacy_uwd.verification.verifier import Word


class _Column(IntEnum):
    """Columns are dear to read, and those from HEAD on mean nothing without a parse or entities."""

    ORTH = 0
    SPACY = 1
    IDX = 2
    LENGTH = 3
    TAG = 4
    POS = 5
    NORM = 6
    LEMMA = 7
    MORPH = 8
    SENT_START = 9
    DEP = 10
    ENT_IOB = 11
    HEAD = 12
    ENT_TYPE = 13
    ENT_ID = 14
    ENT_KB_ID = 15


_ATTRIBUTES = [getattr(attrs, column.name) for column in _Column]
_ENTITY = [_Column.ENT_IOB, _Column.ENT_TYPE, _Column.ENT_ID, _Column.ENT_KB_ID]
_INSIDE, _BEGINS = 1, 3


@dataclass(frozen=True)
class _Layout:
    """The old tokens' edges, and the new ones'."""

    old_starts: Array
    starts: Array
    ends: Array
    # For each new token, the old one in which it starts.
    origins: Array
    # The words that are tokens now, and their numbers.
    words: list[Word]
    places: list[int]

    def covered(self, token: int) -> range:
        """The old tokens that a new one touches."""
        return range(self.origins[token], self.old_starts.searchsorted(self.ends[token]))

    def remainders(self) -> Array:
        """The new tokens that start inside an old one."""
        return np.flatnonzero(self.starts != self.old_starts[self.origins])


def regroup(
    doc: Doc, words: Sequence[Word], tagset: TagSet, cutting: bool
) -> tuple[Doc, list[int]]:
    """Return the Doc, and the offsets where tokens were joined.

    A token that straddles a word's edge is cut if `cutting`; or else goes where it starts.
    """
    old, used = _read_columns(doc)
    layout, joints = _lay_out(old, words, cutting)
    table = old.take(layout.origins, axis=0)
    texts, spaces = table[:, _Column.ORTH].tolist(), table[:, _Column.SPACY].astype(bool).tolist()
    for token in _cut_tokens(layout, table) if cutting else ():
        origin = doc[int(layout.origins[token])]
        whole, start, end = (
            origin.text,
            layout.starts[token] - origin.idx,
            layout.ends[token] - origin.idx,
        )
        texts[token], spaces[token] = whole[start:end], spaces[token] and end == len(whole)
        table[token, _Column.NORM : _Column.SENT_START + (start > 0)] = 0
    for token, (text, start, end, _, tag, *_) in zip(layout.places, layout.words, strict=True):
        covered = layout.covered(token)
        last = doc[covered.stop - 1]
        # Another component may have moved the tokens' edges since the word was found.
        is_whole = layout.starts[token] == start and layout.ends[token] == end
        texts[token] = text if is_whole else doc[int(covered.start) : int(covered.stop)].text
        spaces[token] = bool(last.whitespace_) and last.idx + len(last) == layout.ends[token]
        table[token, _Column.NORM : _Column.SENT_START] = 0
        if tag:
            table[token, _Column.TAG] = doc.vocab.strings.add(tag)
        if tag in tagset.ids:
            table[token, _Column.POS] = IDS[tagset.universal[tagset.ids[tag]]]
    if _Column.DEP in used:
        _carry_parse(old, table, layout, doc.vocab.strings.add("dep"))
        used = (used | {_Column.HEAD}) - {_Column.SENT_START}
    if _Column.ENT_IOB in used:
        _carry_entities(old, table, layout)
    merged, columns = Doc(doc.vocab, texts, spaces), sorted(used | {_Column.TAG, _Column.POS})
    carried: Any = table.T.take(columns, axis=0).T
    merged.from_array([_ATTRIBUTES[column] for column in columns], carried)
    _carry_document(doc, merged, layout)
    _carry_spans(doc, merged, layout)
    return merged, joints


def _read_columns(doc: Doc) -> tuple[Array, set[int]]:
    """The tokens' attributes, and which of those from TAG on are in use."""

    def in_use(table: Array) -> set[int]:
        values = np.bitwise_or.reduce(table[1:], axis=0) | table[0]
        # That the first token opens a sentence goes unsaid.
        values[_Column.SENT_START] = table[1:, _Column.SENT_START].any()
        return {at for at, value in enumerate(values.tolist()) if value and at >= _Column.TAG}

    table = doc.to_array(_ATTRIBUTES[: _Column.HEAD])
    used = in_use(table)
    if used & {_Column.DEP, _Column.ENT_IOB}:
        table = doc.to_array(_ATTRIBUTES)
        used = in_use(table)
    return table, used


def _lay_out(old: Array, words: Sequence[Word], cutting: bool) -> tuple[_Layout, list[int]]:
    old_starts = old[:, _Column.IDX].astype(np.int64)
    old_ends = old_starts + old[:, _Column.LENGTH].astype(np.int64)
    # For each offset, whether a token starts there, and whether one ends there.
    opens, closes = np.zeros((2, old_ends[-1] + 1), bool)
    opens[old_starts] = closes[old_ends] = True
    edges = [word[1:3] for word in words]
    kept, starts, joints = [], [], []
    for word, (first, stop) in zip(words, old_starts.searchsorted(edges).tolist(), strict=True):
        start, end = word[1:3]
        if cutting:
            closes[start] |= not opens[start]
            opens[end] |= not closes[end]
        elif first == stop:
            continue
        else:
            start, end = old_starts[first], old_ends[stop - 1]
        opens[start] = closes[end] = True
        opens[start + 1 : end] = closes[start + 1 : end] = False
        kept.append(word)
        starts.append(start)
        joints += old_starts[first + 1 : stop].tolist()
    (new_starts,), (new_ends,) = opens.nonzero(), closes.nonzero()
    origins = old_starts.searchsorted(new_starts, "right") - 1
    places = new_starts.searchsorted(starts).tolist()
    return _Layout(old_starts, new_starts, new_ends, origins, kept, places), joints


def _cut_tokens(layout: _Layout, table: Array) -> list[int]:
    """The new tokens that are not their old ones."""
    moved = layout.starts != layout.old_starts[layout.origins]
    resized = layout.ends - layout.starts != table[:, _Column.LENGTH].astype(np.int64)
    return list(np.flatnonzero(moved | resized).tolist())


def _carry_parse(old: Array, table: Array, layout: _Layout, unnamed: int) -> None:
    """A word takes the arc of its piece that is nearest the root. A remainder has none to take."""
    heads = old[:, _Column.HEAD].astype(np.int64) + np.arange(len(old))
    new_of = layout.starts.searchsorted(layout.old_starts, "right") - 1

    def depth(token: int) -> int:
        steps = 0
        while heads[token] != token and steps < len(old):
            token, steps = heads[token], steps + 1
        return steps

    speakers = layout.origins.copy()
    for token in layout.places:
        own = [piece for piece in layout.covered(token) if new_of[piece] == token]
        speakers[token] = min(own or [speakers[token]], key=depth)
    is_remainder = new_of[speakers] != np.arange(len(table))
    new_heads = np.where(is_remainder, new_of[speakers], new_of[heads[speakers]])
    table[:, _Column.DEP] = np.where(is_remainder, np.uint64(unnamed), old[speakers, _Column.DEP])
    table[:, _Column.HEAD] = (new_heads - np.arange(len(table))).astype(np.uint64)


def _carry_entities(old: Array, table: Array, layout: _Layout) -> None:
    """An entity that covers part of a word grows to cover it all; of two, the first does."""
    for token in layout.remainders():
        if table[token, _Column.ENT_IOB] == _BEGINS:
            table[token, _Column.ENT_IOB] = _INSIDE
    for token in layout.places:
        covered = layout.covered(token)
        named = [piece for piece in covered if old[piece, _Column.ENT_TYPE]]
        if named:
            if named[0] != covered.start:
                table[token, _ENTITY] = old[named[0], _ENTITY]
            displaced = (old[named[0] + 1 : covered.stop, _Column.ENT_IOB] != _INSIDE).any()
            following = table[token + 1 : token + 2, _Column.ENT_IOB]
            following[displaced & (following == _INSIDE)] = _BEGINS


def _carry_document(doc: Doc, merged: Doc, layout: _Layout) -> None:
    merged.user_data = dict(doc.user_data)
    merged.cats = doc.cats
    merged.sentiment = doc.sentiment
    merged.user_hooks = doc.user_hooks
    merged.user_span_hooks = doc.user_span_hooks
    merged.user_token_hooks = doc.user_token_hooks
    # spaCy's `as_tuples` needs it, and offers no other way to it.
    merged._context = doc._context
    merged.tensor = doc.tensor[layout.origins] if len(doc.tensor) == len(doc) else doc.tensor


def _carry_spans(doc: Doc, merged: Doc, layout: _Layout) -> None:
    for key, group in doc.spans.items():
        # Spans are dear to read, and ours only mirror the words.
        if key == SPAN_KEY and len(group) == len(layout.words):
            write_spans(merged, layout.words, [(token, token + 1) for token in layout.places])
            merged.spans[key].attrs = group.attrs
        else:
            spans = [
                span_over(merged, span.start_char, span.end_char, span.label, span.kb_id, span.id)
                for span in group
            ]
            kind = WordSpans if key == SPAN_KEY else SpanGroup
            merged.spans[key] = kind(merged, name=group.name, attrs=group.attrs, spans=spans)
