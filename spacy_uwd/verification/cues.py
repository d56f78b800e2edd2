"""The features of a word's kind. Each is a row of the classifier's weights."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.constants import HASH_BITS
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.native import Int, mix
    from spacy_uwd.lexicon.constants import Mark
    from spacy_uwd.lexicon.store import Lexicon, hint_of
    from spacy_uwd.segmentation.tokens import Tokens
    from spacy_uwd.text.constants import Kind
    from spacy_uwd.text.folded import Text
    from spacy_uwd.verification.constants import CUE_BITS, Cue


@cython.cfunc
def _add(cues: IntList, cue: Int, first: Int, second: Int) -> Int:
    return cues.append(mix(mix(mix(cue, first), second), 0) >> (HASH_BITS - CUE_BITS))


def add_spelling(lexicon: Lexicon, text: Text, start: Int, end: Int, cues: IntList) -> Int:
    length = min(end - start, 5)
    opening, closing = text.codes[start], text.codes[end - 1]
    _add(cues, Cue.SPELLED_LENGTH, length, 0)
    _add(cues, Cue.OPENING, opening, 0)
    _add(cues, Cue.CLOSING, closing, 0)
    _add(cues, Cue.OPENING_AND_LENGTH, opening, length)
    _add(cues, Cue.CLOSING_AND_LENGTH, closing, min(length, 3))
    foreign: Int = 0
    for at in range(start, end):
        is_foreign = lexicon.marks_of(text.codes[at]) & Mark.TRANSLITERATING != 0
        foreign += is_foreign or text.kinds[at] == Kind.DOT
        _add(cues, Cue.ANY_CHARACTER, text.codes[at], 0)
        if at > start:
            cue: Int = Cue.CLOSING_PAIR if at == end - 1 else Cue.INNER_PAIR
            cue = Cue.OPENING_PAIR if at == start + 1 and length > 2 else cue
            _add(cues, cue, text.codes[at - 1], text.codes[at])
    shape = 2 * length + (lexicon.marks_of(opening) & Mark.SURNAME != 0)
    return _add(cues, Cue.FOREIGN_SHARE, 4 * foreign // (end - start), shape)


def add_mention(tokens: Tokens, first: Int, stop: Int, tag: Int, cues: IntList) -> Int:
    """All the cues of some tokens that are taken as one word with this tag."""
    start, end = tokens.starts[first], tokens.ends[stop - 1]
    add_spelling(tokens.lexicon, tokens.text, start, end, cues)
    _add(cues, Cue.IN_TEXT, 0, 0)
    _add(cues, Cue.GUESSED_TAG, tag, 0)
    facts, stem = tokens.facts(start, end), tokens.facts(start, end - 1)
    for word_list in range(tokens.lexicon.lists):
        if hint_of(facts, word_list):
            _add(cues, Cue.LIST_HINT, word_list, hint_of(facts, word_list))
        if end - start > 2 and hint_of(stem, word_list):
            _add(cues, Cue.STEM_HINT, word_list, hint_of(stem, word_list))
    _add(cues, Cue.PIECE_LENGTHS, min(tokens.length(first), 3), min(tokens.length(stop - 1), 3))
    _add(cues, Cue.LAST_PIECE_TAG, tokens.tags[stop - 1], tokens.length(stop - 1) > 1)
    _add(cues, Cue.WORD_ON_LEFT, tokens.word(first - 1), 0)
    _add(cues, Cue.WORD_ON_RIGHT, tokens.word(stop), 0)
    _add(cues, Cue.SECOND_ON_LEFT, tokens.word(first - 2), 0)
    _add(cues, Cue.SECOND_ON_RIGHT, tokens.word(stop + 1), 0)
    _add(cues, Cue.TAG_ON_LEFT, tokens.tag(first - 1), 0)
    _add(cues, Cue.TAG_ON_RIGHT, tokens.tag(stop), 0)
    _add(cues, Cue.CHARACTER_ON_LEFT, tokens.codes[start - 1] if start else 0, 0)
    after: Int = tokens.codes[end] if end < len(tokens.codes) else 0
    return _add(cues, Cue.CHARACTER_ON_RIGHT, after, 0)
