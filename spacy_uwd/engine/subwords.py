"""The dictionary words inside a word, which a search index needs beside the word itself."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import starmap

from spacy_uwd.engine.results.words import Subword
from spacy_uwd.lexicon.constants import LIST_ENTRY_BITS, MAX_BAND
from spacy_uwd.lexicon.constants import MAX_WORD_LENGTH as MAX_LISTED_LENGTH
from spacy_uwd.lexicon.jieba_list import JIEBA_LIST
from spacy_uwd.lexicon.known import KnownWords
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.lexicon.user import UserDictionary
from spacy_uwd.text.atoms import find_cuts
from spacy_uwd.text.constants import CharacterType, Cut
from spacy_uwd.text.normalized import Text, normalize
from spacy_uwd.text.words import MAX_WORD_LENGTH


def find_subwords(word: str, offset: int, lexicon: Lexicon, user: UserDictionary) -> list[Subword]:
    """Return them by start, and then by end. `offset` is the word's start in its text."""
    is_known = word in KnownWords(lexicon, user)
    if len(word) <= (2 if is_known else 1):
        return []
    text = normalize(word)
    listed = [(a, b) for a, b in _parts(text) if _is_listed(text.folded[a:b], lexicon, user)]
    # Nearly every character is in some dictionary, so one alone says little.
    spans = [(start, end) for start, end in listed if end - start > 1]
    if not is_known:
        # But merging a new word must not hide the known words that it was made of.
        covered = {at for start, end in spans for at in range(start, end)}
        spans += [
            (start, end) for start, end in listed if start not in covered and _is_han(text, start)
        ]
    return [
        Subword(word[start:end], offset + start, offset + end)
        for start, end in starmap(text.to_original, sorted(spans))
    ]


def listed_spans(
    original: str, lexicon: Lexicon, user: UserDictionary
) -> Iterator[tuple[int, int]]:
    """Yield each word of two characters or more that the lexicon, the user or jieba has.

    The other word lists have phrases, such as 我们的.
    """
    text, lists = normalize(original), lexicon.state["lists"]
    mask = MAX_BAND << LIST_ENTRY_BITS * lists.index(JIEBA_LIST) if JIEBA_LIST in lists else 0
    for start, end in [*_parts(text, MAX_LISTED_LENGTH), (0, len(text.folded))]:
        if end - start > 1 and _is_listed(text.folded[start:end], lexicon, user, mask):
            yield text.to_original(start, end)


def other_characters(word: str, subwords: list[Subword]) -> list[str]:
    """A word's Chinese characters, except those that are the word or one of its subwords."""
    text = normalize(word)
    if len(text.visible) == 1:
        return []
    given = {(subword.start_char, subword.end_char) for subword in subwords}
    return [
        character
        for at, character in enumerate(text.visible)
        if _is_han(text, at) and text.to_original(at, at + 1) not in given
    ]


def _is_han(text: Text, at: int) -> bool:
    return text.char_types[at] <= CharacterType.COUNTING


def _parts(text: Text, max_length: int = MAX_WORD_LENGTH) -> Iterator[tuple[int, int]]:
    """The ranges inside a word that cut no Latin word and no number."""
    size, cuts, kinds = len(text.visible), find_cuts(text), text.char_types
    inner = [
        at
        for at in range(1, size)
        if cuts[at] != Cut.NEVER and not kinds[at - 1] == kinds[at] == CharacterType.NUMERAL
    ]
    edges = [0, *inner, size]
    for index, start in enumerate(edges, 1):
        for end in edges[index : index + max_length]:
            if end - start < size:
                yield start, end


def _is_listed(folded: str, lexicon: Lexicon, user: UserDictionary, list_mask: int = -1) -> bool:
    if folded in user.blocked:
        return False
    soft = user.soft_words
    if folded in user.tags or folded in soft.suggested or folded in soft.learned:
        return True
    # A search needs recall, and the word lists know many more words than the lexicon proper.
    entry = lexicon.entry(folded)
    return bool(lexicon.costs[entry] or lexicon.list_entries[entry] & list_mask)
