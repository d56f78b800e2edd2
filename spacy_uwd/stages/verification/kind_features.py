"""The features of a word's kind. Each is a row of the classifier's weights."""

from __future__ import annotations

import cython

from spacy_uwd.core.feature_sets import FeatureSet
from spacy_uwd.stages.verification import constants

if not cython.compiled:
    from spacy_uwd.core.constants import HASH_BITS
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.lexicon.constants import Mark
    from spacy_uwd.lexicon.store import Lexicon, hint_of
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.verification.constants import KIND_FEATURE_BITS, KindFeature
    from spacy_uwd.text.constants import CharacterType
    from spacy_uwd.text.normalized import Text

KIND_FEATURES = FeatureSet(
    "kind classifier", constants.KindFeature, constants.ORIGINAL_KIND_FEATURES
)


@cython.cfunc
@cython.inline
def _add(features: IntList, mask: Ints, feature: Int, first: Int, second: Int) -> Int:
    if not mask[feature]:
        return 0
    return features.append(
        mix(mix(mix(feature, first), second), 0) >> (HASH_BITS - KIND_FEATURE_BITS)
    )


def add_spelling(
    lexicon: Lexicon, text: Text, start: Int, end: Int, mask: Ints, features: IntList
) -> Int:
    length = min(end - start, 5)
    opening, closing = text.codes[start], text.codes[end - 1]
    _add(features, mask, KindFeature.SPELLED_LENGTH, length, 0)
    _add(features, mask, KindFeature.OPENING, opening, 0)
    _add(features, mask, KindFeature.CLOSING, closing, 0)
    _add(features, mask, KindFeature.OPENING_AND_LENGTH, opening, length)
    _add(features, mask, KindFeature.CLOSING_AND_LENGTH, closing, min(length, 3))
    foreign: Int = 0
    for at in range(start, end):
        is_foreign: Flag = lexicon.marks_of(text.codes[at]) & Mark.TRANSLITERATING != 0
        foreign += is_foreign or text.char_types[at] == CharacterType.DOT
        _add(features, mask, KindFeature.ANY_CHARACTER, text.codes[at], 0)
        if at > start:
            feature: Int = KindFeature.CLOSING_PAIR if at == end - 1 else KindFeature.INNER_PAIR
            feature = KindFeature.OPENING_PAIR if at == start + 1 and length > 2 else feature
            _add(features, mask, feature, text.codes[at - 1], text.codes[at])
    shape: Int = 2 * length + (lexicon.marks_of(opening) & Mark.SURNAME != 0)
    return _add(features, mask, KindFeature.FOREIGN_SHARE, 4 * foreign // (end - start), shape)


def add_mention(
    tokens: Tokens, first: Int, stop: Int, tag: Int, mask: Ints, features: IntList
) -> Int:
    """Add all features of a range of tokens, taken as one word with this tag."""
    start, end = tokens.starts[first], tokens.ends[stop - 1]
    add_spelling(tokens.lexicon, tokens.text, start, end, mask, features)
    _add(features, mask, KindFeature.IN_TEXT, 0, 0)
    _add(features, mask, KindFeature.GUESSED_TAG, tag, 0)
    list_entries, stem = tokens.list_entries(start, end), tokens.list_entries(start, end - 1)
    for word_list in range(tokens.lexicon.lists):
        if hint_of(list_entries, word_list):
            _add(features, mask, KindFeature.LIST_HINT, word_list, hint_of(list_entries, word_list))
        if end - start > 2 and hint_of(stem, word_list):
            _add(features, mask, KindFeature.STEM_HINT, word_list, hint_of(stem, word_list))
    _add(
        features,
        mask,
        KindFeature.PIECE_LENGTHS,
        min(tokens.length(first), 3),
        min(tokens.length(stop - 1), 3),
    )
    _add(
        features,
        mask,
        KindFeature.LAST_PIECE_TAG,
        tokens.tags[stop - 1],
        tokens.length(stop - 1) > 1,
    )
    _add(features, mask, KindFeature.WORD_ON_LEFT, tokens.word(first - 1), 0)
    _add(features, mask, KindFeature.WORD_ON_RIGHT, tokens.word(stop), 0)
    _add(features, mask, KindFeature.SECOND_ON_LEFT, tokens.word(first - 2), 0)
    _add(features, mask, KindFeature.SECOND_ON_RIGHT, tokens.word(stop + 1), 0)
    _add(features, mask, KindFeature.TAG_ON_LEFT, tokens.tag(first - 1), 0)
    _add(features, mask, KindFeature.TAG_ON_RIGHT, tokens.tag(stop), 0)
    _add(features, mask, KindFeature.CHARACTER_ON_LEFT, tokens.codes[start - 1] if start else 0, 0)
    after: Int = tokens.codes[end] if end < len(tokens.codes) else 0
    return _add(features, mask, KindFeature.CHARACTER_ON_RIGHT, after, 0)
