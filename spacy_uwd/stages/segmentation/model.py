"""The character model: a linear-chain CRF that gives the probability of each cut and word."""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.containers import int_map
from spacy_uwd.core.native import array, as_ints, as_reals, on_large_pages
from spacy_uwd.core.storage import State, require_strings, require_table
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.stages.segmentation.layout import in_present_layout

if not cython.compiled:
    from math import exp

    from spacy_uwd.core.buffers import ints, reals
    from spacy_uwd.core.constants import OCCURRENCE_WIDTH, Occurrence
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.core.strings import StringSet
    from spacy_uwd.lexicon.constants import MAX_WORD_LENGTH
    from spacy_uwd.stages.segmentation.constants import (
        GLOBAL_WEIGHTS,
        HALF_LANE,
        LABELS,
        LANE_BIAS,
        LANE_BITS,
        LANE_MASK,
        LANES,
        MAX_SCORE,
        MAX_WEIGHT,
        PAIR_KEYS,
        RECURRENCE_BOOST,
        WEIGHT_UNIT,
        Label,
    )
    from spacy_uwd.stages.segmentation.crf import Crf
    from spacy_uwd.stages.segmentation.features import Sink, emit_features, pair_keys
    from spacy_uwd.stages.segmentation.lattice import Lattice
    from spacy_uwd.stages.segmentation.viterbi import best_cuts
    from spacy_uwd.text.constants import CharacterType, Cut

# A mention is confident if it is this likely to be a word.
_CONFIDENT = 0.8


class CharacterModel:
    """`tuned_pairs` has the character pairs that fine-tuning saw, and `shapes` its new shapes."""

    def __init__(self, state: State, lexicon: Lexicon) -> None:
        pairs = len(state["pairs"])
        require_table(state["pairs"], pairs, 0, PAIR_KEYS)
        require_table(state["weights"], len(state["weights"]), -MAX_WEIGHT, MAX_WEIGHT)
        require_table(state["links"], GLOBAL_WEIGHTS, -MAX_WEIGHT // 4, MAX_WEIGHT // 4)
        lanes = in_present_layout(
            array(state["weights"]).reshape(LANES, -1), state, lexicon.characters
        )
        table = on_large_pages(lanes.shape[1], np.longlong)
        # In place, and the last label first, so that it ends in the highest lane.
        for lane in lanes[::-1]:
            table <<= LANE_BITS
            table += lane
        self.weights = table.data
        self.bigrams = int_map(state["pairs"], as_ints(np.arange(1, pairs + 1)))
        tuned = state.get("tuned_pairs", as_ints([]))
        require_table(tuned, len(tuned), 0, PAIR_KEYS)
        self.tuned_pairs = int_map(tuned, as_ints(np.ones(len(tuned))))
        require_strings(state.get("tuned_shapes", []))
        self.is_tuned = len(tuned) > 0
        self.shapes: frozenset[str] = frozenset(state.get("tuned_shapes", []))
        self.links = as_ints(state["links"])
        self.transitions = as_reals([exp(weight / WEIGHT_UNIT) for weight in state["links"]])
        self.recurrence_boost = self.transitions[RECURRENCE_BOOST]
        self.odds = reals(2 * MAX_SCORE + 1)
        unit: float = WEIGHT_UNIT
        for score in range(2 * MAX_SCORE + 1):
            self.odds[score] = exp((score - MAX_SCORE) / unit)

    def read(self, lattice: Lattice) -> Crf:
        sink = Sink(lattice, False)
        emit_features(lattice, self.bigrams, self.weights, sink)
        crf = Crf(lattice.size)
        crf.set_transitions(self.transitions)
        for at in range(lattice.size):
            lanes = sink.sums[at] + LANE_BIAS
            begin: float = self._odds(lanes, Label.BEGIN)
            middle: float = self._odds(lanes, Label.MIDDLE)
            crf.weigh(at, lattice.cuts[at], begin, middle, self._odds(lanes, Label.END))
        crf.forward_backward(0, lattice.size)
        if self.recurrence_boost > 1.0:
            self._boost_recurring_words(lattice, crf)
        if self.is_tuned:
            crf.set_tuned(self._tuned_boundaries(lattice))
        return crf

    def best_cuts(self, lattice: Lattice) -> Ints:
        """Return 1 at each cut of the best path. This needs no probabilities."""
        sink = Sink(lattice, False)
        emit_features(lattice, self.bigrams, self.weights, sink)
        return best_cuts(sink.sums, lattice.cuts, self.links)

    def _tuned_boundaries(self, lattice: Lattice) -> Ints:
        keys: Ints = pair_keys(lattice)
        tuned: Ints = ints(lattice.size + 1)
        for at in range(1, lattice.size):
            if lattice.cuts[at] == Cut.FREE:
                tuned[at] = self.tuned_pairs.get(keys[at], 0)
        return tuned

    def _odds(self, lanes: Int, label: Int) -> float:
        score = ((lanes >> (LANE_BITS * label)) & LANE_MASK) - HALF_LANE
        return self.odds[min(max(score, -MAX_SCORE), MAX_SCORE) + MAX_SCORE]

    def _boost_recurring_words(self, lattice: Lattice, crf: Crf) -> Int:
        """Boost every mention of an unknown word that has one confident mention.

        This keeps a dictionary word from taking the end of a name that is clear elsewhere.
        """
        confident = StringSet()
        start: Int = 0
        end: Int
        for end in range(1, lattice.size + 1):
            if crf.cut_probability(end) > 0.5:
                fits: Flag = (
                    2 <= end - start <= MAX_WORD_LENGTH
                    and lattice.char_types[start] == CharacterType.HAN
                )
                unknown: Flag = fits and not lattice.is_known(start, end)
                if unknown and crf.word_probability(start, end) > _CONFIDENT:
                    confident.add(lattice.codes, start, end)
                start = end
        found: IntList = confident.scan(lattice.codes)
        doubtful = IntList()
        for item in range(found.size // OCCURRENCE_WIDTH):
            first = found.items[OCCURRENCE_WIDTH * item + Occurrence.START]
            stop = found.items[OCCURRENCE_WIDTH * item + Occurrence.END]
            if crf.word_probability(first, stop) <= _CONFIDENT:
                crf.potentials[LABELS * first + Label.BEGIN] *= self.recurrence_boost
                crf.potentials[LABELS * (stop - 1) + Label.END] *= self.recurrence_boost
                doubtful.append(first)
        return _recompute_around(doubtful, lattice, crf)


@cython.cfunc
def _recompute_around(places: IntList, lattice: Lattice, crf: Crf) -> Int:
    """Rerun forward-backward between the forced cuts around the sorted places, once per range."""
    done_until: Int = 0
    for item in range(places.size):
        if places.items[item] >= done_until:
            first = done_until = places.items[item]
            while lattice.cuts[first] != Cut.MUST:
                first -= 1
            done_until += 1
            while lattice.cuts[done_until] != Cut.MUST:
                done_until += 1
            crf.forward_backward(first, done_until)
    return 0
