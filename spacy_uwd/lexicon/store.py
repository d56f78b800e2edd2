"""The lexicon, and the word lists that serve as evidence, in one trie over folded characters.

Nodes are numbered breadth first, so a node's children are adjacent and sorted. A string's node
is its entry, and 0 is no entry. A word is known if its entry has a cost.
"""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.native import Array, array, as_packed
from spacy_uwd.core.storage import State, require, require_offsets, require_table
from spacy_uwd.lexicon import constants
from spacy_uwd.lexicon.tagsets import TagSet

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.constants import HASH_BITS
    from spacy_uwd.core.native import Flag, Int, Ints, Packed, mix, prefetch
    from spacy_uwd.lexicon.constants import (
        BAND_BITS,
        CHECK_MASK,
        CHECK_SHIFT,
        COST_SHIFT,
        ENTRY_SHIFT,
        GOES_ON,
        HAS_DISPLACED,
        LENGTH_CLASSES,
        LIST_ENTRIES_LIMIT,
        LIST_ENTRY_BITS,
        MARK_MASK,
        MAX_BAND,
        MAX_COST,
        MAX_HINT,
        MAX_LISTS,
        MAX_NODES,
        SLOT_WIDTH,
        SlotField,
    )

CORPUS_LIST = constants.CORPUS_LIST
COST_UNIT = constants.COST_UNIT
MAX_WORD_LENGTH = constants.MAX_WORD_LENGTH
_CODE_POINTS = 0x110000
_BASIC_PLANE = 0x10000
_LOOKAHEAD = 16


def band_of(list_entries: Int, word_list: Int) -> Int:
    """Return the bit length of the word's count in a list, or 0 if the list lacks it."""
    return (list_entries >> (LIST_ENTRY_BITS * word_list)) & MAX_BAND


def hint_of(list_entries: Int, word_list: Int) -> Int:
    """Return the rank of the word's tag among the list's tags, or 0 for no tag or a rare one."""
    return (list_entries >> (LIST_ENTRY_BITS * word_list + BAND_BITS)) & MAX_HINT


def entry_in(summary: Int) -> Int:
    return (summary >> ENTRY_SHIFT) & (MAX_NODES - 1)


def cost_in(summary: Int) -> Int:
    return (summary >> COST_SHIFT) & MAX_COST


def _summary(key: Int, entry: Int, cost: Int, goes_on: Flag) -> Int:
    check = (key & CHECK_MASK) << CHECK_SHIFT
    return check + (entry << ENTRY_SHIFT) + (cost << COST_SHIFT) + (GOES_ON if goes_on else 0)


class Lexicon:
    def __init__(self, state: State) -> None:
        self.state = state
        self.tagset = TagSet(**state["tagset"])
        self.roles = self.tagset.roles
        self.lists = len(state["lists"])
        self.labels = state["labels"]
        self.children: Packed = state["children"]
        self.list_entries = state["facts"]
        self.costs: Packed = state["costs"]
        self.marks: Packed = state["marks"]
        self.tag_offsets = state["tag_offsets"]
        self.tag_ids = state["tag_ids"]
        self.tag_counts = state["tag_counts"]
        self.tag_pairs: Ints = state["tag_pairs"]
        _check(state, len(self.roles))
        self.characters: Int = self.children[1]
        self.size = int(np.count_nonzero(state["costs"]))
        first = array(state["labels"])[: self.characters]
        (basic,) = (first < _BASIC_PLANE).nonzero()
        roots = np.zeros(_BASIC_PLANE, np.int32)
        roots[first[basic]] = basic
        self.roots = as_packed(roots)
        self.basic_marks = _basic_marks(state, roots)
        self._index()

    def child(self, node: Int, code: Int) -> Int:
        if node == 0 and code < _BASIC_PLANE:
            return self.roots[code]
        low: Int = self.children[node]
        count: Int = self.children[node + 1] - low
        if count == 0:
            return 0
        while count > 1:
            half = count >> 1
            low += half if self.labels[low + half] <= code else 0
            count -= half
        return low if self.labels[low] == code else 0

    def _index(self) -> Int:
        """Hash every node, so that a look-up takes one memory access, not one per character."""
        nodes = len(self.labels)
        slot_bits = (3 * nodes // 2).bit_length()
        self.shift = HASH_BITS - slot_bits
        self.slots = ints(SLOT_WIDTH * 2**slot_bits)
        self.mask = len(self.slots) - 1
        keys: Ints = ints(nodes)
        for node in range(nodes):
            for child in range(self.children[node], self.children[node + 1]):
                keys[child] = mix(keys[node], self.labels[child])
        for node in range(1, nodes):
            self.prefetch(keys[min(node + _LOOKAHEAD, nodes - 1)])
            at = self._home(keys[node])
            if self.slots[at + SlotField.SUMMARY]:
                self.slots[at + SlotField.SUMMARY] |= HAS_DISPLACED
            while self.slots[at + SlotField.SUMMARY] or at == 0:
                at = (at + SLOT_WIDTH) & self.mask
            goes_on: Flag = self.children[node + 1] > self.children[node]
            summary = _summary(keys[node], node, self.costs[node], goes_on)
            self.slots[at + SlotField.SUMMARY] = summary
            self.slots[at + SlotField.LIST_ENTRIES] = self.list_entries[node]
        return 0

    def _home(self, key: Int) -> Int:
        return SLOT_WIDTH * (key >> self.shift)

    def prefetch(self, key: Int) -> Int:
        """Start loading a hash's slot into the cache."""
        if cython.compiled:
            prefetch(cython.address(self.slots[self._home(key)]))
        return 0

    def slot(self, key: Int) -> Int:
        """Return the slot of the string with this hash, or 0, which is always empty."""
        return self._slot(key)

    def _slot(self, key: Int) -> Int:
        at = self._home(key)
        summary = self.slots[at + SlotField.SUMMARY]
        is_found: Int = (summary >> CHECK_SHIFT == key & CHECK_MASK) & (summary != 0)
        # Arithmetic leaves one branch, which is seldom taken.
        if (summary & HAS_DISPLACED) * (1 - is_found) or at == 0:
            return self._displaced_slot(key)
        return at * is_found

    def _displaced_slot(self, key: Int) -> Int:
        at = self._home(key)
        while self.slots[at + SlotField.SUMMARY] or at == 0:
            if self.slots[at + SlotField.SUMMARY] >> CHECK_SHIFT == key & CHECK_MASK:
                return at
            at = (at + SLOT_WIDTH) & self.mask
        return 0

    def find_slots(self, keys: Ints) -> Ints:
        """Return the slot of each hash. In a batch, the memory accesses overlap."""
        size = len(keys)
        slots: Ints = ints(size)
        for item in range(min(_LOOKAHEAD, size)):
            self.prefetch(keys[item])
        for item in range(size):
            self.prefetch(keys[min(item + _LOOKAHEAD, size - 1)])
            slots[item] = self._slot(keys[item])
        return slots

    def list_entries_at(self, slot: Int) -> Int:
        """Return the word lists' entries for a slot's string. See `band_of` and `hint_of`."""
        return self.slots[slot + SlotField.LIST_ENTRIES]

    def entry_at(self, slot: Int) -> Int:
        return entry_in(self.slots[slot + SlotField.SUMMARY])

    def cost_at(self, slot: Int) -> Int:
        """Return the cost of the slot's string, or 0 if it is not a known word."""
        return cost_in(self.slots[slot + SlotField.SUMMARY])

    def entry(self, folded: str) -> Int:
        node: Int = 0
        for character in folded:
            node = self.child(node, ord(character))
            if node == 0:
                break
        return node

    def marks_of(self, code: Int) -> Int:
        """Return a character's `Mark` bits."""
        if code < _BASIC_PLANE:
            return self.basic_marks[code]
        return self.marks[self.child(0, code)] & MARK_MASK

    def roles_of(self, entry: Int) -> Int:
        roles: Int = 0
        for item in range(self.tag_offsets[entry], self.tag_offsets[entry + 1]):
            roles |= self.roles[self.tag_ids[item]]
        return roles


def _basic_marks(state: State, roots: Array) -> memoryview:
    marks: Array = array(state["marks"])[roots] & constants.MARK_MASK
    return marks.astype(np.uint8).data


def _check(state: State, tags: int) -> None:
    nodes, items = len(state["labels"]), len(state["tag_ids"])
    require(1 < nodes < MAX_NODES and 0 < len(state["lists"]) <= MAX_LISTS, "no words")
    require_table(state["labels"], nodes, 0, _CODE_POINTS - 1)
    require_offsets(state["children"], nodes, nodes)
    require(state["children"][0] == 1 < state["children"][1], "no characters")
    require_table(state["facts"], nodes, 0, LIST_ENTRIES_LIMIT)
    require_table(state["costs"], nodes, 0, MAX_COST)
    require_table(state["marks"], state["children"][1], 0, 1 << 30)
    require_offsets(state["tag_offsets"], nodes, items)
    require_table(state["tag_ids"], items, 0, tags - 1)
    require_table(state["tag_counts"], items, 1, 1 << 30)
    require_table(state["tag_pairs"], tags * tags, 0, 1 << 40)
    require(np.diff(state["tag_offsets"]).max() <= tags, "a word has too many tags")
    after = state["after_length"]
    require_table(after["keys"], len(after["values"]), 0, LENGTH_CLASSES * nodes)
    require_table(after["values"], len(after["keys"]), 1, 1 << 40)
