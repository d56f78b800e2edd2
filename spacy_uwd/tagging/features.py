"""The tagger's features. Each is the slot of its first tag's weight; the other tags' follow."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.native import Int, Ints, mix
    from spacy_uwd.lexicon.store import Lexicon, band_of, hint_of
    from spacy_uwd.segmentation.tokens import Tokens

SLOTS = (1 << 22) + 256
MAX_KEYS = 40
# The first keys of a form, which morpheme-category association uses.
MORPHEME_KEYS = 3


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _key(name: Int, first: Int, second: Int) -> Int:
    return mix(mix(name, first), second) >> 40


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _category(facts: Int) -> Int:
    """The first tag that the corpus or a word list gives a word."""
    source: Int = 0
    while facts and not facts & (31 << 5):
        facts >>= 10
        source += 32
    return source + ((facts >> 5) & 31) if facts else 0


def describe_form(tokens: Tokens, start: Int, end: Int, facts: Int, keys: Ints) -> Int:
    """What the characters of a rare or unseen word say. Return how many keys there are."""
    lexicon: Lexicon = tokens.lexicon
    length = min(end - start, 5)
    opening = tokens.codes[start] if tokens.kinds[start] == 0 else tokens.kinds[start]
    last = tokens.codes[end - 1]
    keys[0] = _key(1, opening, length == 1)
    keys[1] = _key(2, last, length == 1)
    keys[2] = _key(3, length, tokens.kinds[start] * 16 + tokens.kinds[end - 1])
    keys[3] = _key(4, opening, length)
    keys[4] = _key(5, last, length)
    for each in range(1, lexicon.lists):
        keys[4 + each] = _key(6, each * 64 + hint_of(facts, each), (band_of(facts, each) + 2) // 3)
    at = 4 + lexicon.lists
    if length == 1:
        return at
    foreign: Int = 0
    doubled: Int = 0
    for place in range(start, start + length):
        foreign += lexicon.marks_of(tokens.codes[place]) >> 1
        doubled = 2 * doubled + (place > start and tokens.codes[place] == tokens.codes[place - 1])
    surnamed = lexicon.marks_of(tokens.codes[start]) & 1
    head = _category(tokens.facts(start, min(start + 2, end - 1)))
    tail = _category(tokens.facts(max(end - 2, start + 1), end))
    last_facts = tokens.facts(end - 1, end)
    ending = _category(last_facts)
    keys[at] = _key(7, (length * 8 + foreign) * 2 + surnamed, doubled)
    keys[at + 1] = _key(8, head * 8 + length, tail if length != 3 else ending)
    keys[at + 2] = _key(9, head, last)
    keys[at + 3] = _key(10, tail, length)
    keys[at + 4] = _key(11, head, length)
    # The last list is the largest, so it has an opinion of most characters and stems.
    largest = lexicon.lists - 1
    first_hint = hint_of(tokens.facts(start, start + 1), largest)
    stem = tokens.facts(start, end - 1)
    keys[at + 5] = _key(16, (first_hint * 32 + hint_of(last_facts, largest)) * 8 + length, 0)
    keys[at + 6] = _key(17, hint_of(stem, largest) * 8 + length, ending)
    keys[at + 7] = _key(18, (foreign * 8 + length) * 2 + surnamed, hint_of(facts, largest))
    if length == 2:
        return at + 8
    keys[at + 8] = _key(12, tokens.codes[end - 2], last)
    keys[at + 9] = _key(13, opening, tokens.codes[start + 1])
    keys[at + 10] = _key(14, tokens.codes[start + 1], 0)
    keys[at + 11] = _key(15, tokens.codes[end - 2], length)
    keys[at + 12] = _key(19, tail, ending * 8 + length)
    return at + 13


def describe_context(tokens: Tokens, first: Int, stop: Int, facts: Int, keys: Ints, at: Int) -> Int:
    """Add keys from `at` on, and return how many there are then."""
    before = tokens.word(first - 1)
    after = tokens.word(stop)
    usual = _category(facts)
    usual_after = _category(tokens.lexicon.slots[tokens.slots[stop] + 1]) if after else 0
    usual_before = _category(tokens.lexicon.slots[tokens.slots[first - 1] + 1]) if before else 0
    keys[at] = _key(20, before, usual)
    keys[at + 1] = _key(21, after, usual)
    keys[at + 2] = _key(22, usual * 256 + usual_before, usual_after)
    if facts & 31 and stop == first + 1:
        keys[at + 3] = _key(23, tokens.hashes[first], usual_before)
        keys[at + 4] = _key(24, tokens.hashes[first], usual_after)
        return at + 5
    length = min(tokens.ends[stop - 1] - tokens.starts[first], 4)
    keys[at + 3] = _key(25, before, 0)
    keys[at + 4] = _key(26, after, 0)
    keys[at + 5] = _key(27, tokens.word(first - 2), 0)
    keys[at + 6] = _key(28, tokens.word(stop + 1), 0)
    keys[at + 7] = _key(29, usual_before, length)
    keys[at + 8] = _key(30, usual_after, length)
    return at + 9
