"""The phrase classifier, which tells words from phrases by their pieces and parts of speech.

It reads Universal POS, so a pipeline can borrow the classifier of one with another tag set.
"""

from __future__ import annotations

import cython

from spacy_uwd.core.containers import int_map
from spacy_uwd.core.feature_sets import FeatureSet
from spacy_uwd.core.linear import spread_weights
from spacy_uwd.core.native import as_ints
from spacy_uwd.core.storage import State
from spacy_uwd.lexicon.tagsets import UNIVERSAL
from spacy_uwd.stages.recurrence import constants

if not cython.compiled:
    from spacy_uwd.core.constants import HASH_BITS
    from spacy_uwd.core.containers import IntList, IntMap, hash_codes
    from spacy_uwd.core.native import Int, Ints, Shorts, mix
    from spacy_uwd.lexicon.constants import CORPUS_LIST
    from spacy_uwd.lexicon.store import Lexicon, band_of
    from spacy_uwd.stages.recurrence.constants import (
        LABEL_KEY_SHIFT,
        PHRASE_FEATURE_BITS,
        PHRASE_WEIGHT_UNIT,
        PhraseFeature,
    )

PHRASE_FEATURES = FeatureSet("phrase classifier", constants.PhraseFeature, ())


class PhraseClassifier:
    """A logistic regression, plus fixed log-odds for each string that was labelled for training.

    Without a state it only lists features, as training needs.
    """

    def __init__(self, lexicon: Lexicon, state: State | None = None) -> None:
        self.lexicon = lexicon
        # 0 stands for a string without a tag.
        self.pos_of_tag = as_ints([UNIVERSAL.index(pos) + 1 for pos in lexicon.tagset.universal])
        self.mask: Ints = PHRASE_FEATURES.full_mask
        if state is not None:
            self.mask = PHRASE_FEATURES.trained_mask(state)
            self.weights: Shorts = spread_weights(state, 1 << PHRASE_FEATURE_BITS)
            self.labelled = int_map(**state["labelled"]) if "labelled" in state else IntMap()
        self.is_trained = state is not None

    def log_odds(self, codes: Ints, start: Int, end: Int) -> float:
        """Return the log-odds that a string is a word, or 0 if the classifier has no weights."""
        if not self.is_trained:
            return 0.0
        features: IntList = self.features(codes, start, end)
        total: float = 0.0
        for item in range(features.size):
            total += self.weights[features.items[item]]
        by_label = self.labelled.get(hash_codes(codes, start, end) >> LABEL_KEY_SHIFT, 0)
        return total / PHRASE_WEIGHT_UNIT + by_label

    def features(self, codes: Ints, start: Int, end: Int) -> IntList:
        features = IntList(32)
        self._add_characters(features, codes, start, end)
        self._add_words(features, codes, start, end)
        return features

    def _add_characters(self, features: IntList, codes: Ints, start: Int, end: Int) -> Int:
        length = min(end - start, 5)
        first, last = codes[start], codes[end - 1]
        first_slot, last_slot = self._slot(codes, start, start + 1), self._slot(codes, end - 1, end)
        first_pos, last_pos = self._pos(first_slot), self._pos(last_slot)
        first_band = band_of(self.lexicon.list_entries_at(first_slot), CORPUS_LIST) // 2
        last_band = band_of(self.lexicon.list_entries_at(last_slot), CORPUS_LIST) // 2
        self._add(features, PhraseFeature.STRING_LENGTH, length, 0)
        self._add(features, PhraseFeature.FIRST_CHARACTER, first, 0)
        self._add(features, PhraseFeature.LAST_CHARACTER, last, 0)
        self._add(features, PhraseFeature.FIRST_AND_LENGTH, first, min(length, 4))
        self._add(features, PhraseFeature.LAST_AND_LENGTH, last, min(length, 4))
        self._add(features, PhraseFeature.FIRST_POS_AND_BAND, first_pos, first_band)
        self._add(features, PhraseFeature.LAST_POS_AND_BAND, last_pos, last_band)
        self._add(features, PhraseFeature.CHARACTER_POS_PAIR, mix(first_pos, last_pos), length)
        if length > 2:
            self._add(features, PhraseFeature.FIRST_TWO, first, codes[start + 1])
            self._add(features, PhraseFeature.LAST_TWO, codes[end - 2], last)
        for at in range(start + 1, end - 1):
            pos = self._pos(self._slot(codes, at, at + 1))
            self._add(features, PhraseFeature.INNER_CHARACTER, codes[at], 0)
            self._add(features, PhraseFeature.INNER_POS, pos, length)
        return 0

    def _add_words(self, features: IntList, codes: Ints, start: Int, end: Int) -> Int:
        prefix_end: Int = max(end - 1, start + 1)
        while prefix_end > start + 1 and not self._is_known(codes, start, prefix_end):
            prefix_end -= 1
        suffix_start: Int = min(start + 1, end - 1)
        while suffix_start < end - 1 and not self._is_known(codes, suffix_start, end):
            suffix_start += 1
        prefix, suffix = hash_codes(codes, start, prefix_end), hash_codes(codes, suffix_start, end)
        # Each part of speech goes with the length of its word.
        prefix_pos = mix(self._pos(self.lexicon.slot(prefix)), min(prefix_end - start, 3))
        suffix_pos = mix(self._pos(self.lexicon.slot(suffix)), min(end - suffix_start, 3))
        # The two words overlap (0), meet (1), or have more between them (2).
        gap = min(max(suffix_start - prefix_end, -1), 1) + 1
        self._add(features, PhraseFeature.PREFIX_WORD, prefix, gap)
        self._add(features, PhraseFeature.SUFFIX_WORD, suffix, gap)
        self._add(features, PhraseFeature.PREFIX_POS, prefix_pos, gap)
        self._add(features, PhraseFeature.SUFFIX_POS, suffix_pos, gap)
        self._add(features, PhraseFeature.POS_PAIR, mix(prefix_pos, suffix_pos), gap)
        self._add(features, PhraseFeature.PREFIX_AND_SUFFIX_POS, prefix, suffix_pos)
        return self._add(features, PhraseFeature.SUFFIX_AND_PREFIX_POS, suffix, prefix_pos)

    def _add(self, features: IntList, feature: Int, first: Int, second: Int) -> Int:
        if not self.mask[feature]:
            return 0
        key = mix(mix(mix(feature, first), second), 0)
        return features.append(key >> (HASH_BITS - PHRASE_FEATURE_BITS))

    def _slot(self, codes: Ints, start: Int, end: Int) -> Int:
        return self.lexicon.slot(hash_codes(codes, start, end))

    def _is_known(self, codes: Ints, start: Int, end: Int) -> Int:
        return self.lexicon.cost_at(self._slot(codes, start, end)) > 0

    def _pos(self, slot: Int) -> Int:
        """Return the most frequent part of speech of a slot's word."""
        lexicon: Lexicon = self.lexicon
        entry = lexicon.entry_at(slot)
        first = lexicon.tag_offsets[entry]
        has_tag = entry > 0 and first < lexicon.tag_offsets[entry + 1]
        return self.pos_of_tag[lexicon.tag_ids[first]] if has_tag else 0
