"""For each feature, the weights of the few tags that it speaks for or against."""

from __future__ import annotations

import cython

from spacy_uwd.core.storage import State, require_table

if not cython.compiled:
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Int, Ints


class TagWeights:
    """A cell is a tag, its weight, and where the feature's next cell is. Cell 0 ends a list."""

    def __init__(self, capacity: Int = 0) -> None:
        self.heads = IntMap(capacity)
        self.cells = IntList(3 * capacity + 3)
        self.cells.size = 3

    def cell(self, key: Int, tag: Int) -> Int:
        """Where the weight of a feature and tag is in `cells.items`; made if need be."""
        head = at = self.heads.get(key, 0)
        while at and self.cells.items[at] != tag:
            at = self.cells.items[at + 2]
        if not at:
            at = self.heads.put(key, self.cells.append(tag))
            self.cells.append(0)
            self.cells.append(head)
        return at + 1

    def add_to(self, keys: IntList, scores: Ints) -> Int:
        cells: IntList = self.cells
        for item in range(keys.size):
            at = self.heads.get(keys.items[item], 0)
            while at:
                scores[cells.items[at]] += cells.items[at + 1]
                at = cells.items[at + 2]
        return 0


def restore_weights(state: State, tag_count: Int) -> TagWeights:
    """`slots` holds key * 256 + tag for each of `weights`."""
    slots: Ints = state["slots"]
    values: Ints = state["weights"]
    require_table(state["slots"], len(values), 0, 1 << 40)
    require_table(state["weights"], len(values), -(1 << 20), 1 << 20)
    weights = TagWeights(len(values))
    for item in range(len(values)):
        if slots[item] & 255 >= tag_count:
            raise ValueError("a weight has no tag")
        at = weights.cell(slots[item] >> 8, slots[item] & 255)
        weights.cells.items[at] = values[item]
    return weights
