"""The character model's features. Each is a row of the weight table.

The table has three regions: small templates, rows for each character, and rows for each pair
of characters. A stored model has its own layout, which layout.py converts to this one.
"""

from __future__ import annotations

import cython

from spacy_uwd.core.native import as_ints

if not cython.compiled:
    from spacy_uwd.core.buffers import ints, packed
    from spacy_uwd.core.containers import IntMap
    from spacy_uwd.core.native import Flag, Int, Ints, Packed, prefetch
    from spacy_uwd.lexicon.constants import (
        AFFINITY_PAIRS,
        BAND_BITS,
        EACH_LIST,
        HINT_BITS,
        LIST_ENTRY_BITS,
        LIST_ENTRY_MASK,
        MARK_BITS,
        MARK_MASK,
        MAX_BAND,
        MAX_HINT,
        MAX_LISTS,
        SUFFIX_SHIFT,
    )
    from spacy_uwd.lexicon.store import Lexicon
    from spacy_uwd.stages.segmentation.constants import (
        BAND_CEILING,
        CHARACTER_REGION,
        CHARACTER_TYPES,
        EDGE_WIDTH,
        HORIZON,
        LABELS,
        LIST_TEMPLATES,
        LOOKAHEAD,
        MATCH_WIDTH,
        MAX_MATCH_LENGTH,
        MAX_NEIGHBOUR_LENGTH,
        MAX_NUMERALS_LENGTH,
        NODE_BITS,
        PAIRS_IN_WINDOW,
        PROHIBITIVE,
        REACH,
        ROWS_PER_CHARACTER,
        SHARED_TEMPLATES,
        STEP_COST_SHIFT,
        STEP_WORD_MASK,
        TEMPLATE_ROWS,
        UNLISTED_CHARACTER_COST,
        WINDOW,
        WORD_LENGTH_CAP,
        EdgeField,
        FeatureColumn,
        Label,
        ListMatch,
        ListTemplate,
        PathPosition,
        Template,
    )
    from spacy_uwd.stages.segmentation.lattice import Lattice
    from spacy_uwd.text.constants import CharacterType

_NO_WEIGHTS: Ints = as_ints([])


def row_width(lexicon: Lexicon) -> Int:
    """Return how many features a character has."""
    return FeatureColumn.TEMPLATES + SHARED_TEMPLATES + LIST_TEMPLATES * lexicon.lists


def table_size(lexicon: Lexicon, pairs: Int) -> Int:
    return _character_row(lexicon.characters, 0) + PAIRS_IN_WINDOW * (pairs + 1)


class Sink:
    """Collects the sum of each character's weights. For training, it also records their rows."""

    def __init__(self, lattice: Lattice, recording: Flag) -> None:
        self.weights = _NO_WEIGHTS
        self.width = row_width(lattice.lexicon) if recording else 0
        self.sums = ints(lattice.size)
        if recording:
            self.rows = packed(lattice.size * self.width)

    def weight(self, at: Int, column: Int, row: Int) -> Int:
        if self.width:
            self.rows[at * self.width + column] = row
        return self.weights[row]

    def shared(self, at: Int, template: Int, value: Int) -> Int:
        """Return the weight of a `Template` with this value."""
        return self.weight(at, FeatureColumn.TEMPLATES + template, TEMPLATE_ROWS * template + value)

    def listed(self, at: Int, word_list: Int, template: Int, value: Int) -> Int:
        """Return the weight of a list's `ListTemplate` with this value."""
        number = LIST_TEMPLATES * word_list + template
        return self.shared(at, SHARED_TEMPLATES + number, value)


def symbols(lattice: Lattice) -> Ints:
    """Return each character's trie node, padded. All digits share a node, as do all letters."""
    lexicon: Lexicon = lattice.lexicon
    found: Ints = ints(lattice.size + 2 * REACH)
    for at in range(REACH):
        found[at] = found[lattice.size + REACH + at] = lexicon.child(0, ord(" "))
    for at in range(lattice.size):
        char_type = lattice.char_types[at]
        code = lattice.codes[at]
        code = (
            ord("0")
            if char_type == CharacterType.DIGIT
            else ord("a")
            if char_type == CharacterType.LETTER
            else code
        )
        found[at + REACH] = lexicon.child(0, ord(" ") if char_type == CharacterType.SPACE else code)
    return found


def pair_keys(lattice: Lattice) -> Ints:
    """Return the key of the two characters around each boundary, and at both ends of the text."""
    nodes: Ints = symbols(lattice)
    keys: Ints = ints(lattice.size + 1)
    for at in range(lattice.size + 1):
        keys[at] = _pair_key(nodes[at + REACH - 1], nodes[at + REACH])
    return keys


def emit_features(lattice: Lattice, bigrams: IntMap, weights: Ints, sink: Sink) -> Int:
    """Send every character's features to `sink`. `weights` must have `table_size` rows."""
    sink.weights = weights
    nodes: Ints = symbols(lattice)
    _emit_window(lattice, nodes, bigrams, sink)
    _emit_dictionary_path(lattice, nodes, sink)
    return _emit_lists(lattice, _longest_matches(lattice), _list_paths(lattice), sink)


@cython.cfunc
def _emit_window(lattice: Lattice, nodes: Ints, bigrams: IntMap, sink: Sink) -> Int:
    size = lattice.size
    lexicon: Lexicon = lattice.lexicon
    pair_region = _character_row(lexicon.characters, 0)
    pair_rows: Ints = ints(len(nodes) - 1)
    for at in range(min(LOOKAHEAD, len(pair_rows))):
        bigrams.prefetch(_pair_key(nodes[at], nodes[at + 1]))
    for at in range(len(pair_rows)):
        if at + LOOKAHEAD < len(pair_rows):
            bigrams.prefetch(_pair_key(nodes[at + LOOKAHEAD], nodes[at + LOOKAHEAD + 1]))
        pair = bigrams.get(_pair_key(nodes[at], nodes[at + 1]), 0)
        pair_rows[at] = pair_region + PAIRS_IN_WINDOW * pair
        if cython.compiled:
            prefetch(cython.address(sink.weights[pair_rows[at]]))
            prefetch(cython.address(sink.weights[_character_row(nodes[at], 0)]))
            prefetch(cython.address(sink.weights[_character_row(nodes[at], WINDOW + Label.ALONE)]))
    # Bit fields over the window: marks, and which characters repeat at distance one and two.
    marks: Int = 0
    adjacent_repeats: Int = 0
    skip_repeats: Int = 0
    for last in range(size + WINDOW - 1):
        node = nodes[last]
        marks = _shifted_in(marks, lexicon.marks[node] & MARK_MASK, MARK_BITS, WINDOW)
        adjacent_repeats = _shifted_in(
            adjacent_repeats, last > 0 and node == nodes[last - 1], 1, PAIRS_IN_WINDOW
        )
        skip_repeats = _shifted_in(
            skip_repeats, last > 1 and node == nodes[last - 2], 1, WINDOW - 2
        )
        at = last - (WINDOW - 1)
        if at < 0:
            continue
        total: Int = 0
        for place in range(WINDOW):
            row = _character_row(nodes[at + place], place)
            total += sink.weight(at, FeatureColumn.CHARACTERS + place, row)
        for place in range(PAIRS_IN_WINDOW):
            total += sink.weight(at, FeatureColumn.PAIRS + place, pair_rows[at + place] + place)
        repeats = (adjacent_repeats << WINDOW - 2) + skip_repeats
        before = lattice.char_types[at - 1] if at else CharacterType.SPACE
        after = lattice.char_types[at + 1] if at + 1 < size else CharacterType.SPACE
        char_types: Int = (
            before * CHARACTER_TYPES + lattice.char_types[at]
        ) * CHARACTER_TYPES + after
        total += sink.shared(at, Template.TYPE_TRIGRAM, char_types)
        total += sink.shared(at, Template.REPEAT_PATTERN, repeats)
        sink.sums[at] = total + sink.shared(at, Template.MARK_PATTERN, marks)
    return 0


@cython.cfunc
@cython.inline
def _shifted_in(fields: Int, field: Int, bits: Int, count: Int) -> Int:
    """Append a field, and keep only the last `count` fields."""
    one: Int = 1
    return ((fields << bits) + field) & ((one << bits * count) - 1)


@cython.cfunc
def _emit_dictionary_path(lattice: Lattice, nodes: Ints, sink: Sink) -> Int:
    """Emit each character's position on the dictionary's best path, which reveals suffixes."""
    size = lattice.size
    lattice.find_cheapest(0, size, None)
    before: Int = 0
    numerals: Int = 0
    start: Int = 0
    while start < size:
        end = lattice.steps[start]
        is_han: Flag = end < size and lattice.char_types[end] <= CharacterType.COUNTING
        after: Int = min(lattice.steps[end] - end, MAX_NEIGHBOUR_LENGTH) if is_han else 0
        for at in range(start, end):
            char_type = lattice.char_types[at]
            label = _label(at == start, at == end - 1)
            place: Int = label
            if char_type == CharacterType.COUNTING and numerals:
                place = PathPosition.AFTER_NUMERALS + min(numerals, MAX_NUMERALS_LENGTH) - 1
            elif label == Label.ALONE:
                place = PathPosition.BETWEEN_WORDS + 2 * min(before, 2) + (after > 1)
            numerals = (
                numerals + 1 if char_type in (CharacterType.DIGIT, CharacterType.NUMERAL) else 0
            )
            node = nodes[at + REACH]
            lengths = _label_and_length(label, end - start) * (MAX_NEIGHBOUR_LENGTH + 1) + before
            lengths = lengths * (MAX_NEIGHBOUR_LENGTH + 1) + after
            affinities: Int = (lattice.lexicon.marks[node] >> SUFFIX_SHIFT) & (AFFINITY_PAIRS - 1)
            affinities += place * AFFINITY_PAIRS
            sink.sums[at] += (
                sink.weight(
                    at, FeatureColumn.CHARACTER_IN_PLACE, _character_row(node, WINDOW + place)
                )
                + sink.shared(at, Template.LABEL_AND_LENGTHS, lengths)
                + sink.shared(at, Template.PLACE_AND_AFFINITIES, affinities)
            )
        is_han = lattice.char_types[end - 1] <= CharacterType.COUNTING
        before = min(end - start, MAX_NEIGHBOUR_LENGTH) if is_han else 0
        start = end
    return 0


@cython.cfunc
def _longest_matches(lattice: Lattice) -> Ints:
    """Return the `ListMatch` fields of each character. A lane packs a word's length and band."""
    found: Ints = ints(MATCH_WIDTH * lattice.size)
    for at in range(lattice.size):
        for edge in range(lattice.offsets[at], lattice.offsets[at + 1]):
            # A call into another module would not be inlined.
            end = lattice.edges[EDGE_WIDTH * edge + EdgeField.STOP]
            if end == at + 1:
                continue
            bands = lattice.edges[EDGE_WIDTH * edge + EdgeField.LIST_ENTRIES] & EACH_LIST * MAX_BAND
            is_listed = (bands + EACH_LIST * MAX_BAND) >> BAND_BITS & EACH_LIST
            words: Int = is_listed * (min(end - at, MAX_MATCH_LENGTH) << BAND_BITS) + bands
            cell: Int = MATCH_WIDTH * at + ListMatch.BEGINNING
            found[cell] = _max_by_lane(found[cell], words)
            cell = MATCH_WIDTH * (end - 1) + ListMatch.ENDING
            found[cell] = _max_by_lane(found[cell], words)
            for inside in range(at + 1, end - 1):
                cell = MATCH_WIDTH * inside + ListMatch.COVERING
                found[cell] = _max_by_lane(found[cell], words)
    return found


def _max_by_lane(first: Int, second: Int) -> Int:
    """The top bit of each lane must be free. It survives the subtraction where `first` wins."""
    first_wins = (
        first + (EACH_LIST << LIST_ENTRY_BITS - 1) - second
    ) >> LIST_ENTRY_BITS - 1 & EACH_LIST
    return second ^ (first ^ second) & first_wins * LIST_ENTRY_MASK


@cython.cfunc
def _list_paths(lattice: Lattice) -> Packed:
    """Return, for each character and word list, the first word on the list's best path from it."""
    lists = lattice.lexicon.lists
    paths: Packed = packed(lists * lattice.size)
    # For each list, the cost of the best path from each of the next positions.
    costs: Ints = ints(HORIZON * MAX_LISTS)
    for at in range(lattice.size - 1, -1, -1):
        first_edge, stop_edge = lattice.offsets[at], lattice.offsets[at + 1]
        for each in range(lists):
            best: Int = costs[_ring(at + 1) + each] + _step(UNLISTED_CHARACTER_COST, 1, 0)
            for edge in range(first_edge, stop_edge):
                end = lattice.edges[EDGE_WIDTH * edge + EdgeField.STOP]
                list_entry = _list_entry(
                    lattice.edges[EDGE_WIDTH * edge + EdgeField.LIST_ENTRIES], each
                )
                band = _band(list_entry)
                step: Int = _step(max(BAND_CEILING - band, 1), end - at, list_entry)
                step += costs[_ring(end) + each] + (band == 0) * PROHIBITIVE
                best = min(best, step)
            paths[lists * at + each] = best & STEP_WORD_MASK
            costs[_ring(at) + each] = best & ~STEP_WORD_MASK
    return paths


@cython.cfunc
def _emit_lists(lattice: Lattice, found: Ints, paths: Packed, sink: Sink) -> Int:
    lists = lattice.lexicon.lists
    votes: Ints = ints(lattice.size)
    for each in range(lists):
        # The start and end of the current word on this list's path.
        start: Int = 0
        end: Int = 0
        for at in range(lattice.size):
            is_first: Int = end == at
            # Arithmetic, since a branch here would be mispredicted.
            start += is_first * (at - start)
            word: Int = paths[lists * start + each]
            length = _step_length(word)
            end = start + length
            label = _label(is_first, end == at + 1)
            votes[at] = LABELS * votes[at] + label
            shape = _label_and_length(label, length)
            beginning = _list_entry(found[MATCH_WIDTH * at + ListMatch.BEGINNING], each)
            covering = _list_entry(found[MATCH_WIDTH * at + ListMatch.COVERING], each)
            ending = _list_entry(found[MATCH_WIDTH * at + ListMatch.ENDING], each)
            sink.sums[at] += (
                sink.listed(at, each, ListTemplate.LONGEST_BEGINNING, beginning)
                + sink.listed(at, each, ListTemplate.LONGEST_COVERING, covering)
                + sink.listed(at, each, ListTemplate.LONGEST_ENDING, ending)
                + sink.listed(at, each, ListTemplate.PATH_BAND, (shape << BAND_BITS) + _band(word))
                + sink.listed(at, each, ListTemplate.PATH_HINT, (shape << HINT_BITS) + _hint(word))
            )
    for at in range(lattice.size):
        sink.sums[at] += sink.shared(at, Template.LABEL_BY_LIST, votes[at])
    return 0


def _character_row(node: Int, place: Int) -> Int:
    return CHARACTER_REGION + ROWS_PER_CHARACTER * node + place


def _pair_key(first: Int, second: Int) -> Int:
    return (first << NODE_BITS) + second


def _label(is_first: Int, is_last: Int) -> Int:
    """Return the `Label`, without a branch."""
    return Label.END * is_last + (is_first == is_last)


def _label_and_length(label: Int, length: Int) -> Int:
    return label * (WORD_LENGTH_CAP + 1) + min(length, WORD_LENGTH_CAP)


def _list_entry(list_entries: Int, word_list: Int) -> Int:
    return (list_entries >> (LIST_ENTRY_BITS * word_list)) & LIST_ENTRY_MASK


def _band(list_entry: Int) -> Int:
    return list_entry & MAX_BAND


def _hint(list_entry: Int) -> Int:
    return (list_entry >> BAND_BITS) & MAX_HINT


def _step(cost: Int, length: Int, list_entry: Int) -> Int:
    return (cost << STEP_COST_SHIFT) + ((HORIZON - 1 - length) << LIST_ENTRY_BITS) + list_entry


def _step_length(step: Int) -> Int:
    """Return the word's length. The step's cost must have been removed."""
    return HORIZON - 1 - (step >> LIST_ENTRY_BITS)


def _ring(at: Int) -> Int:
    """Return a position's index in the ring buffer of steps. No word is as long as HORIZON."""
    return MAX_LISTS * (at & (HORIZON - 1))
