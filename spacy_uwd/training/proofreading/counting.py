"""The alphabet, and the counts of the language model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np

from spacy_uwd.core.native import Array, as_ints, as_packed
from spacy_uwd.core.storage import State
from spacy_uwd.proofreading.alphabet import INNER_MARKS, Alphabet, code_points, is_han
from spacy_uwd.proofreading.constants import COUNT_BITS, LETTER_BITS, LETTERS, Letter
from spacy_uwd.text.characters import fold

# A listed word's triples count once more for each of these counts that it reaches.
_WORD_STEPS = (10, 100, 1000)


def choose_alphabet(texts: Iterable[str], words: Iterable[str]) -> str:
    """Return the most frequent characters.

    Texts and word lists weigh equally, because names and terms use characters that are rare in
    text.
    """
    shares = np.zeros(0x110000)
    for source in (texts, words):
        codes = code_points(fold("".join(source)))
        shares += np.bincount(codes[is_han(codes)], minlength=len(shares)) / len(codes)
    room = min(LETTERS - Letter.FIRST - len(INNER_MARKS), np.count_nonzero(shares))
    return INNER_MARKS + "".join(map(chr, np.argsort(-shares, kind="stable")[:room]))


def clauses_of(texts: Iterable[str], alphabet: Alphabet) -> set[str]:
    """Return the distinct clauses as strings of letters, so that boilerplate counts once."""
    letters = alphabet.letters("\n".join(texts))
    # Shorten long numbers and Latin words, whose length tells nothing.
    is_repeat = (letters[1:] == letters[:-1]) & (letters[1:] <= Letter.LATIN)
    is_redundant = np.concatenate([[False, False], is_repeat[1:] & is_repeat[:-1]])[: len(letters)]
    spelt = letters[~is_redundant].astype("<i4").tobytes().decode("utf-32-le")
    return set(spelt.split(chr(Letter.EDGE))) - {""}


def count_language(clauses: set[str], words: Mapping[str, int], alphabet: Alphabet) -> State:
    edge = chr(Letter.EDGE)
    letters = code_points(edge * 2 + edge.join(sorted(clauses)) + edge).astype(np.int64)
    triples, counts = np.unique(_triples(letters), return_counts=True)
    pairs = [triples & ((1 << 2 * LETTER_BITS) - 1)]
    is_inside = (triples >> LETTER_BITS) % LETTERS != Letter.EDGE
    every = [np.repeat(triples[is_inside], counts[is_inside])]
    for min_count in (0, *_WORD_STEPS):
        listed = alphabet.letters("\n".join(w for w, count in words.items() if count >= min_count))
        in_word = (listed[:-1] != Letter.EDGE) & (listed[1:] != Letter.EDGE)
        pairs.append((listed[:-1] << LETTER_BITS | listed[1:])[in_word])
        every.append(_triples(listed)[in_word[:-1] & in_word[1:]])
    state: State = {}
    for name, keys in (("pair", pairs), ("triple", every)):
        found, counts = np.unique(np.concatenate(keys), return_counts=True)
        state[f"{name}s"] = as_ints(found)
        state[f"{name}_counts"] = as_packed(np.minimum(counts, (1 << COUNT_BITS) - 1))
    return state


def _triples(letters: Array) -> Array:
    return np.asarray((letters[:-2] << LETTER_BITS | letters[1:-1]) << LETTER_BITS | letters[2:])
