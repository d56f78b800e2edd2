"""Detection rules as a table: learning them, scoring them and screening them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from spacy_uwd.core.native import Array, array, as_packed
from spacy_uwd.core.storage import State, require, require_strings, require_table
from spacy_uwd.lexicon.constants import Reserved
from spacy_uwd.stages.detection.constants import (
    BANDS,
    FIRST_BAND,
    FIRST_TAG,
    FIRST_WORD,
    KEY,
    MIN_ACCURACY,
    SLOTS,
)
from spacy_uwd.stages.segmentation.constants import TokenType
from spacy_uwd.stages.segmentation.tokens import Tokens

# Chen and Bai's ten types. Of the five slots, w holds a word and t a tag.
RULE_TYPES = (
    "..w..",
    ".ww..",
    "..ww.",
    "..t..",
    "..tt.",
    ".tt..",
    "..wt.",
    ".tw..",
    "ttw..",
    "..wtt",
)
# Our own rule type, in which m holds a probability band.
_BAND_TYPE = "..m.."
Pattern = tuple[int, ...]


@dataclass(frozen=True)
class RuleSet:
    vocabulary: list[str]
    patterns: Array
    matches: Array
    errors: Array

    @property
    def accuracies(self) -> Array:
        return np.asarray((self.matches - self.errors) / np.maximum(self.matches, 1))

    def take(self, rows: Array) -> RuleSet:
        return RuleSet(self.vocabulary, self.patterns[rows], self.matches[rows], self.errors[rows])

    def selected(self, accuracy: float, applicability: int) -> Array:
        """Return the rows that pass both thresholds."""
        passes = (self.accuracies >= accuracy - 1e-9) & (self.matches >= applicability)
        return np.flatnonzero(passes)

    def screened(self, accuracy: float, applicability: int) -> RuleSet:
        """Return the selected rules, except those that a shorter selected rule subsumes."""
        rules = self.take(self.selected(accuracy, applicability))
        return rules.take(np.flatnonzero(rules.best_subsuming() < 0))

    def best_subsuming(self) -> Array:
        """Return, for each rule, the best accuracy of the rules that subsume it, or -1."""
        patterns = list(map(tuple, self.patterns.tolist()))
        accuracy = dict(zip(patterns, self.accuracies.tolist(), strict=True))
        parts = ([accuracy.get(part, -1.0) for part in _parts(pattern)] for pattern in patterns)
        return np.array([max(found, default=-1.0) for found in parts])

    def require_fit(self, tag_count: int) -> None:
        """Each slot must hold nothing, a tag of the tag set, a word of the vocabulary or a band."""
        slots = self.patterns
        is_tag_or_empty = (slots >= 0) & (slots < FIRST_TAG + tag_count)
        is_word = (slots >= FIRST_WORD) & (slots < FIRST_WORD + len(self.vocabulary))
        is_band = (slots >= FIRST_BAND) & (slots < FIRST_BAND + len(BANDS))
        is_band &= np.arange(SLOTS) == KEY
        require((is_tag_or_empty | is_word | is_band).all(), "a rule has no tag")

    def state(self) -> State:
        used, slots = np.unique(self.patterns[self.patterns >= FIRST_WORD], return_inverse=True)
        patterns = self.patterns.copy()
        patterns[patterns >= FIRST_WORD] = slots + FIRST_WORD
        return {
            "vocabulary": [self.vocabulary[word - FIRST_WORD] for word in used],
            "slots": as_packed(patterns.T),
            "matches": as_packed(self.matches),
            "errors": as_packed(self.errors),
        }


def restore_rules(state: State, tag_count: int) -> RuleSet:
    size, vocabulary = len(state["matches"]), state["vocabulary"]
    require_strings(vocabulary)
    require_table(state["slots"], SLOTS * size, 0, FIRST_WORD + len(vocabulary) - 1)
    require_table(state["errors"], size, 0, 1 << 31)
    patterns = array(state["slots"]).reshape(SLOTS, size).T.astype(np.int64)
    rules = RuleSet(vocabulary, patterns, array(state["matches"]), array(state["errors"]))
    rules.require_fit(tag_count)
    return rules


def _parts(pattern: Pattern) -> Iterator[Pattern]:
    """Yield the shorter patterns around the same key."""
    filled = [slot for slot, value in enumerate(pattern) if value]
    for low in range(min(filled, default=KEY), KEY + 1):
        for high in range(KEY, max(filled, default=KEY) + 1):
            part = (0,) * low + pattern[low : high + 1] + (0,) * (SLOTS - 1 - high)
            if part != pattern:
                yield part


def _band(tokens: Tokens, token: int) -> int:
    """Return the slot value of a token's band, or 0."""
    if tokens.crf is None:
        return 0
    probability = 1000 * tokens.crf.word_probability(tokens.starts[token], tokens.ends[token])
    return next(
        (FIRST_BAND + band for band, minimum in enumerate(BANDS) if probability >= minimum), 0
    )


class Instances:
    """The single characters of a corpus, with their contexts and whether each is improper."""

    def __init__(self, texts: Iterable[tuple[Tokens, Array]], vocabulary: list[str]) -> None:
        """Each text has a mask of its correctly segmented tokens. `vocabulary` is extended."""
        ids = {word: FIRST_WORD + number for number, word in enumerate(vocabulary)}
        words, tags = [np.zeros((0, SLOTS), np.int64)], [np.zeros((0, SLOTS), np.int64)]
        improper, bands = [np.zeros(0, bool)], list[int]()
        for tokens, right in texts:
            folded, types = tokens.text.folded, np.asarray(tokens.types)
            spans = zip(memoryview(tokens.starts), memoryview(tokens.ends), strict=True)
            row = np.array([ids.setdefault(folded[a:b], FIRST_WORD + len(ids)) for a, b in spans])
            row[types == TokenType.BLANK] = 0
            # A bound morpheme is improper whatever a rule says.
            keys = np.flatnonzero(
                (types == TokenType.SINGLE) & (np.asarray(tokens.tags) != Reserved.BOUND)
            )
            window = keys[:, None] + np.arange(SLOTS)
            words.append(np.pad(row.astype(np.int64), KEY)[window])
            tags.append(np.pad(np.asarray(tokens.tags), KEY)[window] + FIRST_TAG)
            improper.append(~right[keys])
            bands += [_band(tokens, key) for key in keys.tolist()]
        self.vocabulary = list(ids)
        self.words, self.tags = np.concatenate(words), np.concatenate(tags)
        self.improper = np.concatenate(improper)
        self.bands = np.outer(np.array(bands, np.int64), np.arange(SLOTS) == KEY)

    def learn(self, applicability: int, sure_bands: int = 0) -> RuleSet:
        """Return every rule that some accuracy threshold would keep.

        Characters in the first `sure_bands` bands count only for their band's rule. They are easy
        cases, and would make other rules look more accurate than they are.
        """
        is_sure = np.isin(self.bands[:, KEY], FIRST_BAND + np.arange(sure_bands))
        tables = []
        for shape in (*RULE_TYPES, _BAND_TYPE):
            is_word, is_tag, is_band = (np.array([s == kind for s in shape]) for kind in "wtm")
            rows = self.words * is_word + self.tags * is_tag + self.bands * is_band
            filled = rows[:, is_word | is_tag | is_band]
            usable = filled.all(axis=1) & ~(is_sure & (shape != _BAND_TYPE))
            rows, filled = rows[usable], filled[usable]
            codes = filled @ (1 << (21 * np.arange(filled.shape[1])))
            _, first, rule = np.unique(codes, return_index=True, return_inverse=True)
            errors = np.bincount(rule, self.improper[usable]).astype(np.int64)
            tables.append(np.column_stack([rows[first], np.bincount(rule), errors]))
        table = np.concatenate(tables)
        rules = RuleSet(self.vocabulary, table[:, :SLOTS], table[:, SLOTS], table[:, SLOTS + 1])
        rules = rules.take(rules.selected(MIN_ACCURACY, applicability))
        return rules.take(np.flatnonzero(rules.best_subsuming() < rules.accuracies))

    def score(self, alternatives: list[list[int]]) -> tuple[int, int]:
        """Count the matches and errors of a pattern that lists the alternatives for each slot."""
        matched = np.ones(len(self.improper), bool)
        for slot, values in enumerate(alternatives):
            if values != [0]:
                columns = (self.words[:, slot], self.tags[:, slot], self.bands[:, slot])
                matched &= np.isin(columns, values).any(axis=0)
        return int(matched.sum()), int(self.improper[matched].sum())
