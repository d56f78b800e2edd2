"""The tagger's features for the word that tokens `first` to `stop` make up."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.containers import IntList, hash_codes, mix
    from spacy_uwd.core.native import Int, Ints
    from spacy_uwd.lexicon.store import Lexicon, band_of, hint_of
    from spacy_uwd.segmentation.tokens import Tokens

# The first keys of a form, which morpheme-category association uses.
MORPHEME_KEYS = 3


@cython.cfunc
@cython.inline
def _add(keys: IntList, name: Int, first: Int, second: Int) -> Int:
    return keys.append(mix(mix(name, first), second) >> 30)


@cython.cfunc
def _category(lexicon: Lexicon, entry: Int) -> Int:
    """A word's commonest tag, or else the first tag that a word list gives it."""
    tag = lexicon.top_tag(entry)
    for word_list in range(1, 1 if tag else lexicon.lists):
        if hint_of(lexicon.facts[entry], word_list):
            return 256 * word_list + hint_of(lexicon.facts[entry], word_list)
    return tag


def describe_form(tokens: Tokens, first: Int, stop: Int, entry: Int, keys: IntList) -> Int:
    """What a rare or unseen word's characters say."""
    lexicon: Lexicon = tokens.lexicon
    codes: Ints = tokens.codes
    start = tokens.starts[first]
    end = tokens.ends[stop - 1]
    length = min(end - start, 5)
    opening = codes[start] if tokens.kinds[start] == 0 else tokens.kinds[start]
    last = codes[end - 1]
    _add(keys, 1, opening, length == 1)
    _add(keys, 2, last, length == 1)
    _add(keys, 3, length, tokens.kinds[start] * 16 + tokens.kinds[end - 1])
    _add(keys, 4, opening, length)
    _add(keys, 5, last, length)
    for word_list in range(1, lexicon.lists):
        facts = lexicon.facts[entry]
        _add(keys, 6, word_list * 64 + hint_of(facts, word_list), (band_of(facts, word_list) + 2) // 3)
    if length == 1:
        return 0
    foreign: Int = 0
    doubled: Int = 0
    for at in range(start, start + length):
        foreign += lexicon.marks_of(codes[at]) >> 1
        doubled = 2 * doubled + (at > start and codes[at] == codes[at - 1])
    _add(keys, 7, (length * 8 + foreign) * 2 + (lexicon.marks_of(codes[start]) & 1), doubled)
    head = _category(lexicon, lexicon.find(codes, start, min(start + 2, end - 1)))
    tail = _category(lexicon, lexicon.find(codes, max(end - 2, start + 1), end))
    ending = _category(lexicon, lexicon.child(0, last))
    _add(keys, 8, head * 8 + length, tail if length != 3 else ending)
    _add(keys, 9, head, last)
    _add(keys, 10, tail, length)
    if length > 2:
        _add(keys, 11, mix(codes[end - 2], last), 0)
        _add(keys, 12, mix(opening, codes[start + 1]), 0)
        _add(keys, 13, codes[start + 1], 0)
    return 0


def describe_context(tokens: Tokens, first: Int, stop: Int, entry: Int, keys: IntList) -> Int:
    lexicon: Lexicon = tokens.lexicon
    before = tokens.word(first - 1)
    after = tokens.word(stop)
    usual = _category(lexicon, entry)
    usual_after = _category(lexicon, tokens.entries[stop]) if after else 0
    usual_before = _category(lexicon, tokens.entries[first - 1]) if before else 0
    _add(keys, 20, before, usual)
    _add(keys, 21, after, usual)
    _add(keys, 22, usual * 4096 + usual_before, usual_after)
    if lexicon.top_tag(entry):
        word = hash_codes(tokens.codes, tokens.starts[first], tokens.ends[stop - 1])
        _add(keys, 23, word, before)
        _add(keys, 24, word, after)
        _add(keys, 25, word, usual_after)
        _add(keys, 26, word, usual_before)
    else:
        _add(keys, 27, before, 0)
        _add(keys, 28, after, 0)
    return 0
