"""The lexicon, and the word lists that serve as evidence, in one trie over folded characters.

Nodes are numbered breadth first, so a node's children are adjacent and sorted. A string's node
is its entry, and 0 is no entry. A word is known if its entry has a cost.
"""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.native import array, as_packed
from spacy_uwd.core.storage import State, require, require_offsets, require_table
from spacy_uwd.lexicon.tagsets import TagSet

if not cython.compiled:
    from spacy_uwd.core.native import Int, Ints

# An entry's facts hold, for each list, five bits of frequency band and five of the list's tag.
MAX_LISTS = 6
BITS_PER_LIST = 10
CORPUS_LIST = 0
# A cost is this many times a negative natural logarithm.
COST_UNIT = 16
MAX_WORD_LENGTH = 16
SURNAME, TRANSLITERATING = 1, 2
_BASIC_PLANE = cython.declare(cython.longlong, 0x10000)


def band_of(facts: Int, word_list: Int) -> Int:
    """0 if the list lacks the word; otherwise the bit length of its count."""
    return (facts >> (10 * word_list)) & 31


def hint_of(facts: Int, word_list: Int) -> Int:
    return (facts >> (10 * word_list + 5)) & 31


class Lexicon:
    def __init__(self, state: State) -> None:
        self.state = state
        self.tagset = TagSet(**state["tagset"])
        self.roles = self.tagset.roles
        self.lists = len(state["lists"])
        self.labels = state["labels"]
        self.children = state["children"]
        self.facts = state["facts"]
        self.costs = state["costs"]
        self.marks = state["marks"]
        self.tag_offsets = state["tag_offsets"]
        self.tag_ids = state["tag_ids"]
        self.tag_counts = state["tag_counts"]
        self.tag_pairs = state["tag_pairs"]
        _check(state, len(self.roles))
        self.characters = self.children[1]
        self.size = int(np.count_nonzero(state["costs"]))
        first = array(state["labels"])[: self.characters]
        roots = np.zeros(0x110000, np.int32)
        roots[first] = np.arange(len(first))
        self.roots = as_packed(roots[:_BASIC_PLANE].copy())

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

    def find(self, codes: Ints, start: Int, end: Int) -> Int:
        node: Int = 0
        for at in range(start, end):
            node = self.child(node, codes[at])
            if node == 0:
                break
        return node

    def entry(self, folded: str) -> Int:
        node: Int = 0
        for character in folded:
            node = self.child(node, ord(character))
            if node == 0:
                break
        return node

    def marks_of(self, code: Int) -> Int:
        """Whether a character is a SURNAME, TRANSLITERATING, or both."""
        return self.marks[self.child(0, code)] & 3

    def top_tag(self, entry: Int) -> Int:
        """The word's commonest tag in the corpus, or 0."""
        first = self.tag_offsets[entry]
        return self.tag_ids[first] if first < self.tag_offsets[entry + 1] else 0

    def roles_of(self, entry: Int) -> Int:
        roles: Int = 0
        for item in range(self.tag_offsets[entry], self.tag_offsets[entry + 1]):
            roles |= self.roles[self.tag_ids[item]]
        return roles


def _check(state: State, tags: int) -> None:
    nodes, items = len(state["labels"]), len(state["tag_ids"])
    require(nodes and 0 < len(state["lists"]) <= MAX_LISTS, "no words")
    require_table(state["labels"], nodes, 0, 0x10FFFF)
    require_offsets(state["children"], nodes, nodes)
    require_table(state["facts"], nodes, 0, 1 << 60)
    require_table(state["costs"], nodes, 0, 1 << 12)
    require_table(state["marks"], state["children"][1], 0, 1 << 30)
    require_offsets(state["tag_offsets"], nodes, items)
    require_table(state["tag_ids"], items, 0, tags - 1)
    require_table(state["tag_counts"], items, 1, 1 << 30)
    require_table(state["tag_pairs"], tags * tags, 0, 1 << 40)
    require(np.diff(state["tag_offsets"]).max() <= tags, "a word has too many tags")
    after = state["after_length"]
    require_table(after["keys"], len(after["values"]), 0, 4 * nodes)
    require_table(after["values"], len(after["keys"]), 1, 1 << 40)
