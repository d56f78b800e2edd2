"""The second pass over a shard: exact counts, neighbours and sampled sentences of the candidates.

Every table has a fixed width and merges by adding or by sorting, so order does not matter.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from spacy_uwd.core.constants import OCCURRENCE_WIDTH
from spacy_uwd.core.native import Array, array, as_ints, as_packed
from spacy_uwd.core.storage import State
from spacy_uwd.core.strings import StringSet
from spacy_uwd.stages.recurrence.constants import (
    DOCUMENT_STATISTICS,
    NEIGHBOUR_BUCKETS,
    SIDES,
    STARTS_WORD,
    STATISTICS_WIDTH,
    Statistic,
)
from spacy_uwd.stages.recurrence.neighbours import hash_to_bits, neighbour_cells
from spacy_uwd.stages.recurrence.statistics import add_statistics
from spacy_uwd.text.constants import CharacterType
from spacy_uwd.text.normalized import Text

SAMPLES = 30
_CODE_POINTS = 0x110000
# A packed sample holds, from its highest bits: a random draw, whether it is ambiguous, its offset
# and its shard. So the lowest samples are a fair choice, however the shards are ordered.
_DRAW_BITS = 22
_OFFSET_BITS = 20
_SHARD_BITS = 20
_SEED = 2003
_NO_SAMPLE = np.iinfo(np.int64).max


class SampledMention(NamedTuple):
    shard: int
    offset: int


def parts_of(text: str) -> list[str]:
    """Return the prefixes and suffixes that cohesion needs counts of, except single characters."""
    return [part for at in range(1, len(text)) for part in (text[:at], text[at:]) if len(part) > 1]


def count_shard(strings: StringSet, candidates: int, shard: State, first_pass: State) -> State:
    """Count the strings in a shard. The first `candidates` get all tables, not just a count."""
    text = Text(shard["text"])
    codes, char_types = array(text.codes), array(text.char_types)
    found = strings.scan(text.codes)
    statistics = np.zeros((candidates, STATISTICS_WIDTH), np.longlong)
    ids, starts, ends = array(found.view(), OCCURRENCE_WIDTH).T
    annotations = as_ints(first_pass["char_annotations"])
    free = array(add_statistics(text, annotations, found, candidates, as_ints(statistics))) > 0
    ambiguous = np.unpackbits(np.frombuffer(first_pass["ambiguous"], np.uint8))
    (filled,) = statistics.ravel().astype(bool).nonzero()
    opens = array(annotations) & STARTS_WORD != 0
    words_so_far = opens.cumsum()
    is_word = opens[starts] & opens[ends] & (words_so_far[ends] == words_so_far[starts] + 1)
    tables = {
        "occurrences": _counts(ids),
        "as_word": _counts(ids[is_word]),
        "characters": _counts(codes[char_types <= CharacterType.LETTER]),
        "characters_alone": _counts(codes[opens[:-1] & opens[1:]]),
        "document_statistics": (
            np.arange(DOCUMENT_STATISTICS),
            array(first_pass["document_statistics"]),
        ),
        "statistics": (filled, statistics.ravel()[filled]),
    }
    ids, starts, ends = ids[free], starts[free], ends[free]
    is_numeral = (char_types == CharacterType.NUMERAL) | (char_types == CharacterType.DIGIT)
    tables["after_numeral"] = _counts(ids[is_numeral[starts - 1] & (starts > 0)])
    documents = np.searchsorted(np.cumsum(shard["lengths"]), starts, "right")
    pairs = np.sort(ids << _OFFSET_BITS | documents)
    tables["documents"] = _counts(pairs[np.diff(pairs, prepend=-1) > 0] >> _OFFSET_BITS)
    cells = neighbour_cells(codes, char_types, ids, starts, ends)
    tables["neighbours"] = np.unique(cells, return_counts=True)
    draws = hash_to_bits(starts * 31 + codes[starts - 1] + (len(codes) << 32) + _SEED, _DRAW_BITS)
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
        # How often the pipeline cut out each string and each character as one word.
        self.as_word = np.zeros(strings, np.int64)
        self.characters_alone = np.zeros(_CODE_POINTS, np.int64)
        self.after_numeral = np.zeros(candidates, np.int64)
        self.statistics = np.zeros(candidates * STATISTICS_WIDTH, np.longlong)
        self.counts = self.statistics[Statistic.FREE :: STATISTICS_WIDTH]
        self.document_statistics = np.zeros(DOCUMENT_STATISTICS, np.longlong)
        self.documents = np.zeros(candidates, np.int64)
        self.neighbours = np.zeros(candidates * SIDES * NEIGHBOUR_BUCKETS, np.longlong)
        self.samples = np.full((candidates, SAMPLES), _NO_SAMPLE)

    def add(self, shard: int, tables: State) -> None:
        for name in tables.keys() - {"samples"}:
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

    def ambiguous(self, candidate: int) -> list[int]:
        """Return 1 for each sampled mention where forward and backward matching disagree."""
        samples = self.samples[candidate].tolist()
        return [bits >> _SHARD_BITS + _OFFSET_BITS & 1 for bits in samples if bits != _NO_SAMPLE]


def _counts(values: Array) -> tuple[Array, Array]:
    counts = np.bincount(values)
    (found,) = counts.nonzero()
    return found, counts[found]


def _pack(draws: Array, ambiguous: Array, offsets: Array) -> Array:
    """Pack samples without their shard's number, which a worker does not know."""
    return np.asarray((draws << 1 | ambiguous) << _OFFSET_BITS | offsets)


def _unpack(bits: int) -> SampledMention:
    bits, shard = divmod(bits, 1 << _SHARD_BITS)
    return SampledMention(shard, bits % (1 << _OFFSET_BITS))


def _lowest(ids: Array, samples: Array) -> tuple[Array, Array]:
    # Two plain sorts are far quicker than one by two keys.
    by_sample, size = samples.argsort(), len(ids)
    ids, ranks = np.divmod(np.sort(ids[by_sample] * size + np.arange(size)), max(size, 1))
    samples = samples[by_sample[ranks]]
    kept = np.arange(size) - np.searchsorted(ids, ids) < SAMPLES
    return ids[kept], samples[kept]
