"""The uwd_merger component. It builds a new Doc, since `Doc.retokenize` takes quadratic time."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from spacy import attrs
from spacy.tokens import Doc, Span, SpanGroup
from spacy.training import Example

from spacy_uwd.core.native import Array
from spacy_uwd.pipeline.component import Component
from spacy_uwd.pipeline.results import KEY, numbers, required_results
from spacy_uwd.pipeline.scoring import score_words
from spacy_uwd.pipeline.tagger import tag_attributes
from spacy_uwd.pipeline.tokenizer import Tokenizer

_COLUMNS = [
    *(attrs.ORTH, attrs.SPACY, attrs.IDX, attrs.TAG, attrs.POS, attrs.NORM, attrs.LEMMA),
    *(attrs.MORPH, attrs.SENT_START, attrs.DEP, attrs.ENT_IOB),
    *(attrs.HEAD, attrs.ENT_TYPE, attrs.ENT_ID, attrs.ENT_KB_ID),
]
_ORTH, _SPACE, _OFFSET, _TAG, _POS, _NORM, _LEMMA, _MORPH, _SENT_START, _DEP, _IOB = range(11)
# Columns are dear to read, and those from here on mean nothing without a parse or entities.
_HEAD, _ENTITY = 11, 12
_INSIDE, _BEGINS = 1, 3
_Ranges = list[tuple[int, int]]


class MergerComponent(Component):
    def __init__(self, tokenizer: Tokenizer, name: str) -> None:
        self.name = name
        self._tokenizer = tokenizer

    def __call__(self, doc: Doc) -> Doc:
        results = required_results(doc, "words", self.name, "uwd_verifier")
        words = results["words"]
        if not words:
            return doc
        old, used = _read_columns(doc)
        offsets = old[:, _OFFSET].astype(np.int32)
        bounds = offsets.searchsorted([offset for word in words for offset in word[1:3]]).tolist()
        ranges = list(zip(bounds[::2], bounds[1::2], strict=True))
        opening = bytearray(b"\1") * len(old)
        for first, stop in ranges:
            opening[first + 1 : stop] = bytes(max(stop - first - 1, 0))
        opens = np.frombuffer(opening, bool)
        new_index = opens.cumsum() - 1
        table = old.compress(opens, axis=0)
        texts, spaces = table[:, _ORTH].tolist(), table[:, _SPACE].astype(bool).tolist()
        tagset = self._tokenizer._models.segmenter.lexicon.tagset
        cells, attributes = table.data, tag_attributes(tagset).data
        for word, (first, stop) in zip(words, ranges, strict=True):
            token = new_index.item(first)
            texts[token], spaces[token] = _surface(doc, old, word[0], word[1], word[2], first, stop)
            cells[token, _NORM] = cells[token, _LEMMA] = cells[token, _MORPH] = 0
            if word[4] in tagset.ids:
                cells[token, _TAG] = attributes[tagset.ids[word[4]], 0]
                cells[token, _POS] = attributes[tagset.ids[word[4]], 1]
            elif word[4]:
                cells[token, _TAG] = doc.vocab.strings.add(word[4])
        if _DEP in used:
            _carry_parse(old, table, ranges, new_index)
            used = (used | {_HEAD}) - {_SENT_START}
        if _IOB in used:
            _carry_entities(old, table, ranges, new_index)
        merged, columns = Doc(doc.vocab, words=texts, spaces=spaces), sorted(used)
        carried: Any = table.take(columns, axis=1)
        merged.from_array([_COLUMNS[column] for column in columns], carried)
        joints = offsets[~opens]
        if results.get("joints"):
            joints = np.union1d(joints, numbers(results["joints"])).astype(np.int32)
        _carry_document(doc, merged, opens, new_index.tolist())
        merged.user_data[KEY] = results | {"joints": joints.tobytes()}
        return merged

    def score(self, examples: Iterable[Example], **options: object) -> dict[str, float | None]:
        return score_words(examples, self._tokenizer.lexicon)


def _read_columns(doc: Doc) -> tuple[Array, set[int]]:
    """The tokens' attributes, and which of them are to be carried over."""
    table = doc.to_array(_COLUMNS[:_HEAD])
    used = {_TAG, _POS, _NORM, _SENT_START}
    if np.count_nonzero(table[:, _LEMMA:_SENT_START]) or np.count_nonzero(table[:, _DEP:]):
        table = doc.to_array(_COLUMNS)
        used.update((np.flatnonzero(table[:, _TAG:].any(axis=0)) + _TAG).tolist())
    return table, used


def _surface(
    doc: Doc, old: Array, text: str, start: int, end: int, first: int, stop: int
) -> tuple[str, bool]:
    """A merged token's text, and whether a space follows it."""
    space = bool(old.item(stop - 1, _SPACE))
    if stop < len(old) and (old.item(first, _OFFSET), old.item(stop, _OFFSET)) == (
        start,
        end + space,
    ):
        return text, space
    # Another component may have moved the tokens' edges since the word was found.
    return doc[min(first, stop - 1) : stop].text, space


def _carry_parse(old: Array, table: Array, ranges: _Ranges, new_index: Array) -> None:
    """A merged token takes the arc of its piece that is nearest the root."""
    heads = old[:, _HEAD].astype(np.int64) + np.arange(len(old))

    def depth(token: int) -> int:
        steps = 0
        while heads[token] != token and steps < len(old):
            token, steps = heads[token], steps + 1
        return steps

    speakers = np.unique(new_index, return_index=True)[1]
    for first, stop in ranges:
        if first < stop:
            speakers[new_index[first]] = min(range(first, stop), key=depth)
    table[:, _DEP] = old[speakers, _DEP]
    table[:, _HEAD] = (new_index[heads[speakers]] - np.arange(len(table))).astype(np.uint64)


def _carry_entities(old: Array, table: Array, ranges: _Ranges, new_index: Array) -> None:
    """An entity that covers part of a word grows to cover it all; of two, the first does."""
    entity = [_IOB, *range(_ENTITY, len(_COLUMNS))]
    for first, stop in ranges:
        named = [piece for piece in range(first, stop) if old[piece, _ENTITY]]
        if named:
            table[new_index[first], entity] = old[named[0], entity]
            displaced = (old[named[0] + 1 : stop, _IOB] != _INSIDE).any()
            if displaced and stop < len(old) and old[stop, _IOB] == _INSIDE:
                table[new_index[stop], _IOB] = _BEGINS


def _carry_document(doc: Doc, merged: Doc, opens: Array, new_index: list[int]) -> None:
    merged.user_data = dict(doc.user_data)
    merged.cats = doc.cats
    merged.sentiment = doc.sentiment
    merged.user_hooks = doc.user_hooks
    merged.user_span_hooks = doc.user_span_hooks
    merged.user_token_hooks = doc.user_token_hooks
    merged._context = doc._context
    merged.tensor = doc.tensor[opens] if len(doc.tensor) == len(doc) else doc.tensor
    new_index.append(len(merged))
    for key, group in doc.spans.items():
        spans = []
        for span in group:
            start = new_index[span.start]
            end = new_index[span.end - 1] + 1 if span.end > span.start else start
            spans.append(Span(merged, start, end, span.label, kb_id=span.kb_id, span_id=span.id))
        merged.spans[key] = SpanGroup(merged, name=group.name, attrs=group.attrs, spans=spans)
