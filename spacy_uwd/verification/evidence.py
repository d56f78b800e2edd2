"""The verifier's features, in the groups by which a decision is explained."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.linear import Features, bit_length, logit
    from spacy_uwd.core.native import Int, Ints, Shorts, mix
    from spacy_uwd.lexicon.store import Lexicon, band_of, hint_of
    from spacy_uwd.segmentation.chain import Chain
    from spacy_uwd.segmentation.tokens import Tokens
    from spacy_uwd.tagging.tagger import Choices, Tagger
    from spacy_uwd.verification.candidates import Candidates
    from spacy_uwd.verification.checks import (
        Mentions,
        fits_context,
        has_valid_structure,
        is_consistent,
    )

GROUPS = ("character model", "recurrence", "word lists", "rules", "category", "pieces", "prior")
_CHARACTERS = cython.declare(cython.longlong, 0)
_RECURRENCE = cython.declare(cython.longlong, 1)
_LISTS = cython.declare(cython.longlong, 2)
_RULES = cython.declare(cython.longlong, 3)
_CATEGORY = cython.declare(cython.longlong, 4)
_PIECES = cython.declare(cython.longlong, 5)
_PRIOR = cython.declare(cython.longlong, 6)


def describe(
    candidates: Candidates, mentions: Mentions, tagger: Tagger, source_keys: Ints, weights: Shorts
) -> Features:
    """One row for each live candidate. Also fills in the candidates' tags."""
    tokens: Tokens = candidates.tokens
    features = Features(len(GROUPS), candidates.live.size, weights)
    choices = Choices()
    for item in range(candidates.live.size):
        candidate = candidates.live.items[item]
        if item + 1 < candidates.live.size:
            _expect_overlaps(candidates, candidates.live.items[item + 1])
        first = candidates.firsts[candidate]
        stop = candidates.stops[candidate]
        length = min(candidates.end(candidate) - candidates.start(candidate), 5)
        candidates.tags[candidate] = tag = tagger.guess(
            tokens, first, stop, candidates.slots[candidate], choices
        )
        features.mark(_PRIOR, 1, 0)
        if tokens.chain is not None:
            _describe_chances(candidates, candidate, tokens.chain, length, features)
        _describe_recurrence(candidates, candidate, mentions, features)
        _describe_lists(candidates, candidate, length, features)
        _describe_overlaps(candidates, candidate, length, features)
        row = candidates.first_row[candidate]
        while row >= 0:
            features.mark(_RULES, 30, source_keys[candidates.proposals.sources.items[row]])
            row = candidates.next_row[row]
        features.mark(_RULES, 31, has_valid_structure(candidates, candidate))
        features.mark(_CATEGORY, 40, tag * 8 + length)
        features.mark(_CATEGORY, 41, tag * 16 + bit_length(choices.margin >> 5))
        features.mark(_CATEGORY, 42, tag * 256 + tokens.tag(first - 1))
        features.mark(_CATEGORY, 43, tag * 256 + tokens.tag(stop))
        features.mark(_CATEGORY, 44, fits_context(candidates, candidate))
        _describe_pieces(tokens, first, stop, tag, features)
        features.end_row()
    return features


@cython.cfunc
def _describe_chances(
    candidates: Candidates, candidate: Int, chain: Chain, length: Int, features: Features
) -> Int:
    odds: float = logit(candidates.chances[candidate])
    features.weigh(_CHARACTERS, 10, odds)
    features.weigh(_CHARACTERS, mix(11, length), odds / 4)
    features.mark(_CHARACTERS, 12, int(odds + 10))
    features.weigh(_CHARACTERS, 13, logit(chain.cut_probability(candidates.start(candidate))) / 4)
    return features.weigh(
        _CHARACTERS, 14, logit(chain.cut_probability(candidates.end(candidate))) / 4
    )


@cython.cfunc
def _describe_recurrence(
    candidates: Candidates, candidate: Int, mentions: Mentions, features: Features
) -> Int:
    string = candidates.strings[candidate]
    count = mentions.counts[string]
    features.mark(_RECURRENCE, 20, is_consistent(candidates, candidate, mentions))
    if count > 1:
        fixed: Int = (mentions.lefts[string] >= 0) + 2 * (mentions.rights[string] >= 0)
        features.mark(_RECURRENCE, 21, 4 * min(count, 4) + fixed)
        pieces = candidates.stops[candidate] - candidates.firsts[candidate]
        length = candidates.end(candidate) - candidates.start(candidate)
        shape: Int = 4 * min(length, 5) + 2 * (pieces == length) + (fixed > 0)
        features.mark(_RECURRENCE, 23, 32 * min(count, 3) + shape)
        if candidates.tokens.chain is not None:
            own: float = candidates.chances[candidate]
            elsewhere: float = max(mentions.chances[string] - own, 0.0) / (count - 1)
            features.weigh(_RECURRENCE, mix(22, min(count, 3)), (logit(elsewhere) - logit(own)) / 4)
    return 0


@cython.cfunc
def _describe_lists(candidates: Candidates, candidate: Int, length: Int, features: Features) -> Int:
    tokens: Tokens = candidates.tokens
    lexicon: Lexicon = tokens.lexicon
    facts = lexicon.slots[candidates.slots[candidate] + 1]
    bands: Int = 0
    for word_list in range(1, lexicon.lists):
        band = band_of(facts, word_list)
        features.mark(_LISTS, 25, (word_list * 8 + length) * 32 + min(band, 6))
        bands = 5 * bands + min(band, 4)
        if band:
            hint = word_list * 32 + hint_of(facts, word_list)
            features.mark(_LISTS, 26, hint)
            features.mark(_LISTS, 27, hint * 256 + candidates.tags[candidate])
            # A string nearly as common as its rarest piece is more than their chance meeting.
            rarest: Int = 31
            for token in range(candidates.firsts[candidate], candidates.stops[candidate]):
                rarest = min(rarest, band_of(lexicon.slots[tokens.slots[token] + 1], word_list))
            features.mark(_LISTS, 28, (word_list * 8 + length) * 32 + ((32 + band - rarest) >> 1))
    return features.mark(_LISTS, 29, bands * 8 + length)


@cython.cfunc
def _describe_overlaps(
    candidates: Candidates, candidate: Int, length: Int, features: Features
) -> Int:
    """The listed words that it holds, and those that straddle its edges."""
    tokens: Tokens = candidates.tokens
    start = candidates.start(candidate)
    end = candidates.end(candidate)
    features.mark(_LISTS, 60, _standing(tokens, start, end - 1) * 8 + length)
    features.mark(_LISTS, 61, _standing(tokens, start + 1, end) * 8 + length)
    features.mark(_LISTS, 62, _standing(tokens, start - 1, start + 1) * 8 + length)
    return features.mark(_LISTS, 63, _standing(tokens, end - 1, end + 1) * 8 + length)


@cython.cfunc
def _expect_overlaps(candidates: Candidates, candidate: Int) -> Int:
    """Start loading the lexicon's slots for those strings."""
    tokens: Tokens = candidates.tokens
    start = candidates.start(candidate)
    end = candidates.end(candidate)
    tokens.lexicon.expect(tokens.hash(start, end - 1))
    tokens.lexicon.expect(tokens.hash(start + 1, end))
    tokens.lexicon.expect(tokens.hash(max(start - 1, 0), start + 1))
    return tokens.lexicon.expect(tokens.hash(end - 1, min(end + 1, len(tokens.codes))))


@cython.cfunc
def _standing(tokens: Tokens, start: Int, end: Int) -> Int:
    """How common the last list has a string, and whether the corpus has it."""
    facts: Int = tokens.facts(start, end) if start >= 0 and end <= len(tokens.codes) else 0
    return (min(band_of(facts, tokens.lexicon.lists - 1), 6) & 6) + (band_of(facts, 0) > 0)


@cython.cfunc
def _describe_pieces(tokens: Tokens, first: Int, stop: Int, tag: Int, features: Features) -> Int:
    lengths: Int = 0
    flags: Int = 0
    tags: Int = 0
    for token in range(first, min(stop, first + 4)):
        lengths = 4 * lengths + min(tokens.length(token), 3)
        flags = 2 * flags + tokens.flags[token]
        tags = 256 * tags + tokens.tags[token]
    features.mark(_RULES, 32, lengths * 16 + flags)
    features.mark(_PIECES, 50, lengths * 256 + tag)
    features.mark(_PIECES, 51, tags * 256 + lengths)
    features.mark(_PIECES, 52, mix(tokens.hashes[first], stop - first > 2))
    features.mark(_PIECES, 53, mix(tokens.hashes[stop - 1], tokens.length(stop - 2)))
    features.mark(_PIECES, 54, mix(tokens.hashes[stop - 1], tokens.tags[stop - 2]))
    features.mark(_PIECES, 55, mix(tokens.word(first - 1), tag))
    features.mark(_PIECES, 56, mix(tokens.word(stop), tag))
    before: Int = 2 * tokens.continues(first) + (first > 0 and tokens.flags[first - 1])
    after: Int = 2 * tokens.continues(stop) + (stop < tokens.size and tokens.flags[stop])
    return features.mark(_RULES, 33, before * 4 + after)
