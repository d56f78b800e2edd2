"""The second pass over a shard: exact counts, neighbours and sampled sentences of the nominees.

Every table has a fixed width and merges by adding or by sorting, so order does not matter.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from spacy_uwd.core.constants import OCCURRENCE_WIDTH
from spacy_uwd.core.native import Array, array, as_ints, as_packed
from spacy_uwd.core.storage import State
from spacy_uwd.core.strings import StringSet
from spacy_uwd.stages.recurrence.constants import DOCUMENT_STATISTICS, STATISTICS_WIDTH, Statistic
from spacy_uwd.stages.recurrence.statistics import add_statistics
from spacy_uwd.text.constants import Kind
from spacy_uwd.text.normalized import Text

SAMPLES = 30
# Neighbours are counted in this many classes, which is enough to tell variety from none.
_CLASS_BITS = 4
NEIGHBOUR_CLASSES = 1 << _CLASS_BITS
_SIDES = 2
_CODE_POINTS = 0x110000
_BEYOND_CODE_POINTS = 1 << 21
# A packed sample holds, from its highest bits: a random draw, whether it is ambiguous, its offset
# and its shard. So the lowest samples are a fair choice, however the shards are ordered.
_DRAW_BITS = 22
_OFFSET_BITS = 20
_SHARD_BITS = 20
_SEED = 2003
_NO_SAMPLE = np.iinfo(np.int64).max
_SPREAD = np.uint64(0x9E3779B97F4A7C15)


class SampledMention(NamedTuple):
    """A mention of a nominee, and whether the two directions cut its clause differently."""

    shard: int
    offset: int
    ambiguous: int


def parts_of(text: str) -> list[str]:
    """The prefixes and suffixes whose counts cohesion needs, beside single characters."""
    return [part for at in range(1, len(text)) for part in (text[:at], text[at:]) if len(part) > 1]


def count_shard(strings: StringSet, candidates: int, shard: State, marks: State) -> State:
    """The first `candidates` of `strings` get every table; the rest only `occurrences`."""
    text = Text(shard["text"])
    codes, kinds = array(text.codes), array(text.kinds)
    found, statistics = (
        strings.scan(text.codes),
        np.zeros((candidates, STATISTICS_WIDTH), np.longlong),
    )
    ids, starts, ends = array(found.view(), OCCURRENCE_WIDTH).T
    free = (
        array(
            add_statistics(
                text, as_ints(marks["char_annotations"]), found, candidates, as_ints(statistics)
            )
        )
        > 0
    )
    ambiguous = np.unpackbits(np.frombuffer(marks["ambiguous"], np.uint8))
    (filled,) = statistics.ravel().astype(bool).nonzero()
    tables = {
        "occurrences": _counts(ids),
        "characters": _counts(codes[kinds <= Kind.LETTER]),
        "document_statistics": (
            np.arange(DOCUMENT_STATISTICS),
            array(marks["document_statistics"]),
        ),
        "statistics": (filled, statistics.ravel()[filled]),
    }
    ids, starts, ends = ids[free], starts[free], ends[free]
    documents = np.searchsorted(np.cumsum(shard["lengths"]), starts, "right")
    pairs = np.sort(ids << _OFFSET_BITS | documents)
    tables["documents"] = _counts(pairs[np.diff(pairs, prepend=-1) > 0] >> _OFFSET_BITS)
    classes = []
    for side, beside in enumerate((starts - 1, ends)):
        # Each edge of a clause counts as a new neighbour, since a word may always open its line.
        is_han = kinds[beside] <= Kind.COUNTING
        neighbours = np.where(is_han, codes[beside], beside + _BEYOND_CODE_POINTS)
        classes.append(
            (_SIDES * ids + side) * NEIGHBOUR_CLASSES + _scatter(neighbours, _CLASS_BITS)
        )
    tables["neighbours"] = np.unique(np.concatenate(classes), return_counts=True)
    draws = _scatter(starts * 31 + codes[starts - 1] + (len(codes) << 32) + _SEED, _DRAW_BITS)
    tables["samples"] = _lowest(ids, _pack(draws, ambiguous[starts], starts))
    return {
        name: {"at": as_packed(at), "values": (as_ints if name == "samples" else as_packed)(values)}
        for name, (at, values) in tables.items()
    }


class CorpusCounts:
    """The sum of the shards' tables."""

    def __init__(self, strings: int, candidates: int) -> None:
        self.occurrences = np.zeros(strings, np.int64)
        self.characters = np.zeros(_CODE_POINTS, np.int64)
        self.statistics = np.zeros(candidates * STATISTICS_WIDTH, np.longlong)
        self.counts = self.statistics[Statistic.FREE :: STATISTICS_WIDTH]
        self.document_statistics = np.zeros(DOCUMENT_STATISTICS, np.longlong)
        self.documents = np.zeros(candidates, np.int64)
        self.neighbours = np.zeros(candidates * _SIDES * NEIGHBOUR_CLASSES, np.int64)
        self.samples = np.full((candidates, SAMPLES), _NO_SAMPLE)

    def add(self, shard: int, tables: State) -> None:
        for name in (
            "occurrences",
            "characters",
            "statistics",
            "document_statistics",
            "documents",
            "neighbours",
        ):
            getattr(self, name)[array(tables[name]["at"])] += array(tables[name]["values"])
        ids, samples = array(tables["samples"]["at"]), array(tables["samples"]["values"])
        touched, first, row = np.unique(ids, True, True)
        new = np.full((len(touched), SAMPLES), _NO_SAMPLE)
        new[row, np.arange(len(ids)) - first[row]] = samples << _SHARD_BITS | shard
        # Once a string has all its samples, few shards bring a lower one.
        is_lower = new[:, 0] < self.samples[touched, -1]
        touched, new = touched[is_lower], new[is_lower]
        self.samples[touched] = np.sort(np.hstack([self.samples[touched], new]))[:, :SAMPLES]

    def sampled(self, candidate: int) -> list[SampledMention]:
        return [_unpack(bits) for bits in self.samples[candidate].tolist() if bits != _NO_SAMPLE]


def _counts(values: Array) -> tuple[Array, Array]:
    counts = np.bincount(values)
    (found,) = counts.nonzero()
    return found, counts[found]


def _pack(draws: Array, ambiguous: Array, offsets: Array) -> Array:
    """Samples without their shard, whose number a worker does not know."""
    return np.asarray((draws << 1 | ambiguous) << _OFFSET_BITS | offsets)


def _unpack(bits: int) -> SampledMention:
    bits, shard = divmod(bits, 1 << _SHARD_BITS)
    bits, offset = divmod(bits, 1 << _OFFSET_BITS)
    return SampledMention(shard, offset, ambiguous=bits & 1)


def _scatter(values: Array, bits: int) -> Array:
    mixed = values.astype(np.uint64) * _SPREAD
    return np.asarray((mixed ^ mixed >> np.uint64(29)) * _SPREAD >> np.uint64(64 - bits), np.int64)


def _lowest(ids: Array, samples: Array) -> tuple[Array, Array]:
    # Two plain sorts are far quicker than one by two keys.
    by_sample, size = samples.argsort(), len(ids)
    ids, ranks = np.divmod(np.sort(ids[by_sample] * size + np.arange(size)), max(size, 1))
    samples = samples[by_sample[ranks]]
    kept = np.arange(size) - np.searchsorted(ids, ids) < SAMPLES
    return ids[kept], samples[kept]
