"""Tag bigrams with Viterbi: a hidden Markov model, with feature weights added to its scores."""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.native import array, as_ints, ints
from spacy_uwd.core.storage import State, require_table
from spacy_uwd.lexicon import tagsets
from spacy_uwd.lexicon.tagsets import TagSet
from spacy_uwd.segmentation import tokens as sorts
from spacy_uwd.tagging.weights import restore_weights

if not cython.compiled:
    from math import log

    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.native import Int, Ints
    from spacy_uwd.lexicon.store import Lexicon, band_of
    from spacy_uwd.segmentation.tokens import Tokens
    from spacy_uwd.tagging.features import describe_context, describe_form

# A score is this many times a natural logarithm.
SCORE_UNIT = 32
_UNIT = cython.declare(cython.double, SCORE_UNIT)
_BEAM = cython.declare(cython.longlong, 4)
_LOWEST = cython.declare(cython.longlong, -(1 << 60))
_BOUND = cython.declare(cython.longlong, tagsets.BOUND)
_SINGLE = cython.declare(cython.longlong, sorts.SINGLE)
_LATIN = cython.declare(cython.longlong, sorts.LATIN)
_PUNCTUATION = cython.declare(cython.longlong, sorts.PUNCTUATION)
_BLANK = cython.declare(cython.longlong, sorts.BLANK)
_OWN = cython.declare(cython.longlong, sorts.OWN)


class Choices:
    """A word's best few tags, best first, and the features that scored them."""

    def __init__(self) -> None:
        self.keys = IntList()
        self.scores = ints(256)
        self.tags = ints(_BEAM + 1)
        self.values = ints(_BEAM + 1)
        self.size = 0

    def offer(self, tag: Int, value: Int) -> Int:
        at = self.size
        while at and self.values[at - 1] < value:
            self.tags[at] = self.tags[at - 1]
            self.values[at] = self.values[at - 1]
            at -= 1
        self.tags[at] = tag
        self.values[at] = value
        self.size = min(self.size + 1, _BEAM)
        return 0


class Tagger:
    def __init__(self, state: State, tagset: TagSet) -> None:
        self.count = count = len(tagset.names)
        for name, size in (("links", count * count), ("priors", count), ("open", count)):
            require_table(state[name], size, -(1 << 20), 1 << 20)
        self.weights = restore_weights(state, count)
        self.links = state["links"]
        self.priors = state["priors"]
        # For the tags that a new word may have, how likely; 0 for the others.
        self.open_priors = state["open"]
        self.open_tags = as_ints(np.flatnonzero(array(state["open"])))
        if len(self.open_tags) == 0:
            raise ValueError("no tag is open to new words")
        self.rare = state["rare"]
        self.helped = state["helped"]
        self.ids = tagset.ids
        self.log_counts = ints(1024)
        for seen in range(1, 1024):
            self.log_counts[seen] = int(_UNIT * log(seen))
        # The tag of a token that the corpus lacks, where its sort settles it.
        self.by_sort = ints(_OWN + 1)
        self.by_sort[_LATIN] = tagset.first_with("foreign")
        self.by_sort[_PUNCTUATION] = tagset.first_with("punctuation")

    def choose(self, tokens: Tokens, token: Int, choices: Choices) -> Int:
        lexicon: Lexicon = tokens.lexicon
        sort = tokens.sorts[token]
        entry = tokens.entries[token]
        usual = lexicon.top_tag(entry)
        choices.size = choices.keys.size = 0
        if sort == _BLANK:
            return choices.offer(0, 0)
        if sort == _OWN and tokens.claimed[tokens.starts[token]] in self.ids:
            return choices.offer(self.ids[tokens.claimed[tokens.starts[token]]], 0)
        if self.by_sort[sort]:
            return choices.offer(usual or self.by_sort[sort], 0)
        if sort == _SINGLE and not usual and not (self.helped and band_of(lexicon.facts[entry], 1)):
            return choices.offer(_BOUND, 0)
        return self._score(tokens, token, token + 1, entry, -1, -1, choices)

    def guess(self, tokens: Tokens, first: Int, stop: Int, choices: Choices) -> Int:
        """The tag of several tokens taken as one word, between the tags around them."""
        entry = tokens.lexicon.find(tokens.codes, tokens.starts[first], tokens.ends[stop - 1])
        choices.size = choices.keys.size = 0
        self._score(tokens, first, stop, entry, tokens.tag(first - 1), tokens.tag(stop), choices)
        return choices.tags[0]

    def _score(
        self,
        tokens: Tokens,
        first: Int,
        stop: Int,
        entry: Int,
        left: Int,
        right: Int,
        choices: Choices,
    ) -> Int:
        lexicon: Lexicon = tokens.lexicon
        low: Int = lexicon.tag_offsets[entry]
        high: Int = lexicon.tag_offsets[entry + 1]
        is_open = low == high or lexicon.tag_counts[low] < self.rare
        if not is_open and high - low == 1:
            return choices.offer(lexicon.tag_ids[low], 0)
        if is_open:
            describe_form(tokens, first, stop, entry, choices.keys)
        describe_context(tokens, first, stop, entry, choices.keys)
        for tag in range(self.count):
            choices.scores[tag] = 0
        self.weights.add_to(choices.keys, choices.scores)
        for item in range(low, high):
            tag = lexicon.tag_ids[item]
            seen: Int = lexicon.tag_counts[item]
            own: Int = self.log_counts[seen] if seen < 1024 else int(_UNIT * log(seen))
            choices.offer(tag, choices.scores[tag] + own - self.priors[tag])
            choices.scores[tag] = _LOWEST
        for item in range(len(self.open_tags) if is_open else 0):
            tag = self.open_tags[item]
            if choices.scores[tag] != _LOWEST:
                value = choices.scores[tag] + self.open_priors[tag] - self.priors[tag]
                if left >= 0:
                    value += self.links[left * self.count + tag]
                    value += self.links[tag * self.count + right]
                choices.offer(tag, value)
        return 0

    def tag(self, tokens: Tokens) -> Int:
        """Fill `tokens.tags`."""
        choices = Choices()
        # Row 0 is the edge before the text, and the last row the edge after it.
        tags: Ints = ints(_BEAM * (tokens.size + 2))
        totals: Ints = ints(_BEAM * (tokens.size + 2))
        back: Ints = ints(_BEAM * (tokens.size + 2))
        earlier: Int = 1
        for token in range(tokens.size + 1):
            if token < tokens.size:
                self.choose(tokens, token, choices)
            else:
                choices.size = 0
                choices.offer(0, 0)
            row = _BEAM * token
            for choice in range(choices.size):
                tag = choices.tags[choice]
                best = _LOWEST
                for before in range(row, row + earlier):
                    total = totals[before] + self.links[tags[before] * self.count + tag]
                    if total > best:
                        best = total
                        back[row + _BEAM + choice] = before
                tags[row + _BEAM + choice] = tag
                totals[row + _BEAM + choice] = best + choices.values[choice]
            earlier = choices.size
        at = _BEAM * (tokens.size + 1)
        for token in range(tokens.size - 1, -1, -1):
            at = back[at]
            tokens.tags[token] = tags[at]
        return 0
