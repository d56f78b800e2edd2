"""The entity model: a linear-chain conditional random field over a text's final words."""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.native import array, as_ints, on_large_pages
from spacy_uwd.core.storage import State, require_table
from spacy_uwd.entities.features import cells_of
from spacy_uwd.entities.states import possible_links
from spacy_uwd.verification.verifier import Word

if not cython.compiled:
    from spacy_uwd.core.buffers import ints, packed
    from spacy_uwd.core.containers import IntMap
    from spacy_uwd.core.native import Int, Ints, Packed, prefetch
    from spacy_uwd.entities.constants import (
        JOINED,
        LANE_BITS,
        LANE_MASK,
        LANES,
        MAX_LIKENESS,
        MAX_WEIGHT,
        NAME_CLASSES,
        NEVER,
        OUTSIDE,
        PLACES,
        POSITIONS,
        ROW_BITS,
        ROW_WIDTH,
        STATES,
        Place,
        Trait,
    )
    from spacy_uwd.entities.words import Words
    from spacy_uwd.lexicon.store import Lexicon
    from spacy_uwd.segmentation.tokens import Tokens

# Its start and end in characters, and its place in ENTITY_LABELS.
Found = tuple[int, int, int]


class Recognizer:
    def __init__(self, state: State, lexicon: Lexicon) -> None:
        size = lexicon.characters * POSITIONS * NAME_CLASSES
        require_table(state["likeness"], size, -MAX_LIKENESS, MAX_LIKENESS)
        require_table(state["weights"], STATES << ROW_BITS, 0, 2 * MAX_WEIGHT)
        require_table(state["links"], STATES * STATES, -LANE_MASK, LANE_MASK)
        self.lexicon = lexicon
        self.likeness: Packed = state["likeness"]
        self.cells = cells_of(state["features"])
        self.weights = _in_lanes(state["weights"])
        # For each state, those that may come before it, and the scores of those links.
        targets, sources = possible_links().T.nonzero()
        self.sources = as_ints(sources)
        self.source_offsets = as_ints(targets.searchsorted(np.arange(STATES + 1)))
        self.links = as_ints(array(state["links"], STATES)[sources, targets])

    def find(self, tokens: Tokens, unknown: list[Word]) -> list[Found]:
        """The entities among tagged tokens and their unknown words, in order."""
        words: Words = Words(tokens, unknown, self.likeness)
        states: Ints = self._best_states(words)
        _spread(words, states)
        found = []
        start: Int = 0
        for word in range(words.size):
            if states[word] != OUTSIDE:
                place: Int = (states[word] - 1) % PLACES
                if place in (Place.OPENING, Place.ALONE):
                    start = words.starts[word]
                if place in (Place.CLOSING, Place.ALONE):
                    found.append((start, words.ends[word], (states[word] - 1) // PLACES))
        return found

    def _best_states(self, words: Words) -> Ints:
        """Viterbi. One step more than there are words closes the last entity."""
        features: Int = len(self.cells) // JOINED
        # Of this word and of the next, whose weights are loading meanwhile.
        rows: Ints = ints(2 * features)
        scores: Ints = ints(ROW_WIDTH * LANES)
        totals: Ints = ints(STATES)
        back: Packed = packed((words.size + 1) * STATES)
        for state in range(1, STATES):
            totals[state] = NEVER
        self._find_rows(words, 0, rows, 0)
        for word in range(words.size + 1):
            self._find_rows(words, word + 1, rows, ((word + 1) & 1) * features)
            if word == words.size or words.is_blank(word):
                for state in range(STATES):
                    scores[state] = 0 if state == OUTSIDE else NEVER
            else:
                self._score(rows, (word & 1) * features, scores)
            for state in range(STATES):
                best: Int = 4 * NEVER
                chosen: Int = OUTSIDE
                for link in range(self.source_offsets[state], self.source_offsets[state + 1]):
                    total: Int = totals[self.sources[link]] + self.links[link]
                    chosen = self.sources[link] if total > best else chosen
                    best = max(best, total)
                back[word * STATES + state] = chosen
                scores[state] += best
            for state in range(STATES):
                totals[state] = max(scores[state] - scores[OUTSIDE], NEVER)
        states: Ints = ints(words.size + 1)
        for word in range(words.size, 0, -1):
            states[word - 1] = back[word * STATES + states[word]]
        return states

    def _find_rows(self, words: Words, word: Int, rows: Ints, at: Int) -> Int:
        if word < words.size:
            words.find_rows(word, self.cells, rows, at)
            if cython.compiled:
                for feature in range(len(self.cells) // JOINED):
                    prefetch(cython.address(self.weights[ROW_WIDTH * rows[at + feature]]))
        return 0

    def _score(self, rows: Ints, at: Int, scores: Ints) -> Int:
        for column in range(ROW_WIDTH):
            lanes: Int = 0
            for feature in range(len(self.cells) // JOINED):
                lanes += self.weights[ROW_WIDTH * rows[at + feature] + column]
            for lane in range(LANES):
                scores[LANES * column + lane] = (lanes >> (LANE_BITS * lane)) & LANE_MASK
        return 0


def _in_lanes(weights: Packed) -> Ints:
    """No weight is negative and no sum fills its lane, so lanes never carry into each other."""
    table = on_large_pages(ROW_WIDTH << ROW_BITS, np.longlong)
    by_state = array(weights, STATES)
    for state in range(STATES):
        shifted = by_state[:, state].astype(np.longlong) << (LANE_BITS * (state % LANES))
        table[state // LANES :: ROW_WIDTH] += shifted
    return table.data


def _spread(words: Words, states: Ints) -> Int:
    """An unknown word that is an entity once is one wherever else it lies outside any."""
    named: IntMap = IntMap()
    for word in range(words.size):
        is_alone = states[word] != OUTSIDE and (states[word] - 1) % PLACES == Place.ALONE
        if words.unknown[word] and is_alone:
            named.put(words.trait(word, Trait.WORD), states[word])
    for word in range(words.size if named.size else 0):
        if words.unknown[word] and states[word] == OUTSIDE:
            states[word] = named.get(words.trait(word, Trait.WORD), OUTSIDE)
    return 0
