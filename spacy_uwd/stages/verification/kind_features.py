"""The features of a word's kind. Each is a row of the classifier's weights."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.constants import HASH_BITS
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.native import Int, mix
    from spacy_uwd.lexicon.constants import Mark
    from spacy_uwd.lexicon.store import Lexicon, hint_of
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.verification.constants import KIND_FEATURE_BITS, KindFeature
    from spacy_uwd.text.constants import Kind
    from spacy_uwd.text.normalized import Text


@cython.cfunc
def _add(features: IntList, feature: Int, first: Int, second: Int) -> Int:
    return features.append(
        mix(mix(mix(feature, first), second), 0) >> (HASH_BITS - KIND_FEATURE_BITS)
    )


def add_spelling(lexicon: Lexicon, text: Text, start: Int, end: Int, features: IntList) -> Int:
    length = min(end - start, 5)
    opening, closing = text.codes[start], text.codes[end - 1]
    _add(features, KindFeature.SPELLED_LENGTH, length, 0)
    _add(features, KindFeature.OPENING, opening, 0)
    _add(features, KindFeature.CLOSING, closing, 0)
    _add(features, KindFeature.OPENING_AND_LENGTH, opening, length)
    _add(features, KindFeature.CLOSING_AND_LENGTH, closing, min(length, 3))
    foreign: Int = 0
    for at in range(start, end):
        is_foreign = lexicon.marks_of(text.codes[at]) & Mark.TRANSLITERATING != 0
        foreign += is_foreign or text.kinds[at] == Kind.DOT
        _add(features, KindFeature.ANY_CHARACTER, text.codes[at], 0)
        if at > start:
            feature: Int = KindFeature.CLOSING_PAIR if at == end - 1 else KindFeature.INNER_PAIR
            feature = KindFeature.OPENING_PAIR if at == start + 1 and length > 2 else feature
            _add(features, feature, text.codes[at - 1], text.codes[at])
    shape = 2 * length + (lexicon.marks_of(opening) & Mark.SURNAME != 0)
    return _add(features, KindFeature.FOREIGN_SHARE, 4 * foreign // (end - start), shape)


def add_mention(tokens: Tokens, first: Int, stop: Int, tag: Int, features: IntList) -> Int:
    """Add all features of a range of tokens, taken as one word with this tag."""
    start, end = tokens.starts[first], tokens.ends[stop - 1]
    add_spelling(tokens.lexicon, tokens.text, start, end, features)
    _add(features, KindFeature.IN_TEXT, 0, 0)
    _add(features, KindFeature.GUESSED_TAG, tag, 0)
    facts, stem = tokens.facts(start, end), tokens.facts(start, end - 1)
    for word_list in range(tokens.lexicon.lists):
        if hint_of(facts, word_list):
            _add(features, KindFeature.LIST_HINT, word_list, hint_of(facts, word_list))
        if end - start > 2 and hint_of(stem, word_list):
            _add(features, KindFeature.STEM_HINT, word_list, hint_of(stem, word_list))
    _add(
        features,
        KindFeature.PIECE_LENGTHS,
        min(tokens.length(first), 3),
        min(tokens.length(stop - 1), 3),
    )
    _add(features, KindFeature.LAST_PIECE_TAG, tokens.tags[stop - 1], tokens.length(stop - 1) > 1)
    _add(features, KindFeature.WORD_ON_LEFT, tokens.word(first - 1), 0)
    _add(features, KindFeature.WORD_ON_RIGHT, tokens.word(stop), 0)
    _add(features, KindFeature.SECOND_ON_LEFT, tokens.word(first - 2), 0)
    _add(features, KindFeature.SECOND_ON_RIGHT, tokens.word(stop + 1), 0)
    _add(features, KindFeature.TAG_ON_LEFT, tokens.tag(first - 1), 0)
    _add(features, KindFeature.TAG_ON_RIGHT, tokens.tag(stop), 0)
    _add(features, KindFeature.CHARACTER_ON_LEFT, tokens.codes[start - 1] if start else 0, 0)
    after: Int = tokens.codes[end] if end < len(tokens.codes) else 0
    return _add(features, KindFeature.CHARACTER_ON_RIGHT, after, 0)
