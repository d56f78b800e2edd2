"""Tag bigrams with Viterbi: a hidden Markov model, with feature weights added to its scores.

A word's counts and form give a shortlist of tags, which its context then scores. A shortlist is
one integer, with the best tag in the lowest bits, so that it can be cached for each word.
"""

from __future__ import annotations

import cython
import numpy as np

from spacy_uwd.core.linear import spread_weights
from spacy_uwd.core.native import array, as_ints, on_large_pages
from spacy_uwd.core.storage import State, require, require_table
from spacy_uwd.stages.tagging.features import TAGGER_FEATURES

if not cython.compiled:
    from math import log

    from spacy_uwd.core.buffers import ints, packed
    from spacy_uwd.core.native import Int, Ints, Packed, Shorts, prefetch
    from spacy_uwd.lexicon.constants import CORPUS_LIST, HELPER_LIST, Reserved, Role
    from spacy_uwd.lexicon.store import Lexicon, band_of
    from spacy_uwd.stages.segmentation.constants import TokenType
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.tagging.constants import (
        BATCH,
        BEAM,
        ITEM_BITS,
        MAX_CONTEXT_KEYS,
        MAX_KEYS,
        MAX_TRAIL,
        NO_SCORE,
        ROW_SLOTS,
        SCORE_UNIT,
        TAG_BITS,
        TRAIL_BITS,
        TRAIL_STEP,
        WEIGHT_SLOTS,
        Cell,
    )
    from spacy_uwd.stages.tagging.features import describe_context, describe_form
    from spacy_uwd.text.constants import CharacterType


class Choices:
    """A word's best few tags, and the features that scored them."""

    def __init__(self, tag_count: Int, spare_keys: Int = 0) -> None:
        block: Ints = ints(2 * BEAM + 2 + MAX_KEYS + spare_keys)
        self.tags = block[: BEAM + 1]
        self.values = block[BEAM + 1 : 2 * BEAM + 2]
        self.keys = block[2 * BEAM + 2 :]
        self.sums = packed(tag_count)
        self.key_count = self.form_keys = self.shortlist = self.size = self.margin = 0

    def offer(self, tag: Int, value: Int) -> Int:
        at = self.size
        if at == BEAM and self.values[at - 1] >= value:
            return 0
        while at and self.values[at - 1] < value:
            self.tags[at] = self.tags[at - 1]
            self.values[at] = self.values[at - 1]
            at -= 1
        self.tags[at] = tag
        self.values[at] = value
        self.size = min(self.size + 1, BEAM)
        return 0


class Tagger:
    def __init__(self, state: State, lexicon: Lexicon) -> None:
        tagset = lexicon.tagset
        self.count = count = len(tagset.names)
        for name, size in (("links", count * count), ("priors", count), ("open", count)):
            require_table(state[name], size, -(1 << 20), 1 << 20)
        self.feature_mask = TAGGER_FEATURES.trained_mask(state)
        self.weights = spread_weights(state, WEIGHT_SLOTS, ROW_SLOTS)
        self.transitions = state["links"]
        self.priors = state["priors"]
        # The score of each tag that a new word may have, and 0 for the others.
        self.open_priors = state["open"]
        self.open_tags = as_ints(np.flatnonzero(array(state["open"])))
        require(len(self.open_tags), "no tag is open to new words")
        self.rare = state["rare"]
        self.helped = state["helped"]
        self.ids = tagset.ids
        # A cache of the shortlists of this lexicon's entries.
        self.lexicon: Lexicon | None = lexicon
        self.shortlists = on_large_pages(len(lexicon.list_entries), np.longlong).data
        # Training subtracts this from the gold tags' scores, so that they must win by a margin.
        self.handicap = 0
        # The tag of a token that the corpus lacks, if its TokenType decides the tag.
        roles = {TokenType.LATIN: "foreign", TokenType.PUNCTUATION: "punctuation"}
        self.by_type = ints(TokenType.OWN + 1)
        token_type: Int
        for token_type, role in roles.items():
            self.by_type[token_type] = tagset.first_with(role)
        self.number_tag = tagset.first_with("number")

    def choose(self, tokens: Tokens, token: Int, choices: Choices) -> Int:
        choices.key_count = 0
        choices.shortlist = self._token_shortlist(tokens, token, choices)
        self._describe_context(tokens, token, token + 1, tokens.slots[token], choices)
        return self._in_context(choices)

    def _prepare_batch(
        self, tokens: Tokens, first: Int, choices: Choices, shortlists: Ints, offsets: Ints
    ) -> Int:
        """Write the shortlists of some tokens, and the offsets of their contexts' keys.

        Those keys follow the first MAX_KEYS in `choices`, which making a shortlist overwrites.
        """
        stop = min(first + BATCH, tokens.size)
        ahead = stop if first else 0
        for token in range(ahead, min(stop + BATCH, tokens.size) if cython.compiled else 0):
            prefetch(cython.address(self.shortlists[self._cache_index(tokens, token)]))
        offsets[0] = MAX_KEYS
        for token in range(first, stop):
            item = token - first
            shortlists[item] = choices.shortlist = self._token_shortlist(tokens, token, choices)
            choices.key_count = offsets[item]
            self._describe_context(tokens, token, token + 1, tokens.slots[token], choices)
            offsets[item + 1] = choices.key_count
        return 0

    def guess(self, tokens: Tokens, first: Int, stop: Int, slot: Int, choices: Choices) -> Int:
        """Return the best tag for a range of tokens taken as one word, given the tags around it."""
        start, end = tokens.starts[first], tokens.ends[stop - 1]
        choices.shortlist = self._shortlist(tokens, start, end, slot, choices)
        self._describe_context(tokens, first, stop, slot, choices)
        self._in_context(choices)
        left = tokens.tag(first - 1)
        right = tokens.tag(stop)
        count, choices.size = choices.size, 0
        for item in range(count):
            tag = choices.tags[item]
            transitions = (
                self.transitions[left * self.count + tag]
                + self.transitions[tag * self.count + right]
            )
            # A small corpus lacks some conjunctions and pronouns, but the lexicon has them all.
            closed: Int = tokens.lexicon.roles[tag] == Role.FUNCTION
            choices.offer(tag, choices.values[item] + transitions - closed * 4 * MAX_TRAIL)
        choices.margin = choices.values[0] - choices.values[1] if count > 1 else 2 * MAX_TRAIL
        return choices.tags[0]

    def _token_shortlist(self, tokens: Tokens, token: Int, choices: Choices) -> Int:
        token_type = tokens.types[token]
        slot = tokens.slots[token]
        list_entries = tokens.lexicon.list_entries_at(slot)
        if token_type == TokenType.BLANK:
            return _only(Reserved.EDGE)
        if tokens.user_tags and tokens.user_tags.get(tokens.starts[token]) in self.ids:
            return _only(self.ids[tokens.user_tags[tokens.starts[token]]])
        # Corpora have too few signed numbers and capital numerals to learn their tag.
        if token_type == TokenType.NUMBER and tokens.char_types[tokens.starts[token]] in (
            CharacterType.SYMBOL,
            CharacterType.HAN,
        ):
            return _only(self.number_tag)
        if not band_of(list_entries, CORPUS_LIST):
            if self.by_type[token_type]:
                return _only(self.by_type[token_type])
            if token_type == TokenType.SINGLE and not (
                self.helped and band_of(list_entries, HELPER_LIST)
            ):
                return _only(Reserved.BOUND)
        entry = self._cache_index(tokens, token)
        if self.shortlists[entry]:
            return self.shortlists[entry]
        shortlist = self._shortlist(tokens, tokens.starts[token], tokens.ends[token], slot, choices)
        if entry:
            self.shortlists[entry] = shortlist
        return shortlist

    def _cache_index(self, tokens: Tokens, token: Int) -> Int:
        """Return the token's index in the cache, or 0 if it cannot be cached."""
        return tokens.lexicon.entry_at(tokens.slots[token]) if tokens.lexicon is self.lexicon else 0

    def _shortlist(self, tokens: Tokens, start: Int, end: Int, slot: Int, choices: Choices) -> Int:
        lexicon: Lexicon = tokens.lexicon
        entry = lexicon.entry_at(slot)
        low: Int = lexicon.tag_offsets[entry]
        high: Int = lexicon.tag_offsets[entry + 1]
        choices.size = choices.key_count = 0
        if low == high or (
            lexicon.tag_counts[low] < self.rare and tokens.char_types[start] <= CharacterType.LETTER
        ):
            choices.key_count = describe_form(
                tokens, start, end, lexicon.list_entries_at(slot), self.feature_mask, choices.keys
            )
        # A row of weights may span two cache lines.
        for key in range(choices.key_count if cython.compiled else 0):
            prefetch(cython.address(self.weights[choices.keys[key]]))
            prefetch(cython.address(self.weights[choices.keys[key] + self.count - 1]))
        self._score_all_tags(choices)
        for item in range(low, high):
            seen: Int = int(SCORE_UNIT * log(lexicon.tag_counts[item]))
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
            if trail <= MAX_TRAIL:
                shortlist = _pushed(shortlist, choices.tags[choice], trail)
        return shortlist

    def _score_all_tags(self, choices: Choices) -> Int:
        """Sum the weights for all tags. Whole rows let the compiler vectorize the loop."""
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

    def _score_tag(self, choices: Choices, tag: Int, first_key: Int) -> Int:
        total: Int = 0
        for key in range(first_key, choices.key_count):
            total += self.weights[choices.keys[key] + tag]
        return total

    def _describe_context(
        self, tokens: Tokens, first: Int, stop: Int, slot: Int, choices: Choices
    ) -> Int:
        """Add the context's keys if the word has several tags, and prefetch their weights."""
        choices.form_keys = forms = choices.key_count
        if _rest(choices.shortlist):
            list_entries = tokens.lexicon.list_entries_at(slot)
            choices.key_count = describe_context(
                tokens, first, stop, list_entries, self.feature_mask, choices.keys, forms
            )
            best, second = _first_tag(choices.shortlist), _first_tag(_rest(choices.shortlist))
            for key in range(forms, choices.key_count if cython.compiled else 0):
                prefetch(cython.address(self.weights[choices.keys[key] + best]))
                prefetch(cython.address(self.weights[choices.keys[key] + second]))
        return 0

    def _in_context(self, choices: Choices) -> Int:
        shortlist, forms = choices.shortlist, choices.form_keys
        choices.size = 0
        while shortlist:
            choices.tags[choices.size] = tag = _first_tag(shortlist)
            trail = _first_trail(shortlist)
            choices.values[choices.size] = (
                self._score_tag(choices, tag, forms) - trail - self.priors[tag]
            )
            choices.size += 1
            shortlist = _rest(shortlist)
        return 0

    def tag(self, tokens: Tokens) -> Int:
        """Fill `tokens.tags`."""
        choices = Choices(self.count, BATCH * MAX_CONTEXT_KEYS)
        shortlists: Ints = ints(BATCH)
        offsets: Ints = ints(BATCH + 1)
        # The first cell is the edge before the text, and the last the edge after it.
        cells: Ints = ints(Cell.WIDTH * (BEAM * tokens.size + 2))
        # The cells of the token before lie from `earlier` up to `used`.
        earlier: Int = 0
        used: Int = Cell.WIDTH
        for token in range(tokens.size + 1):
            item = token & (BATCH - 1)
            if item == 0:
                self._prepare_batch(tokens, token, choices, shortlists, offsets)
            if token < tokens.size:
                choices.shortlist = shortlists[item]
                choices.form_keys, choices.key_count = offsets[item], offsets[item + 1]
                self._in_context(choices)
            else:
                choices.size = 0
                choices.offer(Reserved.EDGE, 0)
            held: Int = tokens.tags[token] if token < tokens.size else Reserved.EDGE
            for choice in range(choices.size):
                tag = choices.tags[choice]
                best: Int = NO_SCORE
                back = before = earlier
                while before < used:
                    transition = self.transitions[cells[before + Cell.TAG] * self.count + tag]
                    total = cells[before + Cell.SCORE] + transition
                    back = before if total > best else back
                    best = max(best, total)
                    before += Cell.WIDTH
                own: Int = choices.values[choice] - (tag == held) * self.handicap
                cell = used + Cell.WIDTH * choice
                cells[cell + Cell.TAG] = tag
                cells[cell + Cell.SCORE] = best + own
                cells[cell + Cell.BACK] = back
            earlier = used
            used += Cell.WIDTH * choices.size
        for token in range(tokens.size - 1, -1, -1):
            earlier = cells[earlier + Cell.BACK]
            tokens.tags[token] = cells[earlier + Cell.TAG]
        return 0


@cython.cfunc
def _pushed(shortlist: Int, tag: Int, trail: Int) -> Int:
    """Return the shortlist with another tag in front."""
    return (shortlist << ITEM_BITS) + (trail // TRAIL_STEP << TAG_BITS) + tag + 1


@cython.cfunc
def _only(tag: Int) -> Int:
    return _pushed(0, tag, 0)


@cython.cfunc
def _first_tag(shortlist: Int) -> Int:
    return (shortlist & ((1 << TAG_BITS) - 1)) - 1


@cython.cfunc
def _first_trail(shortlist: Int) -> Int:
    return TRAIL_STEP * ((shortlist >> TAG_BITS) & ((1 << TRAIL_BITS) - 1))


@cython.cfunc
def _rest(shortlist: Int) -> Int:
    return shortlist >> ITEM_BITS
