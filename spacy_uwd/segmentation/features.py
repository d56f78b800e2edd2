"""The character model's features. Each is a row of the weight table.

The table has three regions: small templates, rows for each character, and rows for each pair
of characters. Stored models depend on this layout.
"""

from __future__ import annotations

import cython

from spacy_uwd.core.native import ints, packed
from spacy_uwd.text import characters

if not cython.compiled:
    from spacy_uwd.core.containers import IntMap
    from spacy_uwd.core.native import Int, Ints
    from spacy_uwd.lexicon.store import Lexicon, band_of, hint_of
    from spacy_uwd.segmentation.lattice import Lattice

_NUMERAL = cython.declare(cython.longlong, characters.NUMERAL)
_COUNTING = cython.declare(cython.longlong, characters.COUNTING)
_DIGIT = cython.declare(cython.longlong, characters.DIGIT)
_LETTER = cython.declare(cython.longlong, characters.LETTER)
_SPACE = cython.declare(cython.longlong, characters.SPACE)

_TEMPLATE = cython.declare(cython.longlong, 4096)
_SHARED_TEMPLATES = cython.declare(cython.longlong, 6)
_LIST_TEMPLATES = cython.declare(cython.longlong, 5)
_CHARACTER_REGION = cython.declare(cython.longlong, 36 * 4096)
# Five places in the window, then the character's places on the dictionary's path.
_PER_CHARACTER = cython.declare(cython.longlong, 18)
_PER_PAIR = cython.declare(cython.longlong, 4)
_PADDING = cython.declare(cython.longlong, 2)
# More than any list's top band, so that every word on a path costs something.
_BAND_CEILING = cython.declare(cython.longlong, 25)


def row_width(lexicon: Lexicon) -> Int:
    """How many features a character has."""
    return 10 + _SHARED_TEMPLATES + _LIST_TEMPLATES * lexicon.lists


def table_size(lexicon: Lexicon, pairs: Int) -> Int:
    return _CHARACTER_REGION + _PER_CHARACTER * lexicon.characters + _PER_PAIR * (pairs + 1)


class Sink:
    """Sums each character's weights; or, given a width, records its rows for training."""

    def __init__(self, size: Int, weights: Ints, width: Int) -> None:
        self.weights = weights
        self.width = width
        self.sums = ints(size)
        self.rows = packed(size * width)

    def put(self, at: Int, row: Int) -> Int:
        if self.width:
            self.rows[at * self.width + self.sums[at]] = row
            self.sums[at] += 1
        else:
            self.sums[at] += self.weights[row]
        return 0


def symbols(lattice: Lattice) -> Ints:
    """Each character's node, between padding. All digits are one symbol, as are all letters."""
    lexicon: Lexicon = lattice.lexicon
    found: Ints = ints(lattice.size + 2 * _PADDING)
    for at in range(_PADDING):
        found[at] = found[lattice.size + _PADDING + at] = lexicon.child(0, 32)
    for at in range(lattice.size):
        kind = lattice.kinds[at]
        code = 48 if kind == _DIGIT else 97 if kind == _LETTER else lattice.codes[at]
        found[at + _PADDING] = lexicon.child(0, 32 if kind == _SPACE else code)
    return memoryview(found)


def emit_features(lattice: Lattice, bigrams: IntMap, sink: Sink) -> Int:
    nodes: Ints = symbols(lattice)
    _emit_window(lattice, nodes, bigrams, sink)
    _emit_dictionary_path(lattice, nodes, sink)
    size = lattice.size
    votes: Ints = ints(size)
    scratch: Ints = ints(4 * size + 4)
    for word_list in range(lattice.lexicon.lists):
        _emit_list(lattice, word_list, scratch, votes, sink)
    for at in range(size):
        sink.put(at, 5 * _TEMPLATE + votes[at])
    return 0


@cython.cfunc
def _emit_window(lattice: Lattice, nodes: Ints, bigrams: IntMap, sink: Sink) -> Int:
    size = lattice.size
    lexicon: Lexicon = lattice.lexicon
    pair_region = _CHARACTER_REGION + _PER_CHARACTER * lexicon.characters
    pairs: Ints = ints(size + 3)
    for at in range(size + 3):
        pairs[at] = pair_region + _PER_PAIR * bigrams.get((nodes[at] << 21) + nodes[at + 1], 0)
    for at in range(size):
        marks: Int = 0
        for place in range(5):
            node = nodes[at + place]
            sink.put(at, _CHARACTER_REGION + _PER_CHARACTER * node + place)
            marks = 4 * marks + (lexicon.marks[node] & 3)
        for place in range(4):
            sink.put(at, pairs[at + place] + place)
        before = lattice.kinds[at - 1] if at else _SPACE
        after = lattice.kinds[at + 1] if at + 1 < size else _SPACE
        sink.put(at, (before * 10 + lattice.kinds[at]) * 10 + after)
        repeats: Int = 0
        for place in range(4):
            repeats = 2 * repeats + (nodes[at + place] == nodes[at + place + 1])
        for place in range(3):
            repeats = 2 * repeats + (nodes[at + place] == nodes[at + place + 2])
        sink.put(at, _TEMPLATE + repeats)
        sink.put(at, 2 * _TEMPLATE + marks)
    return 0


@cython.cfunc
def _label(at: Int, start: Int, end: Int) -> Int:
    """Begin, middle, end or single."""
    return 3 if end - start == 1 else 0 if at == start else 2 if at == end - 1 else 1


@cython.cfunc
def _emit_dictionary_path(lattice: Lattice, nodes: Ints, sink: Sink) -> Int:
    """Where the dictionary alone puts each character: a single after a word may be its suffix."""
    size = lattice.size
    bounds: Ints = ints(size + 1)
    lattice.cut_cheapest(0, size, bounds, None)
    previous: Int = 0
    numerals: Int = 0
    start: Int = 0
    end: Int = _word_end(bounds, 0)
    while start < size:
        following = _word_end(bounds, end)
        after = min(following - end, 3) if end < size and lattice.kinds[end] <= _COUNTING else 0
        length = min(end - start, 4)
        for at in range(start, end):
            kind = lattice.kinds[at]
            label = _label(at, start, end)
            place = label if label < 3 else 3 + 2 * min(previous, 2) + (after > 1)
            if kind == _COUNTING and numerals:
                place = 8 + min(numerals, 4)
            numerals = numerals + 1 if kind in (_DIGIT, _NUMERAL) else 0
            node = nodes[at + _PADDING]
            sink.put(at, _CHARACTER_REGION + _PER_CHARACTER * node + 5 + place)
            sink.put(at, 3 * _TEMPLATE + ((label * 5 + length) * 4 + previous) * 4 + after)
            sink.put(at, 4 * _TEMPLATE + place * 256 + ((lattice.lexicon.marks[node] >> 2) & 255))
        previous = min(length, 3) if lattice.kinds[end - 1] <= _COUNTING else 0
        start = end
        end = following
    return 0


@cython.cfunc
def _word_end(bounds: Ints, start: Int) -> Int:
    end = start + 1
    while end < len(bounds) and not bounds[end]:
        end += 1
    return end


@cython.cfunc
def _emit_list(lattice: Lattice, word_list: Int, scratch: Ints, votes: Ints, sink: Sink) -> Int:
    """The longest words of one list that begin at, cover and end at a character; and its path.

    Four numbers of `scratch` belong to a place: the longest word over it, the longest that ends
    at it, the cost of the best path from it, and that path's first edge.
    """
    size = lattice.size
    base = (_SHARED_TEMPLATES + _LIST_TEMPLATES * word_list) * _TEMPLATE
    for at in range(size - 1, -1, -1):
        longest: Int = 0
        best = scratch[4 * at + 6] + _BAND_CEILING + 2
        chosen: Int = -1
        scratch[4 * at] = 0
        scratch[4 * at + 1] = 0
        for edge in range(lattice.offsets[at], lattice.offsets[at + 1]):
            band = band_of(lattice.edges[4 * edge + 2], word_list)
            if band == 0:
                continue
            end = lattice.edges[4 * edge]
            cost = scratch[4 * end + 2] + max(_BAND_CEILING - band, 1)
            if cost <= best:
                best = cost
                chosen = edge
            if end - at > 1:
                longest = min(end - at, 6) * 32 + band
                scratch[4 * end - 3] = longest
                for inside in range(at + 1, end - 1):
                    scratch[4 * inside] = max(scratch[4 * inside], longest)
        scratch[4 * at + 2] = best
        scratch[4 * at + 3] = chosen
        sink.put(at, base + longest)
    start: Int = 0
    while start < size:
        step = scratch[4 * start + 3]
        stop = lattice.edges[4 * step] if step >= 0 else start + 1
        facts = lattice.edges[4 * step + 2] if step >= 0 else 0
        for at in range(start, stop):
            label = _label(at, start, stop)
            place = (label * 5 + min(stop - start, 4)) * 32
            sink.put(at, base + _TEMPLATE + scratch[4 * at])
            sink.put(at, base + 2 * _TEMPLATE + scratch[4 * at + 1])
            sink.put(at, base + 3 * _TEMPLATE + place + band_of(facts, word_list))
            sink.put(at, base + 4 * _TEMPLATE + place + hint_of(facts, word_list))
            votes[at] = 4 * votes[at] + label
        start = stop
    return 0
