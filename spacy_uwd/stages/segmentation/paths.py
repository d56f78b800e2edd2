"""The path scorers of Lin, Chiang and Su (1993). Each sets `bounds` to 1 where words start."""

from __future__ import annotations

from collections.abc import Iterator

import cython
import numpy as np

from spacy_uwd.core.containers import int_map
from spacy_uwd.core.native import array

if not cython.compiled:
    from math import exp, log

    from spacy_uwd.core.containers import IntMap
    from spacy_uwd.core.native import Int, Ints
    from spacy_uwd.lexicon.constants import COST_UNIT, LENGTH_CLASSES, STRAY_COST, Reserved
    from spacy_uwd.lexicon.store import Lexicon
    from spacy_uwd.stages.segmentation.lattice import Lattice
    from spacy_uwd.text.constants import Cut

# A path is its cost, its last word's end and entry, and the path before that word.
_Path = tuple[float, int, int, object]
_BEST_PATHS = 10
_AFTER_LENGTH_SHARE, _BACKOFF_SHARE = 0.7, 0.3
_TAG_PAIR_SMOOTHING = 0.1


def cut_longest_first(lattice: Lattice, bounds: Ints) -> None:
    at: Int = 0
    while at < lattice.size:
        bounds[at] = 1
        at = max(_steps(lattice, at))[0]


@cython.cfunc
def _steps(lattice: Lattice, at: Int) -> list[tuple[int, int]]:
    """Return the (end, entry) of each known word from here, and of the character or atom."""
    unit_end = at + 1
    while lattice.cuts[unit_end] == Cut.NEVER:
        unit_end += 1
    steps = {unit_end: 0}
    for edge in range(lattice.offsets[at], lattice.offsets[at + 1]):
        if lattice.cost_of(edge) or lattice.end_of(edge) == unit_end:
            steps[lattice.end_of(edge)] = lattice.entry_of(edge)
    return list(steps.items())


def _stretches(lattice: Lattice) -> Iterator[tuple[int, int]]:
    certain = np.flatnonzero(array(memoryview(lattice.cuts)) == Cut.MUST).tolist()
    return zip(certain, certain[1:], strict=False)  # noqa: RUF007


def _words(path: object) -> list[tuple[int, int]]:
    words = []
    while isinstance(path, tuple):
        _, end, entry, path = path
        if path is not None:
            words.append((end, entry))
    return words[::-1]


class LengthModel:
    """Equation 1: P(word | the length of the word before), backed off to P(word)."""

    def __init__(self, lexicon: Lexicon) -> None:
        table = lexicon.state["after_length"]
        self.counts = int_map(table["keys"], table["values"])
        totals = np.bincount(
            array(table["keys"]) % LENGTH_CLASSES, array(table["values"]), LENGTH_CLASSES
        )
        self.totals: list[float] = (totals + 1).tolist()

    def cut(self, lattice: Lattice, bounds: Ints) -> None:
        end: Int
        for start, stop in _stretches(lattice):
            for end, _ in _words(self.best_paths(lattice, start, stop, 1)[0]):
                bounds[end] = 1

    def best_paths(self, lattice: Lattice, start: Int, stop: Int, count: Int) -> list[_Path]:
        counts: IntMap = self.counts
        stray: float = STRAY_COST
        unit: float = COST_UNIT
        entry: Int
        # For each place that a path has reached, the paths by their last word's length.
        reached: dict[int, dict[int, list[_Path]]] = {start: {0: [(0.0, start, 0, None)]}}
        for at in range(start, stop):
            if at not in reached:
                continue
            arrivals = reached.pop(at)
            for paths in arrivals.values():
                paths.sort(key=_cost_of)
                del paths[count:]
            for end, entry in _steps(lattice, at):
                alone: float = exp(-(lattice.lexicon.costs[entry] or stray) / unit)
                length = min(end - at, LENGTH_CLASSES - 1)
                extended = reached.setdefault(end, {}).setdefault(length, [])
                for before, paths in arrivals.items():
                    given: float = (
                        counts.get(LENGTH_CLASSES * entry + before, 0) / self.totals[before]
                    )
                    cost: float = -log(_AFTER_LENGTH_SHARE * given + _BACKOFF_SHARE * alone)
                    for path in paths:
                        extended.append((path[0] + cost, end, entry, path))
        return sorted([path for ways in reached[stop].values() for path in ways], key=_cost_of)


def _cost_of(path: _Path) -> float:
    return path[0]


class WordTagModel:
    """Equation 9: choose among the ten best segmentations by the probability of their tags."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.lengths = LengthModel(lexicon)
        pairs = array(lexicon.state["tag_pairs"], len(lexicon.tagset.names)) + _TAG_PAIR_SMOOTHING
        self.totals: list[float] = pairs.sum(axis=0).tolist()
        self.transitions: list[list[float]] = (-np.log(pairs / pairs.sum(axis=1)[:, None])).tolist()
        # A word without tags gets the most common noun tag.
        self.untagged = lexicon.tagset.first_with("noun")

    def cut(self, lattice: Lattice, bounds: Ints) -> None:
        end: Int
        for start, stop in _stretches(lattice):
            paths = self.lengths.best_paths(lattice, start, stop, _BEST_PATHS)[:_BEST_PATHS]
            choices = [_words(path) for path in paths]
            costs = [self._tagged_cost(lattice.lexicon, words) for words in choices]
            for end, _ in choices[costs.index(min(costs))]:
                bounds[end] = 1

    def _tagged_cost(self, lexicon: Lexicon, words: list[tuple[int, int]]) -> float:
        costs: dict[int, float] = {Reserved.EDGE: 0.0}
        entry: Int
        for _, entry in words:
            emissions = {}
            for item in range(lexicon.tag_offsets[entry], lexicon.tag_offsets[entry + 1]):
                tag: int = lexicon.tag_ids[item]
                emissions[tag] = log(self.totals[tag] / lexicon.tag_counts[item])
            if not emissions:
                emissions[self.untagged] = (lexicon.costs[entry] or STRAY_COST) / COST_UNIT
            for tag in emissions:
                emissions[tag] += min(
                    [cost + self.transitions[t][tag] for t, cost in costs.items()]
                )
            costs = emissions
        return min(costs.values())
