"""Tag bigrams with Viterbi: a hidden Markov model, with feature weights added to its scores.

A word's counts and form give a shortlist of tags, and its context weighs those. A shortlist
is one integer with 14 bits for each tag: its number plus one, and how far it trails the best.
"""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.linear import spread_weights
from spacy_uwd.core.native import array, as_ints, on_large_pages
from spacy_uwd.core.storage import State, require, require_table
from spacy_uwd.lexicon import tagsets
from spacy_uwd.segmentation import tokens as sorts
from spacy_uwd.tagging.features import MAX_KEYS, SLOTS

if not cython.compiled:
    from math import log

    from spacy_uwd.core.buffers import ints, packed
    from spacy_uwd.core.native import Int, Ints, Packed, Shorts, prefetch
    from spacy_uwd.lexicon.store import Lexicon, band_of, entry_in
    from spacy_uwd.segmentation.tokens import Tokens
    from spacy_uwd.tagging.features import describe_context, describe_form
    from spacy_uwd.text.constants import Kind

# A score is this many times a natural logarithm.
SCORE_UNIT = 32
_UNIT = cython.declare(cython.double, SCORE_UNIT)
_BEAM = cython.declare(cython.longlong, 4)
_MAX_TRAIL = cython.declare(cython.longlong, 5 * SCORE_UNIT)
_LOWEST = cython.declare(cython.longlong, -(1 << 60))
_BOUND = cython.declare(cython.longlong, tagsets.BOUND)
_FUNCTION = cython.declare(cython.longlong, tagsets.ROLES["function"])
_SINGLE = cython.declare(cython.longlong, sorts.SINGLE)
_LATIN = cython.declare(cython.longlong, sorts.LATIN)
_PUNCTUATION = cython.declare(cython.longlong, sorts.PUNCTUATION)
_BLANK = cython.declare(cython.longlong, sorts.BLANK)
_OWN = cython.declare(cython.longlong, sorts.OWN)


class Choices:
    """A word's best few tags, and the features that scored them."""

    def __init__(self) -> None:
        block: Ints = ints(2 * _BEAM + 2 + MAX_KEYS)
        self.tags = block[: _BEAM + 1]
        self.values = block[_BEAM + 1 : 2 * _BEAM + 2]
        self.keys = block[2 * _BEAM + 2 :]
        self.sums = packed(tagsets.MAX_TAGS)
        self.key_count = self.size = self.margin = 0

    def offer(self, tag: Int, value: Int) -> Int:
        at = self.size
        if at == _BEAM and self.values[at - 1] >= value:
            return 0
        while at and self.values[at - 1] < value:
            self.tags[at] = self.tags[at - 1]
            self.values[at] = self.values[at - 1]
            at -= 1
        self.tags[at] = tag
        self.values[at] = value
        self.size = min(self.size + 1, _BEAM)
        return 0


class Tagger:
    def __init__(self, state: State, lexicon: Lexicon) -> None:
        tagset = lexicon.tagset
        self.count = count = len(tagset.names)
        for name, size in (("links", count * count), ("priors", count), ("open", count)):
            require_table(state[name], size, -(1 << 20), 1 << 20)
        self.weights = spread_weights(state, SLOTS)
        self.links = state["links"]
        self.priors = state["priors"]
        # For the tags that a new word may have, how likely; 0 for the others.
        self.open_priors = state["open"]
        self.open_tags = as_ints(np.flatnonzero(array(state["open"])))
        require(len(self.open_tags), "no tag is open to new words")
        self.rare = state["rare"]
        self.helped = state["helped"]
        self.ids = tagset.ids
        # The shortlists of this lexicon's entries, filled as they are met.
        self.lexicon: Lexicon | None = lexicon
        self.remembered = on_large_pages(len(lexicon.facts), np.longlong).data
        # Training takes this from the tags that the tokens have, so that they must win clearly.
        self.handicap = 0
        # The tag of a token that the corpus lacks, where its sort settles it.
        self.by_sort = ints(_OWN + 1)
        self.by_sort[_LATIN] = tagset.first_with("foreign")
        self.by_sort[_PUNCTUATION] = tagset.first_with("punctuation")

    def choose(self, tokens: Tokens, token: Int, choices: Choices) -> Int:
        choices.key_count = 0
        shortlist = self._token_shortlist(tokens, token, choices)
        return self._in_context(tokens, token, token + 1, tokens.slots[token], shortlist, choices)

    def guess(self, tokens: Tokens, first: Int, stop: Int, slot: Int, choices: Choices) -> Int:
        """The tag of several tokens taken as one word, between the tags around them."""
        shortlist = self._shortlist(
            tokens, tokens.starts[first], tokens.ends[stop - 1], slot, choices
        )
        self._in_context(tokens, first, stop, slot, shortlist, choices)
        left = tokens.tag(first - 1)
        right = tokens.tag(stop)
        count, choices.size = choices.size, 0
        for item in range(count):
            tag = choices.tags[item]
            links = self.links[left * self.count + tag] + self.links[tag * self.count + right]
            # A small corpus lacks some conjunctions and pronouns, but the lexicon has them all.
            closed: Int = tokens.lexicon.roles[tag] == _FUNCTION
            choices.offer(tag, choices.values[item] + links - closed * 4 * _MAX_TRAIL)
        choices.margin = choices.values[0] - choices.values[1] if count > 1 else 2 * _MAX_TRAIL
        return choices.tags[0]

    def _token_shortlist(self, tokens: Tokens, token: Int, choices: Choices) -> Int:
        sort = tokens.sorts[token]
        slot = tokens.slots[token]
        facts = tokens.lexicon.slots[slot + 1]
        if sort == _BLANK:
            return 1
        if sort == _OWN and tokens.claimed[tokens.starts[token]] in self.ids:
            own: Int = self.ids[tokens.claimed[tokens.starts[token]]]
            return own + 1
        if not facts & 31:
            if self.by_sort[sort]:
                return self.by_sort[sort] + 1
            if sort == _SINGLE and not (self.helped and band_of(facts, 1)):
                return _BOUND + 1
        entry = entry_in(tokens.lexicon.slots[slot]) if tokens.lexicon is self.lexicon else 0
        if self.remembered[entry]:
            return self.remembered[entry]
        shortlist = self._shortlist(tokens, tokens.starts[token], tokens.ends[token], slot, choices)
        if entry:
            self.remembered[entry] = shortlist
        return shortlist

    def _shortlist(self, tokens: Tokens, start: Int, end: Int, slot: Int, choices: Choices) -> Int:
        lexicon: Lexicon = tokens.lexicon
        entry = entry_in(lexicon.slots[slot])
        low: Int = lexicon.tag_offsets[entry]
        high: Int = lexicon.tag_offsets[entry + 1]
        choices.size = choices.key_count = 0
        if low == high or (
            lexicon.tag_counts[low] < self.rare and tokens.kinds[start] <= Kind.LETTER
        ):
            choices.key_count = describe_form(
                tokens, start, end, lexicon.slots[slot + 1], choices.keys
            )
        for key in range(choices.key_count if cython.compiled else 0):
            prefetch(cython.address(self.weights[choices.keys[key]]))
            prefetch(cython.address(self.weights[choices.keys[key] + 32]))
        self._weigh_all(choices)
        for item in range(low, high):
            seen: Int = int(_UNIT * log(lexicon.tag_counts[item]))
            choices.offer(lexicon.tag_ids[item], seen + choices.sums[lexicon.tag_ids[item]])
        for choice in range(len(self.open_tags) if choices.key_count else 0):
            tag = self.open_tags[choice]
            item = low
            while item < high and lexicon.tag_ids[item] != tag:
                item += 1
            if item == high:
                choices.offer(tag, self.open_priors[tag] + choices.sums[tag])
        shortlist: Int = 0
        for choice in range(choices.size - 1, -1, -1):
            trail = choices.values[0] - choices.values[choice]
            if trail <= _MAX_TRAIL:
                shortlist = (shortlist << 14) + ((trail >> 2) << 8) + choices.tags[choice] + 1
        return shortlist

    def _weigh_all(self, choices: Choices) -> Int:
        """Whole rows, which the compiler adds several tags at a time."""
        sums: Packed = choices.sums
        weights: Shorts = self.weights
        count: Int = self.count
        for tag in range(count):
            sums[tag] = 0
        for key in range(choices.key_count):
            row: Int = choices.keys[key]
            for tag in range(count):
                sums[tag] += weights[row + tag]
        return 0

    def _weigh(self, choices: Choices, tag: Int, first_key: Int) -> Int:
        total: Int = 0
        for key in range(first_key, choices.key_count):
            total += self.weights[choices.keys[key] + tag]
        return total

    def _in_context(
        self, tokens: Tokens, first: Int, stop: Int, slot: Int, shortlist: Int, choices: Choices
    ) -> Int:
        forms = choices.key_count
        if shortlist >> 14:
            facts = tokens.lexicon.slots[slot + 1]
            choices.key_count = describe_context(tokens, first, stop, facts, choices.keys, forms)
        choices.size = 0
        while shortlist:
            choices.tags[choices.size] = tag = (shortlist & 255) - 1
            trail = 4 * ((shortlist >> 8) & 63)
            choices.values[choices.size] = (
                self._weigh(choices, tag, forms) - trail - self.priors[tag]
            )
            choices.size += 1
            shortlist >>= 14
        return 0

    def tag(self, tokens: Tokens) -> Int:
        """Fill `tokens.tags`."""
        choices = Choices()
        # A cell is a tag, its best path's score, and that path's cell before. The first cell is
        # the edge before the text.
        cells: Ints = ints(3 * (_BEAM * tokens.size + 2))
        earlier: Int = 0
        used: Int = 3
        for token in range(tokens.size + 1):
            if cython.compiled and token + 6 < tokens.size:
                ahead = entry_in(tokens.lexicon.slots[tokens.slots[token + 6]])
                prefetch(
                    cython.address(self.remembered[ahead if tokens.lexicon is self.lexicon else 0])
                )
            if token < tokens.size:
                self.choose(tokens, token, choices)
            else:
                choices.size = 0
                choices.offer(0, 0)
            held: Int = tokens.tag(token)
            for choice in range(choices.size):
                tag = choices.tags[choice]
                cell = used + 3 * choice
                best = _LOWEST
                back = before = earlier
                while before < used:
                    total = cells[before + 1] + self.links[cells[before] * self.count + tag]
                    back = before if total > best else back
                    best = max(best, total)
                    before += 3
                cells[cell] = tag
                cells[cell + 1] = best + choices.values[choice] - (tag == held) * self.handicap
                cells[cell + 2] = back
            earlier = used
            used += 3 * choices.size
        for token in range(tokens.size - 1, -1, -1):
            earlier = cells[earlier + 2]
            tokens.tags[token] = cells[earlier]
        return 0
