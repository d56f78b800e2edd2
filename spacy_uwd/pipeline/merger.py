"""The uwd_merger component. It builds a new Doc, since `Doc.retokenize` takes quadratic time."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from spacy import attrs
from spacy.tokens import Doc, Span, SpanGroup
from spacy.training import Example

from spacy_uwd.core.native import Array
from spacy_uwd.pipeline.results import KEY, numbers, required_results
from spacy_uwd.pipeline.scoring import score_words
from spacy_uwd.pipeline.tagger import tag_attributes
from spacy_uwd.pipeline.tokenizer import Tokenizer

_CARRIED = [
    *(attrs.TAG, attrs.POS, attrs.NORM, attrs.LEMMA, attrs.MORPH, attrs.SENT_START),
    *(attrs.DEP, attrs.HEAD, attrs.ENT_IOB, attrs.ENT_TYPE, attrs.ENT_ID, attrs.ENT_KB_ID),
]
_TAG, _POS, _NORM, _LEMMA, _MORPH, _SENT_START, _DEP, _HEAD, _IOB, _ENTITY = range(10)
_ORTH, _SPACE, _OFFSET = range(-3, 0)
_COLUMNS = [*_CARRIED, attrs.ORTH, attrs.SPACY, attrs.IDX]
_INSIDE, _BEGINS = 1, 3


class MergerComponent:
    def __init__(self, tokenizer: Tokenizer, name: str) -> None:
        self.name = name
        self._tokenizer = tokenizer

    def __call__(self, doc: Doc) -> Doc:
        results = required_results(doc, "words", self.name, "uwd_verifier")
        words = results["words"]
        if not words:
            return doc
        old = doc.to_array(_COLUMNS)
        offsets = old[:, _OFFSET].astype(np.int32)
        ranges = offsets.searchsorted([word[1:3] for word in words]).tolist()
        opens = np.ones(len(old), bool)
        for first, stop in ranges:
            opens[first + 1 : stop] = False
        new_index = opens.cumsum() - 1
        table = old[opens]
        used = old[:, :_ORTH].any(axis=0).tolist()
        texts, spaces = table[:, _ORTH].tolist(), table[:, _SPACE].astype(bool).tolist()
        tagset = self._tokenizer._models.segmenter.lexicon.tagset
        for word, (first, stop) in zip(words, ranges, strict=True):
            token = new_index.item(first)
            texts[token], spaces[token] = _surface(doc, old, word[0], word[1], word[2], first, stop)
            table[token, _NORM : _MORPH + 1] = 0
            if word[4] in tagset.ids:
                table[token, : _POS + 1] = tag_attributes(tagset)[tagset.ids[word[4]]]
            elif word[4]:
                table[token, _TAG] = doc.vocab.strings.add(word[4])
        if used[_DEP] or used[_HEAD]:
            _carry_parse(old, table, ranges, new_index)
            used[_DEP], used[_HEAD], used[_SENT_START] = True, True, False
        if used[_IOB]:
            _carry_entities(old, table, ranges, new_index)
        used[_TAG] = used[_POS] = True
        columns = [column for column, is_used in enumerate(used) if is_used]
        merged = Doc(doc.vocab, words=texts, spaces=spaces)
        merged.from_array([_CARRIED[column] for column in columns], table[:, columns])
        joints = offsets[~opens]
        if results.get("joints"):
            joints = np.union1d(joints, numbers(results["joints"])).astype(np.int32)
        _carry_document(doc, merged, opens, new_index.tolist())
        merged.user_data[KEY] = results | {"joints": joints.tobytes()}
        return merged

    def score(self, examples: Iterable[Example], **options: object) -> dict[str, float | None]:
        return score_words(examples, self._tokenizer.lexicon)


def _surface(
    doc: Doc, old: Array, text: str, start: int, end: int, first: int, stop: int
) -> tuple[str, bool]:
    """A merged token's text, and whether a space follows it."""
    space = bool(old.item(stop - 1, _SPACE))
    if stop < len(old) and (old.item(first, _OFFSET), old.item(stop, _OFFSET)) == (start, end + space):
        return text, space
    # Another component may have moved the tokens' edges since the word was found.
    return doc[min(first, stop - 1) : stop].text, space


def _carry_parse(old: Array, table: Array, ranges: list[list[int]], new_index: Array) -> None:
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


def _carry_entities(old: Array, table: Array, ranges: list[list[int]], new_index: Array) -> None:
    """An entity that covers part of a word grows to cover it all; of two, the first does."""
    entity = slice(_IOB, len(_CARRIED))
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
