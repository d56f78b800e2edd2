"""The entity model: a linear-chain conditional random field over a text's final words."""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.native import array, as_ints, as_shorts, on_large_pages
from spacy_uwd.core.storage import State, require, require_table
from spacy_uwd.entities.features import cells_of
from spacy_uwd.entities.labels import Found, join_company_names, one_label_each
from spacy_uwd.entities.states import possible_transitions
from spacy_uwd.stages.verification.unknown_word import UnknownWord

if not cython.compiled:
    from spacy_uwd.core.buffers import ints, packed
    from spacy_uwd.core.containers import IntMap
    from spacy_uwd.core.native import Flag, Int, Ints, Packed, prefetch
    from spacy_uwd.entities.attributes import WordAttributes
    from spacy_uwd.entities.constants import (
        GATE_SIZE,
        JOINED,
        LANE_BITS,
        LANE_MASK,
        LANES,
        MAX_SIMILARITY,
        MAX_WEIGHT,
        NAME_CLASSES,
        NEVER,
        OUTSIDE,
        PLACES,
        POSITIONS,
        ROW_BITS,
        ROW_WIDTH,
        STATES,
        EntityPosition,
        WordAttribute,
    )
    from spacy_uwd.lexicon.store import Lexicon
    from spacy_uwd.stages.segmentation.tokens import Tokens


class Recognizer:
    def __init__(self, state: State, lexicon: Lexicon) -> None:
        size = lexicon.characters * POSITIONS * NAME_CLASSES
        require_table(state["likeness"], size, -MAX_SIMILARITY, MAX_SIMILARITY)
        require_table(state["weights"], STATES << ROW_BITS, 0, 2 * MAX_WEIGHT)
        require_table(state["links"], STATES * STATES, -LANE_MASK, LANE_MASK)
        require_table(state["gate"], GATE_SIZE, 0, 2 * MAX_WEIGHT)
        require(abs(int.__index__(state["gate_bias"])) <= LANE_MASK, "the gate's bias is too large")
        self.lexicon = lexicon
        self.gate = as_shorts(state["gate"])
        self.gate_bias: Int = state["gate_bias"]
        self.gate_cells = cells_of(state["gate_features"])
        self.similarity: Packed = state["likeness"]
        self.cells = cells_of(state["features"])
        self.weights = _in_lanes(state["weights"])
        # For each state, the states that may come before it, and the scores of those transitions.
        targets, sources = possible_transitions().T.nonzero()
        self.sources = as_ints(sources)
        self.source_offsets = as_ints(targets.searchsorted(np.arange(STATES + 1)))
        self.transitions = as_ints(array(state["links"], STATES)[sources, targets])

    def find(self, tokens: Tokens, unknown: list[UnknownWord]) -> list[Found]:
        """Return the entities among tagged tokens and their unknown words, in order."""
        words: WordAttributes = WordAttributes(tokens, unknown, self.similarity)
        states: Ints = self._best_states(words)
        _propagate_labels(words, states)
        found = []
        start: Int = 0
        for word in range(words.size):
            if states[word] != OUTSIDE:
                place: Int = (states[word] - 1) % PLACES
                if place in (EntityPosition.OPENING, EntityPosition.ALONE):
                    start = words.starts[word]
                if place in (EntityPosition.CLOSING, EntityPosition.ALONE):
                    found.append((start, words.ends[word], (states[word] - 1) // PLACES))
        if len(found) < 2:
            return found
        return one_label_each(join_company_names(found, tokens.text.folded), tokens.text.folded)

    def _best_states(self, words: WordAttributes) -> Ints:
        """Run Viterbi over each run of words that pass the gate."""
        states: Ints = ints(words.size + 1)
        work: _Work = _Work(len(self.cells) // JOINED, words.size)
        first: Int = 0
        for word in range(words.size + 1):
            if word < words.size and not words.is_blank(word) and self._passes_gate(words, word):
                if word == first:
                    for state in range(STATES):
                        work.totals[state] = 0 if state == OUTSIDE else NEVER
                words.complete(word)
                self._score(words, word, work)
                self._step(word - first, work, STATES)
                continue
            if word > first:
                # The word after the run is outside, which closes its last entity.
                self._step(word - first, work, OUTSIDE + 1)
                for at in range(word, first, -1):
                    states[at - 1] = work.back[(at - first) * STATES + states[at]]
            first = word + 1
        return states

    def _passes_gate(self, words: WordAttributes, word: Int) -> Flag:
        """Whether a word passes the gate: a cheap model that rules out most words."""
        total: Int = self.gate_bias
        for feature in range(len(self.gate_cells) // JOINED):
            first: Int = self.gate_cells[JOINED * feature]
            second: Int = self.gate_cells[JOINED * feature + 1]
            total += self.gate[words.row(word, feature, first, second) & (GATE_SIZE - 1)]
        return total >= 0

    def _score(self, words: WordAttributes, word: Int, work: _Work) -> Int:
        for feature in range(len(work.rows)):
            first: Int = self.cells[JOINED * feature]
            second: Int = self.cells[JOINED * feature + 1]
            work.rows[feature] = ROW_WIDTH * words.row(word, feature, first, second)
            if cython.compiled:
                prefetch(cython.address(self.weights[work.rows[feature]]))
        for column in range(ROW_WIDTH):
            lanes: Int = 0
            for feature in range(len(work.rows)):
                lanes += self.weights[work.rows[feature] + column]
            for lane in range(LANES):
                work.scores[LANES * column + lane] = (lanes >> (LANE_BITS * lane)) & LANE_MASK
        return 0

    def _step(self, step: Int, work: _Work, states: Int) -> Int:
        """Extend the best paths to each of the first few states."""
        for state in range(states):
            best: Int = 2 * NEVER
            chosen: Int = OUTSIDE
            for transition in range(self.source_offsets[state], self.source_offsets[state + 1]):
                total: Int = work.totals[self.sources[transition]] + self.transitions[transition]
                chosen = self.sources[transition] if total > best else chosen
                best = max(best, total)
            work.back[step * STATES + state] = chosen
            work.scores[state] += best
        for state in range(states):
            work.totals[state] = work.scores[state] - work.scores[OUTSIDE]
        return 0


class _Work:
    """The scratch arrays of one call. Threads share the recognizer, so it cannot own them."""

    def __init__(self, features: Int, words: Int) -> None:
        self.rows = ints(features)
        self.scores = ints(ROW_WIDTH * LANES)
        self.totals = ints(STATES)
        self.back = packed((words + 1) * STATES)


def _in_lanes(weights: Packed) -> Ints:
    """Pack the weights into lanes. None is negative and no sum overflows, so nothing carries."""
    table = on_large_pages(ROW_WIDTH << ROW_BITS, np.longlong)
    by_state = array(weights, STATES)
    for state in range(STATES):
        shifted = by_state[:, state].astype(np.longlong) << (LANE_BITS * (state % LANES))
        table[state // LANES :: ROW_WIDTH] += shifted
    return table.data


def _propagate_labels(words: WordAttributes, states: Ints) -> Int:
    """If an unknown word is an entity once, label its mentions outside other entities too."""
    named: IntMap = IntMap()
    for word in range(words.size):
        is_alone: Flag = (
            states[word] != OUTSIDE and (states[word] - 1) % PLACES == EntityPosition.ALONE
        )
        if words.unknown[word] and is_alone:
            named.put(words.attribute(word, WordAttribute.WORD), states[word])
    for word in range(words.size if named.size else 0):
        if words.unknown[word] and states[word] == OUTSIDE:
            states[word] = named.get(words.attribute(word, WordAttribute.WORD), OUTSIDE)
    return 0
