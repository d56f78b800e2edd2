"""A new Doc in which each word is one token, since `Doc.retokenize` takes quadratic time."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from spacy import attrs
from spacy.parts_of_speech import IDS
from spacy.tokens import Doc, SpanGroup

from spacy_uwd.core.native import Array, Ints, array
from spacy_uwd.lexicon.tagsets import TagSet
from spacy_uwd.pipeline.constants import TokenColumn
from spacy_uwd.pipeline.spans import SPAN_KEY, WordSpans, span_over, write_spans
from spacy_uwd.pipeline.token_table import TokenTable, used_columns
from spacy_uwd.stages.verification.unknown_word import UnknownWord

_ATTRIBUTES = [getattr(attrs, column.name) for column in TokenColumn]
_ENTITY = [TokenColumn.ENT_IOB, TokenColumn.ENT_TYPE, TokenColumn.ENT_ID, TokenColumn.ENT_KB_ID]
_INSIDE, _BEGINS = 1, 3


def merge_words(
    doc: Doc, words: Sequence[UnknownWord], tagset: TagSet, cutting: bool
) -> tuple[Doc, list[int]]:
    """Return the Doc, and the offsets where tokens were joined."""
    old, used = _read_columns(doc)
    width = old.shape[1]
    # New memory is much of a long text's cost, so the old rows give way where they can.
    keeps_old = cutting or used[-1] >= TokenColumn.DEP
    table = np.empty((len(old) + 2 * len(words), width), np.uint64) if keeps_old else old
    rows = TokenTable(doc, _cells(old), _cells(table), width, words, cutting)
    table = table[: rows.size]
    rows.set_tags(partial(_tag_numbers, doc.vocab.strings, tagset))
    if TokenColumn.DEP in used:
        _carry_parse(old, table, rows, doc.vocab.strings.add("dep"))
        used = sorted({*used, TokenColumn.HEAD} - {TokenColumn.SENT_START})
    if TokenColumn.ENT_IOB in used:
        _carry_entities(old, table, rows)
    columns: Any = table.T
    merged = Doc(doc.vocab, columns[TokenColumn.ORTH].data, columns[TokenColumn.SPACY].data)
    carried = columns[used].T
    merged.from_array([_ATTRIBUTES[column] for column in used], carried)
    _carry_document(doc, merged, rows)
    _carry_spans(doc, merged)
    return merged, rows.merge_offsets


def _tag_numbers(strings: Any, tagset: TagSet, tag: str) -> tuple[int, int]:
    """Return spaCy's numbers for a tag and its Universal POS, if the tag set gives it one."""
    return strings.add(tag), IDS[tagset.universal[tagset.ids[tag]]] if tag in tagset.ids else 0


def _cells(table: Array) -> Ints:
    return table.data.cast("B").cast("q")


def _origins(rows: TokenTable) -> Array:
    return array(rows.origins)[: rows.size]


def _read_columns(doc: Doc) -> tuple[Array, list[int]]:
    """The tokens' attributes, and which of them are in use."""
    table = doc.to_array(_ATTRIBUTES[: TokenColumn.HEAD])
    used = used_columns(_cells(table), TokenColumn.HEAD)
    if used[-1] >= TokenColumn.DEP:
        table = doc.to_array(_ATTRIBUTES)
        used = used_columns(_cells(table), len(TokenColumn))
    return table, used


def _carry_parse(old: Array, table: Array, rows: TokenTable, unnamed: int) -> None:
    """A word takes the arc of its piece that is nearest the root.

    What is left of a cut token has no arc to take, and hangs on the rest of that token.
    """
    heads = old[:, TokenColumn.HEAD].astype(np.int64) + np.arange(len(old))
    new_of = table[:, TokenColumn.IDX].searchsorted(old[:, TokenColumn.IDX], "right") - 1

    def depth(token: int) -> int:
        steps = 0
        while heads[token] != token and steps < len(old):
            token, steps = heads[token], steps + 1
        return steps

    speakers = _origins(rows).copy()
    for _, token, touched in rows.placed:
        own = [piece for piece in touched if new_of[piece] == token]
        speakers[token] = min(own or [speakers[token]], key=depth)
    is_left = new_of[speakers] != np.arange(len(table))
    new_heads = np.where(is_left, new_of[speakers], new_of[heads[speakers]])
    table[:, TokenColumn.DEP] = np.where(
        is_left, np.uint64(unnamed), old[speakers, TokenColumn.DEP]
    )
    table[:, TokenColumn.HEAD] = (new_heads - np.arange(len(table))).astype(np.uint64)


def _carry_entities(old: Array, table: Array, rows: TokenTable) -> None:
    """An entity that covers part of a word grows to cover it all; of two, the first does."""
    starts_inside = table[:, TokenColumn.IDX] != old[_origins(rows), TokenColumn.IDX]
    table[starts_inside & (table[:, TokenColumn.ENT_IOB] == _BEGINS), TokenColumn.ENT_IOB] = _INSIDE
    for _, token, touched in rows.placed:
        named = [piece for piece in touched if old[piece, TokenColumn.ENT_TYPE]]
        if named:
            if named[0] != touched.start:
                table[token, _ENTITY] = old[named[0], _ENTITY]
            displaced = (old[named[0] + 1 : touched.stop, TokenColumn.ENT_IOB] != _INSIDE).any()
            following = table[token + 1 : token + 2, TokenColumn.ENT_IOB]
            following[displaced & (following == _INSIDE)] = _BEGINS


def _carry_document(doc: Doc, merged: Doc, rows: TokenTable) -> None:
    merged.user_data = dict(doc.user_data)
    merged.cats = doc.cats
    merged.sentiment = doc.sentiment
    merged.user_hooks = doc.user_hooks
    merged.user_span_hooks = doc.user_span_hooks
    merged.user_token_hooks = doc.user_token_hooks
    # spaCy's `as_tuples` needs it, and offers no other way to it.
    merged._context = doc._context
    merged.tensor = doc.tensor[_origins(rows)] if len(doc.tensor) == len(doc) else doc.tensor


def _carry_spans(doc: Doc, merged: Doc) -> None:
    for key, group in doc.spans.items():
        if isinstance(group, WordSpans) and group.is_waiting and key == SPAN_KEY:
            write_spans(merged, group.words).attrs = group.attrs
        else:
            spans = [
                span_over(merged, span.start_char, span.end_char, span.label, span.kb_id, span.id)
                for span in group
            ]
            kind = WordSpans if key == SPAN_KEY else SpanGroup
            merged.spans[key] = kind(merged, name=group.name, attrs=group.attrs, spans=spans)
