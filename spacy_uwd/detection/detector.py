"""Telling which single characters are probably pieces of unknown words."""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.containers import hash_text
from spacy_uwd.core.linear import SLOTS, spread_weights
from spacy_uwd.core.native import as_ints
from spacy_uwd.core.storage import State
from spacy_uwd.detection.notation import spell
from spacy_uwd.detection.rules import BANDS, FIRST_BAND, FIRST_WORD, RuleSet
from spacy_uwd.lexicon import tagsets
from spacy_uwd.lexicon.tagsets import TagSet
from spacy_uwd.segmentation import tokens as sorts

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntMap
    from spacy_uwd.core.linear import Features, logit, sigmoid
    from spacy_uwd.core.native import Int, Ints, Reals, Shorts, mix
    from spacy_uwd.segmentation.tokens import Tokens

# Probabilities are kept as whole multiples of 1 / CERTAIN.
CERTAIN = 10_000
_CERTAIN = cython.declare(cython.double, CERTAIN)
_FIRST_WORD = cython.declare(cython.longlong, FIRST_WORD)
_SINGLE = cython.declare(cython.longlong, sorts.SINGLE)
_BOUND = cython.declare(cython.longlong, tagsets.BOUND)
# A rule's shape has two bits for each slot: 1 for a tag, 2 for a word, 3 for a band.
_TAG = cython.declare(cython.longlong, 1)
_WORD = cython.declare(cython.longlong, 2)
_BAND = cython.declare(cython.longlong, 3)
_FIRST_BAND = cython.declare(cython.longlong, FIRST_BAND)


@cython.final
@cython.cclass
class Detector:
    rules: RuleSet
    tagset: TagSet
    shapes: Ints
    bands: Ints
    table: IntMap
    weights: Shorts
    spellings: list[str]

    def __init__(
        self, rules: RuleSet, weights: State, tagset: TagSet, accuracy: float, applicability: int
    ) -> None:
        self.rules = rules = rules.take(rules.selected(accuracy, applicability))
        self.tagset = tagset
        self.weights = spread_weights(weights, SLOTS)
        self.spellings = [""] * len(rules.matches)
        self.bands = as_ints(BANDS)
        kinds = np.array([0, 1, 3, 2])[np.digitize(rules.patterns, [1, FIRST_BAND, FIRST_WORD])]
        shape_of: Ints = as_ints(kinds @ (4 ** np.arange(5)))
        shapes, first = np.unique(shape_of, return_index=True)
        # Trying short rules first amounts to screening. A band explains least, so it is last.
        lengths = np.array([0, 1, 1, 9])[kinds[first]].sum(axis=1)
        self.shapes = as_ints(shapes[np.argsort(lengths, kind="stable")])
        hashes: Ints = as_ints([hash_text(word) for word in rules.vocabulary])
        slots: Ints = as_ints(rules.patterns)
        self.table = IntMap(len(shape_of))
        for rule in range(len(shape_of)):
            key = shape_of[rule]
            for slot in range(5 * rule, 5 * rule + 5):
                value = slots[slot]
                if value:
                    key = mix(
                        key, value - 1 if value < _FIRST_WORD else hashes[value - _FIRST_WORD]
                    )
            self.table.put(key, rule)

    def apply_rules(self, tokens: Tokens) -> tuple[list[int], list[str]]:
        """Fill `tokens.flags`. Return the offsets of the cleared characters, and their rules."""
        cleared = []
        spellings = []
        window: Ints = ints(20)
        for token in range(tokens.size):
            if tokens.sorts[token] != _SINGLE:
                continue
            rule = -1 if tokens.tags[token] == _BOUND else self._first_match(tokens, token, window)
            tokens.flags[token] = rule < 0
            if rule >= 0:
                if not self.spellings[rule]:
                    pattern = self.rules.patterns[rule].tolist()
                    self.spellings[rule] = spell(pattern, self.rules.vocabulary, self.tagset)
                cleared.append(tokens.starts[token])
                spellings.append(self.spellings[rule])
        return cleared, spellings

    @cython.cfunc
    def _first_match(self, tokens: Tokens, token: Int, window: Ints) -> Int:
        """`window` is room for what each slot holds under each pair of a shape's bits."""
        for slot in range(5):
            window[4 * slot + _TAG] = tokens.tag(token - 2 + slot)
            window[4 * slot + _WORD] = tokens.word(token - 2 + slot)
        for item in range(len(self.shapes)):
            key = shape = self.shapes[item]
            place: Int = 0
            while shape:
                if shape & 3 == _BAND:
                    key = mix(key, self._band(tokens, token))
                elif shape & 3:
                    key = mix(key, window[place + (shape & 3)])
                shape >>= 2
                place += 4
            rule = self.table.get(key, -1)
            if rule >= 0:
                return rule
        return -1

    @cython.cfunc
    def _band(self, tokens: Tokens, token: Int) -> Int:
        """As a tag's number is, one less than the slot's value; 0 for none."""
        if tokens.chain is not None:
            chance: float = tokens.chain.word_probability(tokens.starts[token], tokens.ends[token])
            for band in range(len(self.bands)):
                if 1000 * chance >= self.bands[band]:
                    return _FIRST_BAND + band - 1
        return 0

    def probabilities(self, tokens: Tokens) -> Ints:
        """For each token, the chance that it is a single character and no word there."""
        scores: Reals = describe_singles(tokens, self.weights).contributions(self.weights)
        chances: Ints = ints(tokens.size)
        row: Int = 0
        for token in range(tokens.size):
            if tokens.sorts[token] == _SINGLE:
                chances[token] = int(_CERTAIN * sigmoid(scores[row]) + 0.5)
                row += 1
        return chances


@cython.ccall
def describe_singles(tokens: Tokens, weights: Shorts) -> Features:
    """One row for each single character. No rule is used, so no threshold matters."""
    features = Features(1, tokens.size, weights)
    for token in range(tokens.size):
        if tokens.sorts[token] != _SINGLE:
            continue
        tag = tokens.tags[token]
        word = tokens.hashes[token]
        before = 2 * tokens.tag(token - 1) + _is_single(tokens, token - 1)
        after = 2 * tokens.tag(token + 1) + _is_single(tokens, token + 1)
        features.mark(0, 1, tag)
        features.mark(0, 2, word)
        features.mark(0, 3, 256 * before + tag)
        features.mark(0, 4, 256 * after + tag)
        if tokens.chain is None:
            features.mark(0, 5, mix(word, before))
            features.mark(0, 6, mix(word, after))
        else:
            odds: float = logit(
                tokens.chain.word_probability(tokens.starts[token], tokens.ends[token])
            )
            features.weigh(0, 7, odds)
            features.mark(0, 8, int(odds + 10))
        features.end_row()
    return features


@cython.cfunc
def _is_single(tokens: Tokens, token: Int) -> Int:
    return 0 <= token < tokens.size and tokens.sorts[token] == _SINGLE
