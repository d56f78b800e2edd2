"""The best path through the labels of characters, in integers."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.native import Int, Ints
    from spacy_uwd.stages.segmentation.constants import (
        ALONE_TRANSITION,
        HALF_LANE,
        LANE_BIAS,
        LANE_BITS,
        LANE_MASK,
        MIDDLE_TRANSITION,
        PROHIBITIVE,
        Label,
    )
    from spacy_uwd.text.constants import Cut


def best_cuts(sums: Ints, cuts: Ints, transitions: Ints) -> Ints:
    """Return 1 at each cut. `sums` has each character's packed weights, and `cuts` its `Cut`."""
    size: Int = len(sums)
    at: Int
    # For each label a bit: whether it follows MIDDLE or ALONE, and not BEGIN or END.
    choices: Ints = ints(size + 1)
    begin: Int = -PROHIBITIVE
    middle: Int = -PROHIBITIVE
    end: Int = 0
    alone: Int = -PROHIBITIVE
    for at in range(size):
        lanes: Int = sums[at] + LANE_BIAS
        stays_middle: Int = middle + transitions[MIDDLE_TRANSITION]
        stays_alone: Int = alone + transitions[ALONE_TRANSITION]
        choices[at] = (
            (alone > end) * _bit(Label.BEGIN)
            + (stays_middle > begin) * _bit(Label.MIDDLE)
            + (middle > begin) * _bit(Label.END)
            + (stays_alone > end) * _bit(Label.ALONE)
        )
        no_cut: Int = PROHIBITIVE if cuts[at] == Cut.NEVER else 0
        no_join: Int = PROHIBITIVE if cuts[at] == Cut.MUST else 0
        begin, middle, end, alone = (
            max(end, alone) + _score(lanes, Label.BEGIN) - no_cut,
            max(begin, stays_middle) + _score(lanes, Label.MIDDLE) - no_join,
            max(begin, middle) + _score(lanes, Label.END) - no_join,
            max(end, stays_alone) - no_cut,
        )
    label: Int = Label.ALONE if alone > end else Label.END
    choices[size] = 1
    for at in range(size - 1, -1, -1):
        is_first: Int = (label == Label.BEGIN) | (label == Label.ALONE)
        # Arithmetic, since a branch would be mispredicted. END and BEGIN are one below the others.
        label = is_first * Label.END + (choices[at] & _bit(label) != 0)
        choices[at] = is_first
    return choices


def _score(lanes: Int, label: Int) -> Int:
    return ((lanes >> (LANE_BITS * label)) & LANE_MASK) - HALF_LANE


def _bit(label: Int) -> Int:
    return 1 << label
