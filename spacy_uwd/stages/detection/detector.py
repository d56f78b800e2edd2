"""The detector flags single characters that are probably pieces of unknown words."""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core import linear
from spacy_uwd.core.containers import hash_text
from spacy_uwd.core.feature_sets import FeatureSet
from spacy_uwd.core.native import Array, as_ints
from spacy_uwd.core.storage import State
from spacy_uwd.lexicon.tagsets import TagSet
from spacy_uwd.stages.detection import constants
from spacy_uwd.stages.detection.notation import spell
from spacy_uwd.stages.detection.rules import RuleSet

if not cython.compiled:
    from spacy_uwd.core.buffers import ints, packed
    from spacy_uwd.core.containers import IntMap
    from spacy_uwd.core.linear import Features, logit, odds_band, sigmoid
    from spacy_uwd.core.native import Flag, Int, Ints, Packed, Reals, Shorts, bytes_of, mix
    from spacy_uwd.lexicon.constants import Reserved
    from spacy_uwd.stages.detection.constants import (
        CERTAIN,
        FIRST_BAND,
        FIRST_TAG,
        FIRST_WORD,
        HOLDS_BITS,
        KEY,
        SHAPE_BITS,
        SLOTS,
        DetectorFeature,
        Holds,
    )
    from spacy_uwd.stages.segmentation.constants import TokenType
    from spacy_uwd.stages.segmentation.tokens import Tokens

DETECTOR_FEATURES = FeatureSet("detector", constants.DetectorFeature, constants.ORIGINAL_FEATURES)
_ONE_GROUP: Ints = as_ints([0] * (max(constants.DetectorFeature) + 1))


@cython.final
@cython.cclass
class Detector:
    rules: RuleSet
    tagset: TagSet
    shapes: Ints
    # For each word, a bit for each shape that has a rule for it. Other shapes are skipped.
    shapes_by_word: IntMap
    shapes_for_any_word: Int
    bands: Ints
    table: IntMap
    weights: Shorts
    feature_mask: Ints
    spellings: list[str]

    def __init__(
        self, rules: RuleSet, weights: State, tagset: TagSet, accuracy: float, applicability: int
    ) -> None:
        rules.require_fit(len(tagset.names))
        self.rules = rules = rules.take(rules.selected(accuracy, applicability))
        self.tagset = tagset
        self.feature_mask = DETECTOR_FEATURES.trained_mask(weights)
        self.weights = linear.spread_weights(weights, linear.SLOTS)
        self.spellings = [""] * len(rules.matches)
        self.bands = as_ints(constants.BANDS)
        shapes, ordered = _shapes(rules.patterns)
        self.shapes = ordered
        shape_of: Ints = shapes
        hashes: Ints = as_ints([hash_text(word) for word in rules.vocabulary])
        slots: Ints = as_ints(rules.patterns)
        # A rule's key mixes its shape with what a text must have in each of its slots.
        self.table = IntMap(len(shape_of))
        for rule in range(len(shape_of)):
            key = shape_of[rule]
            for slot in range(SLOTS * rule, SLOTS * (rule + 1)):
                value = slots[slot]
                if value >= FIRST_WORD:
                    key = mix(key, hashes[value - FIRST_WORD])
                elif value:
                    key = mix(key, value - FIRST_TAG)
            self.table.put(key, rule)
        self.shapes_by_word = IntMap()
        bits = {shape: 1 << (at % constants.SHAPE_BITS) for at, shape in enumerate(ordered)}
        self.shapes_for_any_word = 0
        for rule in range(len(shape_of)):
            bit: Int = bits[shape_of[rule]]
            value = slots[SLOTS * rule + KEY]
            if value >= FIRST_WORD:
                key = hashes[value - FIRST_WORD]
                self.shapes_by_word.put(key, self.shapes_by_word.get(key, 0) | bit)
            else:
                self.shapes_for_any_word |= bit

    def apply_rules(self, tokens: Tokens, describes: Flag) -> tuple[bytes, list[str]]:
        """Fill `tokens.flags`. With `describes`, return the cleared offsets and their rules."""
        cleared: Packed = packed(tokens.size)
        spellings: list[str] = []
        window: Ints = ints(SLOTS << HOLDS_BITS)
        keys: Ints = ints(len(self.shapes))
        for token in range(tokens.size):
            if tokens.types[token] != TokenType.SINGLE:
                continue
            bound: Flag = tokens.tags[token] == Reserved.BOUND
            rule = -1 if bound else self._first_match(tokens, token, window, keys)
            tokens.flags[token] = rule < 0
            if rule >= 0 and describes:
                if not self.spellings[rule]:
                    pattern = self.rules.patterns[rule].tolist()
                    self.spellings[rule] = spell(pattern, self.rules.vocabulary, self.tagset)
                cleared[len(spellings)] = tokens.starts[token]
                spellings.append(self.spellings[rule])
        return bytes_of(cleared, len(spellings)), spellings

    @cython.cfunc
    def _first_match(self, tokens: Tokens, token: Int, window: Ints, keys: Ints) -> Int:
        """Return the first rule that matches, or -1. `window` and `keys` are scratch arrays."""
        for slot in range(SLOTS):
            at = token - KEY + slot
            is_there: Flag = 0 <= at < tokens.size
            is_word: Flag = is_there and tokens.types[at] != TokenType.BLANK
            window[_in_window(slot, Holds.TAG)] = tokens.tags[at] if is_there else Reserved.EDGE
            window[_in_window(slot, Holds.WORD)] = tokens.hashes[at] if is_word else 0
        window[_in_window(KEY, Holds.BAND)] = self._band(tokens, token)
        possible = self.shapes_by_word.get(tokens.hashes[token], 0) | self.shapes_for_any_word
        count: Int = 0
        for item in range(len(self.shapes)):
            if not possible >> (item % SHAPE_BITS) & 1:
                continue
            key = shape = self.shapes[item]
            slot = 0
            while shape:
                holds = shape & ((1 << HOLDS_BITS) - 1)
                if holds != Holds.ANYTHING:
                    key = mix(key, window[_in_window(KEY if holds == Holds.BAND else slot, holds)])
                shape >>= HOLDS_BITS
                slot += 1
            self.table.prefetch(key)
            keys[count] = key
            count += 1
        for item in range(count):
            rule = self.table.get(keys[item], -1)
            if rule >= 0:
                return rule
        return -1

    @cython.cfunc
    def _band(self, tokens: Tokens, token: Int) -> Int:
        """Return the token's probability band, counted from FIRST_TAG like a tag, or 0 for none."""
        if tokens.crf is not None:
            probability: float = tokens.crf.word_probability(
                tokens.starts[token], tokens.ends[token]
            )
            for band in range(len(self.bands)):
                if 1000 * probability >= self.bands[band]:
                    return FIRST_BAND + band - FIRST_TAG
        return 0

    def weigh(self, tokens: Tokens) -> None:
        """Fill `tokens.probabilities` with the probability that each character is improper."""
        features: Features = describe_singles(tokens, self.feature_mask, self.weights)
        scores: Reals = features.contributions(self.weights)
        row: Int = 0
        for token in range(tokens.size):
            if tokens.types[token] == TokenType.SINGLE:
                probability: Int = int(CERTAIN * sigmoid(scores[row]) + 0.5)
                tokens.probabilities[token] = probability
                row += 1


@cython.ccall
def describe_singles(tokens: Tokens, mask: Ints, weights: Shorts) -> Features:
    """Return a row of features for each single character. They do not depend on the rules."""
    features = Features(1)
    features.prepare(_ONE_GROUP, mask, tokens.size, weights)
    for token in range(tokens.size):
        if tokens.types[token] != TokenType.SINGLE:
            continue
        tag = tokens.tags[token]
        word = tokens.hashes[token]
        before = _neighbour(tokens, token - 1)
        after = _neighbour(tokens, token + 1)
        features.mark(DetectorFeature.OWN_TAG, tag)
        features.mark(DetectorFeature.CHARACTER, word)
        features.mark(DetectorFeature.TAG_AND_TOKEN_BEFORE, _with_tag(before, tag))
        features.mark(DetectorFeature.TAG_AND_TOKEN_AFTER, _with_tag(after, tag))
        if tokens.crf is None:
            features.mark(DetectorFeature.CHARACTER_AND_TOKEN_BEFORE, mix(word, before))
            features.mark(DetectorFeature.CHARACTER_AND_TOKEN_AFTER, mix(word, after))
        else:
            probability: float = tokens.crf.word_probability(
                tokens.starts[token], tokens.ends[token]
            )
            odds: float = logit(probability)
            features.weigh(DetectorFeature.ODDS_OF_STANDING_ALONE, odds)
            features.mark(DetectorFeature.BAND_OF_ODDS, odds_band(odds))
        features.end_row()
    return features


@cython.cfunc
def _neighbour(tokens: Tokens, token: Int) -> Int:
    """Encode a token's tag, and whether it is a single character."""
    single: Flag = 0 <= token < tokens.size and tokens.types[token] == TokenType.SINGLE
    return 2 * tokens.tag(token) + single


@cython.cfunc
def _with_tag(value: Int, tag: Int) -> Int:
    return 256 * value + tag


@cython.cfunc
def _in_window(slot: Int, holds: Int) -> Int:
    return (slot << HOLDS_BITS) + holds


def _shapes(patterns: Array) -> tuple[Ints, ...]:
    """Return each rule's shape, and the distinct shapes in the order to try them."""
    by_range = np.array([Holds.ANYTHING, Holds.TAG, Holds.BAND, Holds.WORD])
    holds = by_range[np.digitize(patterns, [FIRST_TAG, FIRST_BAND, FIRST_WORD])]
    shape_of = (holds << HOLDS_BITS * np.arange(SLOTS)).sum(axis=1)
    shapes, first = np.unique(shape_of, return_index=True)
    # Trying short rules first has the effect of screening. Bands explain least, so they go last.
    lengths = np.where(holds == Holds.BAND, 9, holds != Holds.ANYTHING)[first].sum(axis=1)
    return as_ints(shape_of), as_ints(shapes[np.argsort(lengths, kind="stable")])
