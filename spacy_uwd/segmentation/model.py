"""The character model: a linear chain that gives the probability of every cut and every word."""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.containers import int_map
from spacy_uwd.core.native import array, as_ints, as_reals, on_large_pages
from spacy_uwd.core.storage import State, require_table
from spacy_uwd.lexicon.store import MAX_WORD_LENGTH, Lexicon
from spacy_uwd.segmentation.features import table_size

if not cython.compiled:
    from math import exp

    from spacy_uwd.core.buffers import reals
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Flag, Int, Ints, Reals
    from spacy_uwd.core.strings import StringSet
    from spacy_uwd.segmentation.chain import Chain
    from spacy_uwd.segmentation.features import Sink, emit_features
    from spacy_uwd.segmentation.lattice import Lattice
    from spacy_uwd.text.constants import Cut, Kind

# Weights are whole multiples of 1 / WEIGHT_UNIT, within MAX_WEIGHT of them.
WEIGHT_UNIT = 64
MAX_WEIGHT = 2047
_MAX_LENGTH = cython.declare(cython.longlong, MAX_WORD_LENGTH)
# A row's three weights share one integer, 20 bits each, so that one addition sums them all.
_HALF_LANE = cython.declare(cython.longlong, 1 << 19)
_LANE = cython.declare(cython.longlong, (1 << 20) - 1)
_MAX_SCORE = cython.declare(cython.longlong, 24 * WEIGHT_UNIT)


@cython.final
@cython.cclass
class CharacterModel:
    weights: Ints
    bigrams: IntMap
    links: Reals
    odds: Reals
    echo: float

    def __init__(self, state: State, lexicon: Lexicon) -> None:
        pairs = len(state["pairs"])
        require_table(state["pairs"], pairs, 0, 1 << 42)
        require_table(state["weights"], 3 * table_size(lexicon, pairs), -MAX_WEIGHT, MAX_WEIGHT)
        require_table(state["links"], 3, -MAX_WEIGHT // 4, MAX_WEIGHT // 4)
        begin, middle, end = array(state["weights"]).reshape(3, -1).astype(np.int64)
        table = on_large_pages(len(begin), np.longlong)
        table[:] = begin + (middle << 20) + (end << 40)
        self.weights = table.data
        self.bigrams = int_map(state["pairs"], as_ints(np.arange(1, pairs + 1)))
        self.links = as_reals([exp(link / WEIGHT_UNIT) for link in state["links"]])
        self.echo = self.links[2]
        self.odds = reals(2 * _MAX_SCORE + 1)
        unit: float = WEIGHT_UNIT
        for score in range(2 * _MAX_SCORE + 1):
            self.odds[score] = exp((score - _MAX_SCORE) / unit)

    def read(self, lattice: Lattice) -> Chain:
        sink = Sink(lattice, self.weights, False)
        emit_features(lattice, self.bigrams, sink)
        chain = Chain(lattice.size, self.links)
        for at in range(lattice.size):
            lanes = sink.sums[at] + _HALF_LANE + (_HALF_LANE << 20) + (_HALF_LANE << 40)
            begin: float = self._odds(lanes & _LANE)
            middle: float = self._odds((lanes >> 20) & _LANE)
            chain.weigh(at, lattice.cuts[at], begin, middle, self._odds(lanes >> 40))
        chain.settle(0, lattice.size)
        if self.echo > 1.0:
            self._echo_sure_words(lattice, chain)
        return chain

    @cython.cfunc
    def _odds(self, lane: Int) -> float:
        return self.odds[min(max(lane - _HALF_LANE, -_MAX_SCORE), _MAX_SCORE) + _MAX_SCORE]

    @cython.cfunc
    def _echo_sure_words(self, lattice: Lattice, chain: Chain) -> Int:
        """Favour an unknown word wherever it recurs, if one of its mentions is clear.

        This keeps a dictionary word from taking the end of a name that is plain elsewhere.
        """
        sure = StringSet()
        start: Int = 0
        end: Int
        for end in range(1, lattice.size + 1):
            if chain.cut_probability(end) > 0.5:
                fits: Flag = 2 <= end - start <= _MAX_LENGTH and lattice.kinds[start] == Kind.HAN
                unknown: Flag = fits and not lattice.is_known(start, end)
                if unknown and chain.word_probability(start, end) > 0.8:
                    sure.add(lattice.codes, start, end)
                start = end
        found: IntList = sure.scan(lattice.codes)
        doubtful = IntList()
        for item in range(found.size // 3):
            first = found.items[3 * item + 1]
            stop = found.items[3 * item + 2]
            if chain.word_probability(first, stop) <= 0.8:
                chain.potentials[4 * first] *= self.echo
                chain.potentials[4 * stop - 2] *= self.echo
                doubtful.append(first)
        settled: Int = 0
        for item in range(doubtful.size):
            if doubtful.items[item] >= settled:
                first = settled = doubtful.items[item]
                while lattice.cuts[first] != Cut.MUST:
                    first -= 1
                settled += 1
                while lattice.cuts[settled] != Cut.MUST:
                    settled += 1
                chain.settle(first, settled)
        return 0
