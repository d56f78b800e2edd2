"""Forward and backward maximum matching, as Tsai, Sung and Hsu (2003) use it."""

from __future__ import annotations

import math
from itertools import pairwise

import cython

from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.text.atoms import find_cuts

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.stages.segmentation.lattice import Lattice
    from spacy_uwd.text.constants import CharacterType, Cut
    from spacy_uwd.text.normalized import Text

_FROM_LEFT, _FROM_RIGHT = 1, 2


@cython.cfunc
def _bounds(lattice: Lattice) -> Ints:
    """Return, for each offset, which of the two directions cut there."""
    size = lattice.size
    longest_from: Ints = ints(size + 1)
    longest_to: Ints = ints(size + 1)
    following: Int = size
    for at in range(size - 1, -1, -1):
        if lattice.cuts[at] != Cut.NEVER:
            longest_from[at] = following
            longest_to[following] = at
            following = at
            for edge in range(lattice.offsets[at], lattice.offsets[at + 1]):
                if lattice.cost_of(edge):
                    longest_from[at] = lattice.end_of(edge)
                    longest_to[lattice.end_of(edge)] = at
    bounds: Ints = ints(size + 1)
    place: Int = 0
    while place < size:
        bounds[place] |= _FROM_LEFT
        place = longest_from[place]
    while place > 0:
        place = longest_to[place]
        bounds[place] |= _FROM_RIGHT
    bounds[size] = _FROM_LEFT | _FROM_RIGHT
    return bounds


def segment_longest(lexicon: Lexicon, word: str) -> list[str]:
    """Return the folded words of the direction with the greater product of word lengths.

    Backward matching wins a tie.
    """
    text = Text(word)
    bounds: Ints = _bounds(Lattice(lexicon, text).within(find_cuts(text)))
    ways = []
    for direction in (_FROM_RIGHT, _FROM_LEFT):
        cuts = [at for at in range(len(bounds)) if bounds[at] & direction]
        ways.append([text.folded[start:end] for start, end in pairwise(cuts)])
    return max(ways, key=_product_of_lengths)


def _product_of_lengths(words: list[str]) -> int:
    return math.prod(map(len, words))


def ambiguous_clauses(lexicon: Lexicon, text: Text) -> Ints:
    """Return, for each character, 1 if the two directions cut its clause differently."""
    lattice = Lattice(lexicon, text).within(find_cuts(text))
    bounds: Ints = _bounds(lattice)
    ambiguous: Ints = ints(lattice.size)
    start: Int = 0
    differs: Flag = False
    for at in range(lattice.size + 1):
        differs = differs or bounds[at] in (_FROM_LEFT, _FROM_RIGHT)
        if at == lattice.size or lattice.char_types[at] > CharacterType.LETTER:
            for inside in range(start, at if differs else start):
                ambiguous[inside] = 1
            start = at + 1
            differs = False
    return memoryview(ambiguous)
