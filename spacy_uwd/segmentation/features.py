"""The character model's features. Each is a row of the weight table.

The table has three regions: small templates, rows for each character, and rows for each pair
of characters. Stored models depend on this layout.
"""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints, packed
    from spacy_uwd.core.containers import IntMap
    from spacy_uwd.core.native import Flag, Int, Ints, Packed, prefetch
    from spacy_uwd.lexicon.store import Lexicon
    from spacy_uwd.segmentation.lattice import Lattice
    from spacy_uwd.text.constants import Kind


# A little over a power of two, so that the templates do not crowd the same lines of the cache.
_TEMPLATE = cython.declare(cython.longlong, 4200)
_SHARED_TEMPLATES = cython.declare(cython.longlong, 6)
_LIST_TEMPLATES = cython.declare(cython.longlong, 5)
_CHARACTER_REGION = cython.declare(cython.longlong, 36 * 4200)
# Five places in the window, then the character's places on the dictionary's path.
_PER_CHARACTER = cython.declare(cython.longlong, 18)
_PER_PAIR = cython.declare(cython.longlong, 4)
_PADDING = cython.declare(cython.longlong, 2)
# More than any list's top band, so that every word on a path costs something.
_BAND_CEILING = cython.declare(cython.longlong, 25)
_PROHIBITIVE = cython.declare(cython.longlong, 1 << 40)


def row_width(lexicon: Lexicon) -> Int:
    """How many features a character has."""
    return 10 + _SHARED_TEMPLATES + _LIST_TEMPLATES * lexicon.lists


def table_size(lexicon: Lexicon, pairs: Int) -> Int:
    return _CHARACTER_REGION + _PER_CHARACTER * lexicon.characters + _PER_PAIR * (pairs + 1)


class Sink:
    """Holds the sum of each character's weights; and, for training, its rows."""

    def __init__(self, lattice: Lattice, weights: Ints, recording: Flag) -> None:
        self.weights = weights
        self.width = row_width(lattice.lexicon) if recording else 0
        self.sums = ints(lattice.size)
        if recording:
            self.rows = packed(lattice.size * self.width)

    def weight(self, at: Int, column: Int, row: Int) -> Int:
        if self.width:
            self.rows[at * self.width + column] = row
        return self.weights[row]


def symbols(lattice: Lattice) -> Ints:
    """Each character's node, between padding. All digits are one symbol, as are all letters."""
    lexicon: Lexicon = lattice.lexicon
    found: Ints = ints(lattice.size + 2 * _PADDING)
    for at in range(_PADDING):
        found[at] = found[lattice.size + _PADDING + at] = lexicon.child(0, 32)
    for at in range(lattice.size):
        kind = lattice.kinds[at]
        code = 48 if kind == Kind.DIGIT else 97 if kind == Kind.LETTER else lattice.codes[at]
        found[at + _PADDING] = lexicon.child(0, 32 if kind == Kind.SPACE else code)
    return memoryview(found)


def emit_features(lattice: Lattice, bigrams: IntMap, sink: Sink) -> Int:
    """The sink's weights must be a table of `table_size` rows."""
    nodes: Ints = symbols(lattice)
    _emit_window(lattice, nodes, bigrams, sink)
    _emit_dictionary_path(lattice, nodes, sink)
    return _emit_lists(lattice, _match_lists(lattice), sink)


@cython.cfunc
def _emit_window(lattice: Lattice, nodes: Ints, bigrams: IntMap, sink: Sink) -> Int:
    size = lattice.size
    lexicon: Lexicon = lattice.lexicon
    pair_region = _CHARACTER_REGION + _PER_CHARACTER * lexicon.characters
    pairs: Ints = ints(size + 3)
    for at in range(size + 3):
        if at + 12 < size:
            bigrams.expect((nodes[at + 12] << 21) + nodes[at + 13])
        pairs[at] = pair_region + _PER_PAIR * bigrams.get((nodes[at] << 21) + nodes[at + 1], 0)
    for at in range(size):
        if cython.compiled and at + 12 < size:
            prefetch(cython.address(sink.weights[pairs[at + 12]]))
            prefetch(
                cython.address(sink.weights[_CHARACTER_REGION + _PER_CHARACTER * nodes[at + 12]])
            )
        total: Int = 0
        marks: Int = 0
        repeats: Int = 0
        for place in range(5):
            node = nodes[at + place]
            total += sink.weight(at, place, _CHARACTER_REGION + _PER_CHARACTER * node + place)
            marks = 4 * marks + (lexicon.marks[node] & 3)
        for place in range(4):
            total += sink.weight(at, 5 + place, pairs[at + place] + place)
            repeats = 2 * repeats + (nodes[at + place] == nodes[at + place + 1])
        for place in range(3):
            repeats = 2 * repeats + (nodes[at + place] == nodes[at + place + 2])
        before = lattice.kinds[at - 1] if at else Kind.SPACE
        after = lattice.kinds[at + 1] if at + 1 < size else Kind.SPACE
        total += sink.weight(at, 9, (before * 10 + lattice.kinds[at]) * 10 + after)
        total += sink.weight(at, 10, _TEMPLATE + repeats)
        sink.sums[at] = total + sink.weight(at, 11, 2 * _TEMPLATE + marks)
    return 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _label(is_first: Int, is_last: Int) -> Int:
    """0 for begin, 1 for middle, 2 for end, 3 for single."""
    return 2 * is_last + (is_first == is_last)


@cython.cfunc
def _emit_dictionary_path(lattice: Lattice, nodes: Ints, sink: Sink) -> Int:
    """Where the dictionary alone puts each character: a single after a word may be its suffix."""
    size = lattice.size
    lattice.find_cheapest(0, size, None)
    previous: Int = 0
    numerals: Int = 0
    start: Int = 0
    while start < size:
        end = lattice.steps[start]
        is_han: Flag = end < size and lattice.kinds[end] <= Kind.COUNTING
        after = min(lattice.steps[end] - end, 3) if is_han else 0
        length = min(end - start, 4)
        for at in range(start, end):
            kind = lattice.kinds[at]
            label = _label(at == start, at == end - 1)
            place: Int = label if label < 3 else 3 + 2 * min(previous, 2) + (after > 1)
            if kind == Kind.COUNTING and numerals:
                place = 8 + min(numerals, 4)
            numerals = numerals + 1 if kind in (Kind.DIGIT, Kind.NUMERAL) else 0
            node = nodes[at + _PADDING]
            affix = (lattice.lexicon.marks[node] >> 2) & 255
            sink.sums[at] += (
                sink.weight(at, 12, _CHARACTER_REGION + _PER_CHARACTER * node + 5 + place)
                + sink.weight(
                    at, 13, 3 * _TEMPLATE + ((label * 5 + length) * 4 + previous) * 4 + after
                )
                + sink.weight(at, 14, 4 * _TEMPLATE + place * 256 + affix)
            )
        previous = min(length, 3) if lattice.kinds[end - 1] <= Kind.COUNTING else 0
        start = end
    return 0


@cython.cfunc
def _match_lists(lattice: Lattice) -> Packed:
    """For each character and list, four numbers.

    They are the longest words that begin at, cover and end at the character, and the first word
    of the list's own best path from it, as (31 - its length) * 1024 + its band and hint.
    """
    lists = lattice.lexicon.lists
    width = 4 * lists
    found: Packed = packed(width * lattice.size)
    # The cost of each list's path from the next 32 places, times 2 ** 15.
    totals: Ints = ints(32 * 8)
    for at in range(lattice.size - 1, -1, -1):
        row = width * at
        here = 8 * (at & 31)
        for each in range(lists):
            totals[here + each] = (
                totals[8 * ((at + 1) & 31) + each] + ((_BAND_CEILING + 2) << 15) + 30 * 1024
            )
        for edge in range(lattice.offsets[at], lattice.offsets[at + 1]):
            end = lattice.edges[4 * edge]
            facts = lattice.edges[4 * edge + 2]
            length = end - at
            for each in range(lists):
                fact = (facts >> (10 * each)) & 1023
                band = fact & 31
                cost: Int = totals[8 * (end & 31) + each] + (max(_BAND_CEILING - band, 1) << 15)
                cost += (31 - length) * 1024 + fact + ((band == 0) * _PROHIBITIVE)
                totals[here + each] = min(totals[here + each], cost)
            for each in range(lists if length > 1 else 0):
                band = (facts >> (10 * each)) & 31
                word: Int = (min(length, 6) * 32 + band) * (band != 0)
                begins = row + 4 * each
                found[begins] = max(found[begins], word)
                for inside in range(1, length):
                    cell: Int = begins + width * inside + 1 + (inside == length - 1)
                    found[cell] = max(found[cell], word)
        for each in range(lists):
            found[row + 4 * each + 3] = totals[here + each] & 32767
            totals[here + each] -= totals[here + each] & 32767
    return found


@cython.cfunc
def _emit_lists(lattice: Lattice, found: Packed, sink: Sink) -> Int:
    lists = lattice.lexicon.lists
    # For each list, where its path's current word starts; and then where it ends.
    words: Ints = ints(2 * lists)
    for at in range(lattice.size):
        total: Int = 0
        votes: Int = 0
        for each in range(lists):
            is_first: Int = words[2 * each + 1] == at
            words[2 * each] = start = words[2 * each] + is_first * (at - words[2 * each])
            word: Int = found[4 * (lists * start + each) + 3]
            length = 31 - (word >> 10)
            words[2 * each + 1] = start + length
            label = _label(is_first, start + length == at + 1)
            votes = 4 * votes + label
            base = (_SHARED_TEMPLATES + _LIST_TEMPLATES * each) * _TEMPLATE
            place: Int = base + (label * 5 + min(length, 4)) * 32
            cell: Int = 4 * (lists * at + each)
            column = 16 + _LIST_TEMPLATES * each
            total += (
                sink.weight(at, column, base + found[cell])
                + sink.weight(at, column + 1, base + _TEMPLATE + found[cell + 1])
                + sink.weight(at, column + 2, base + 2 * _TEMPLATE + found[cell + 2])
                + sink.weight(at, column + 3, place + 3 * _TEMPLATE + (word & 31))
                + sink.weight(at, column + 4, place + 4 * _TEMPLATE + ((word >> 5) & 31))
            )
        sink.sums[at] += total + sink.weight(at, 15, 5 * _TEMPLATE + votes)
    return 0
