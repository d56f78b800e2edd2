"""The tagger's features. Each gives a key: the start of a row with a weight for each tag."""

from __future__ import annotations

import cython

from spacy_uwd.core.feature_sets import FeatureSet
from spacy_uwd.stages.tagging import constants

if not cython.compiled:
    from spacy_uwd.core.constants import HASH_BITS
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.lexicon.constants import CORPUS_LIST, Mark
    from spacy_uwd.lexicon.store import Lexicon, band_of, hint_of
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.tagging.constants import KEY_BITS, ZERO_KEY, Key
    from spacy_uwd.text.constants import CharacterType

TAGGER_FEATURES = FeatureSet("tagger", constants.Key, constants.ORIGINAL_FEATURES)


def describe_form(
    tokens: Tokens, start: Int, end: Int, list_entries: Int, mask: Ints, keys: Ints
) -> Int:
    """Write the keys for the characters of a rare or unseen word. Return how many there are."""
    lexicon: Lexicon = tokens.lexicon
    length = min(end - start, 5)
    first_kind = tokens.char_types[start]
    opening = tokens.codes[start] if first_kind == CharacterType.HAN else first_kind
    last = tokens.codes[end - 1]
    keys[0] = _key(mask, Key.FIRST_CHARACTER, opening, length == 1)
    keys[1] = _key(mask, Key.LAST_CHARACTER, last, length == 1)
    keys[2] = _key(
        mask, Key.KINDS_AT_ENDS, length, _with_kind(first_kind, tokens.char_types[end - 1])
    )
    keys[3] = _key(mask, Key.FIRST_AND_LENGTH, opening, length)
    keys[4] = _key(mask, Key.LAST_AND_LENGTH, last, length)
    for each in range(1, lexicon.lists):
        rough_band = (band_of(list_entries, each) + 2) // 3
        keys[4 + each] = _key(mask, Key.HINT_OF_LIST, _list_hint(list_entries, each), rough_band)
    at = 4 + lexicon.lists
    if length == 1:
        return at
    foreign: Int = 0
    doubled: Int = 0
    for place in range(start, start + length):
        foreign += lexicon.marks_of(tokens.codes[place]) & Mark.TRANSLITERATING != 0
        repeats: Flag = place > start and tokens.codes[place] == tokens.codes[place - 1]
        doubled = _with_flag(doubled, repeats)
    surnamed: Flag = lexicon.marks_of(tokens.codes[start]) & Mark.SURNAME != 0
    head = _category(lexicon, tokens.list_entries(start, min(start + 2, end - 1)))
    tail = _category(lexicon, tokens.list_entries(max(end - 2, start + 1), end))
    last_entries = tokens.list_entries(end - 1, end)
    ending = _category(lexicon, last_entries)
    keys[at] = _key(mask, Key.MAKEUP, _with_flag(_with_count(length, foreign), surnamed), doubled)
    keys[at + 1] = _key(
        mask, Key.HEAD_AND_TAIL, _with_count(head, length), tail if length != 3 else ending
    )
    keys[at + 2] = _key(mask, Key.HEAD_AND_LAST, head, last)
    keys[at + 3] = _key(mask, Key.TAIL_AND_LENGTH, tail, length)
    keys[at + 4] = _key(mask, Key.HEAD_AND_LENGTH, head, length)
    # The last list is the largest, so it has a tag for most characters and stems.
    largest = lexicon.lists - 1
    first_hint = hint_of(tokens.list_entries(start, start + 1), largest)
    end_hints = _with_hint(first_hint, hint_of(last_entries, largest))
    stem_hint = hint_of(tokens.list_entries(start, end - 1), largest)
    makeup = _with_flag(_with_count(foreign, length), surnamed)
    keys[at + 5] = _key(mask, Key.HINTS_OF_ENDS, _with_count(end_hints, length), 0)
    keys[at + 6] = _key(mask, Key.STEM_AND_ENDING, _with_count(stem_hint, length), ending)
    keys[at + 7] = _key(mask, Key.MAKEUP_AND_HINT, makeup, hint_of(list_entries, largest))
    if length == 2:
        return at + 8
    keys[at + 8] = _key(mask, Key.LAST_TWO, tokens.codes[end - 2], last)
    keys[at + 9] = _key(mask, Key.FIRST_TWO, opening, tokens.codes[start + 1])
    keys[at + 10] = _key(mask, Key.SECOND_CHARACTER, tokens.codes[start + 1], 0)
    keys[at + 11] = _key(mask, Key.LAST_BUT_ONE, tokens.codes[end - 2], length)
    keys[at + 12] = _key(mask, Key.TAIL_AND_ENDING, tail, _with_count(ending, length))
    return at + 13


def describe_context(
    tokens: Tokens, first: Int, stop: Int, list_entries: Int, mask: Ints, keys: Ints, at: Int
) -> Int:
    """Write the context's keys from index `at` on. Return the new number of keys."""
    lexicon: Lexicon = tokens.lexicon
    before = tokens.word(first - 1)
    after = tokens.word(stop)
    usual = _category(lexicon, list_entries)
    usual_before = (
        _category(lexicon, lexicon.list_entries_at(tokens.slots[first - 1])) if before else 0
    )
    usual_after = _category(lexicon, lexicon.list_entries_at(tokens.slots[stop])) if after else 0
    keys[at] = _key(mask, Key.CATEGORY_AND_WORD_BEFORE, before, usual)
    keys[at + 1] = _key(mask, Key.CATEGORY_AND_WORD_AFTER, after, usual)
    keys[at + 2] = _key(
        mask, Key.THREE_CATEGORIES, _with_category(usual, usual_before), usual_after
    )
    if stop == first + 1 and band_of(list_entries, CORPUS_LIST):
        keys[at + 3] = _key(mask, Key.WORD_AND_CATEGORY_BEFORE, tokens.hashes[first], usual_before)
        keys[at + 4] = _key(mask, Key.WORD_AND_CATEGORY_AFTER, tokens.hashes[first], usual_after)
        return at + 5
    length = min(tokens.ends[stop - 1] - tokens.starts[first], 4)
    keys[at + 3] = _key(mask, Key.WORD_BEFORE, before, 0)
    keys[at + 4] = _key(mask, Key.WORD_AFTER, after, 0)
    keys[at + 5] = _key(mask, Key.SECOND_WORD_BEFORE, tokens.word(first - 2), 0)
    keys[at + 6] = _key(mask, Key.SECOND_WORD_AFTER, tokens.word(stop + 1), 0)
    keys[at + 7] = _key(mask, Key.LENGTH_AND_CATEGORY_BEFORE, usual_before, length)
    keys[at + 8] = _key(mask, Key.LENGTH_AND_CATEGORY_AFTER, usual_after, length)
    return at + 9


@cython.cfunc
@cython.inline
def _key(mask: Ints, feature: Int, first: Int, second: Int) -> Int:
    if not mask[feature]:
        return ZERO_KEY
    return mix(mix(feature, first), second) >> (HASH_BITS - KEY_BITS)


@cython.cfunc
def _category(lexicon: Lexicon, list_entries: Int) -> Int:
    """Encode the first tag that the corpus or a word list gives a word, and which list it is."""
    for word_list in range(lexicon.lists if list_entries else 0):
        hint = hint_of(list_entries, word_list)
        if hint:
            return _with_hint(word_list, hint)
    return 0


@cython.cfunc
def _list_hint(list_entries: Int, word_list: Int) -> Int:
    return word_list * 64 + hint_of(list_entries, word_list)


@cython.cfunc
def _with_flag(value: Int, flag: Flag) -> Int:
    return value * 2 + flag


@cython.cfunc
def _with_count(value: Int, characters: Int) -> Int:
    return value * 8 + characters


@cython.cfunc
def _with_kind(value: Int, kind: Int) -> Int:
    return value * 16 + kind


@cython.cfunc
def _with_hint(value: Int, hint: Int) -> Int:
    return value * 32 + hint


@cython.cfunc
def _with_category(value: Int, category: Int) -> Int:
    return value * 256 + category
