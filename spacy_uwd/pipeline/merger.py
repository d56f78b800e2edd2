"""The uwd_merger component. It builds a new Doc, since `Doc.retokenize` takes quadratic time."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache, partial
from typing import Any

import numpy as np
from spacy import attrs
from spacy.tokens import Doc, Span, SpanGroup
from spacy.training import Example

from spacy_uwd.core.native import Array, Ints, as_ints
from spacy_uwd.lexicon.tagsets import TagSet
from spacy_uwd.pipeline.analyses import Surface, latest
from spacy_uwd.pipeline.component import Component
from spacy_uwd.pipeline.joining import LEMMA, MORPH, POS, SENT_START, TAG, Joining, used_columns
from spacy_uwd.pipeline.results import KEY, SPAN_KEY, numbers, required_results, to_numbers
from spacy_uwd.pipeline.scoring import score_words
from spacy_uwd.pipeline.tagger import tag_attributes
from spacy_uwd.pipeline.tokenizer import Tokenizer
from spacy_uwd.pipeline.transfer import has_tags

_COLUMNS = [
    *(attrs.TAG, attrs.POS, attrs.NORM, attrs.LEMMA),
    *(attrs.MORPH, attrs.SENT_START, attrs.DEP, attrs.ENT_IOB),
    *(attrs.HEAD, attrs.ENT_TYPE, attrs.ENT_ID, attrs.ENT_KB_ID),
]
_DEP, _IOB = 6, 7
# Columns are dear to read, and those from here on mean nothing without a parse or entities.
_HEAD, _ENTITY = 8, 9
_INSIDE, _BEGINS = 1, 3
_Ranges = list[tuple[int, int]]


class MergerComponent(Component):
    def __init__(self, tokenizer: Tokenizer, name: str) -> None:
        self.name = name
        self._tokenizer = tokenizer

    def __call__(self, doc: Doc) -> Doc:
        results = required_results(doc, "words", self.name, "uwd_verifier")
        if not results["words"]:
            return doc
        table, used = _read_columns(doc)
        old = table.copy() if used & {_DEP, _IOB} else table
        width, tags = table.shape[1], partial(self._tag_numbers, doc)
        joined = Joining(doc, _surface(doc, table), _cells(table), width, results["words"], tags)
        table = table[: len(joined.texts)]
        if _DEP in used:
            _carry_parse(old, table, joined.ranges, joined.new_index()[:-1])
            used = (used | {_HEAD}) - {SENT_START}
        if _IOB in used:
            _carry_entities(old, table, joined.ranges, joined.new_index())
        merged = Doc(doc.vocab, words=joined.texts, spaces=joined.spaces)
        columns = sorted(used | {TAG, POS})
        carried: Any = table.take(columns, axis=1)
        merged.from_array([_COLUMNS[column] for column in columns], carried)
        joints = joined.joints
        if results.get("joints"):
            joints = to_numbers(sorted({*numbers(joints), *numbers(results["joints"])}))
        _carry_document(doc, merged, joined, results["words"])
        merged.user_data[KEY] = results | {"joints": joints}
        return merged

    def score(self, examples: Iterable[Example], **options: object) -> dict[str, float | None]:
        return score_words(examples, self._tokenizer.lexicon)

    def _tag_numbers(self, doc: Doc, tag: str) -> tuple[int, int]:
        """As signed numbers. A tag that the tag set lacks has no Universal POS."""
        tagset = self._tokenizer._models.segmenter.lexicon.tagset
        if tag in tagset.ids:
            return _signed_attributes(tagset)[tagset.ids[tag]]
        return np.uint64(doc.vocab.strings.add(tag)).view(np.int64).item(), 0


@lru_cache(maxsize=8)
def _signed_attributes(tagset: TagSet) -> list[tuple[int, int]]:
    return [(tag, pos) for tag, pos in tag_attributes(tagset).view(np.int64).tolist()]


def _cells(table: Array) -> Ints:
    return table.reshape(-1).view(np.longlong).data


def _surface(doc: Doc, table: Array) -> Surface:
    """What the tokenizer made the Doc from, if the tokens are still the same."""
    analysis = latest.get(doc)
    if analysis and analysis.surface and analysis.tokens.size == len(doc):
        numbers = analysis.tokenizer._models.tag_numbers
        if has_tags(analysis.tokens, _cells(table), table.shape[1], numbers):
            return analysis.surface
    texts, spaces, offsets = doc.to_array([attrs.ORTH, attrs.SPACY, attrs.IDX]).T
    return Surface(texts.tolist(), spaces.astype(bool).tolist(), as_ints(offsets))


def _read_columns(doc: Doc) -> tuple[Array, set[int]]:
    """The tokens' attributes, and which of them are in use."""
    table = doc.to_array(_COLUMNS[:_HEAD])
    used = used_columns(_cells(table), _HEAD)
    if used & {LEMMA, MORPH, _DEP, _IOB}:
        table = doc.to_array(_COLUMNS)
        used = used_columns(_cells(table), len(_COLUMNS))
    return table, used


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


def _carry_document(doc: Doc, merged: Doc, joined: Joining, words: Any) -> None:
    merged.user_data = dict(doc.user_data)
    merged.cats = doc.cats
    merged.sentiment = doc.sentiment
    merged.user_hooks = doc.user_hooks
    merged.user_span_hooks = doc.user_span_hooks
    merged.user_token_hooks = doc.user_token_hooks
    merged._context = doc._context
    merged.tensor = doc.tensor
    if len(doc.tensor) == len(doc):
        merged.tensor = doc.tensor[np.unique(joined.new_index()[:-1], return_index=True)[1]]
    for key, group in doc.spans.items():
        # Spans are dear to read, and ours only mirror the words.
        if key == SPAN_KEY and len(group) == len(words) == len(joined.ranges):
            pairs = zip(joined.rows, words, strict=True)
            spans = [Span(merged, row, row + 1, word[3]) for row, word in pairs]
        else:
            new_index = joined.new_index().tolist()
            spans = [_carry_span(span, merged, new_index) for span in group]
        merged.spans[key] = SpanGroup(merged, name=group.name, attrs=group.attrs, spans=spans)


def _carry_span(span: Span, merged: Doc, new_index: list[int]) -> Span:
    start = new_index[span.start]
    end = new_index[span.end - 1] + 1 if span.end > span.start else start
    return Span(merged, start, end, span.label, kb_id=span.kb_id, span_id=span.id)
