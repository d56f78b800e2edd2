"""The verifier's features, in the groups by which a decision is explained."""

from __future__ import annotations

import cython

from spacy_uwd.core.feature_sets import FeatureSet
from spacy_uwd.core.native import as_ints
from spacy_uwd.stages.verification import constants

if not cython.compiled:
    from spacy_uwd.core.linear import Features, bit_length, logit, odds_band
    from spacy_uwd.core.native import Flag, Int, Ints, Shorts, mix
    from spacy_uwd.lexicon.constants import CORPUS_LIST, MAX_BAND
    from spacy_uwd.lexicon.store import Lexicon, band_of, hint_of
    from spacy_uwd.stages.segmentation.crf import Crf
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.tagging.constants import SCORE_UNIT
    from spacy_uwd.stages.tagging.tagger import Choices, Tagger
    from spacy_uwd.stages.verification.candidates import Candidates
    from spacy_uwd.stages.verification.checks import (
        Mentions,
        fits_context,
        has_valid_structure,
        is_consistent,
    )
    from spacy_uwd.stages.verification.constants import GROUP_COUNT, VerifierFeature

VERIFIER_FEATURES = FeatureSet("verifier", constants.VerifierFeature, constants.ORIGINAL_FEATURES)
_GROUP_OF: Ints = as_ints(constants.GROUP_OF)


def describe(
    candidates: Candidates,
    mentions: Mentions,
    tagger: Tagger,
    source_keys: Ints,
    mask: Ints,
    weights: Shorts,
) -> Features:
    """Return a row of features for each live candidate, and fill in the candidates' tags."""
    tokens: Tokens = candidates.tokens
    features = Features(GROUP_COUNT)
    features.prepare(_GROUP_OF, mask, candidates.live.size, weights)
    choices = Choices(tagger.count)
    for item in range(candidates.live.size):
        candidate = candidates.live.items[item]
        if item + 1 < candidates.live.size:
            _prefetch_overlaps(candidates, candidates.live.items[item + 1])
        first = candidates.firsts[candidate]
        stop = candidates.stops[candidate]
        length = min(candidates.end(candidate) - candidates.start(candidate), 5)
        candidates.tags[candidate] = tag = tagger.guess(
            tokens, first, stop, candidates.slots[candidate], choices
        )
        features.mark(VerifierFeature.BIAS, 0)
        if tokens.crf is not None:
            _describe_probabilities(candidates, candidate, tokens.crf, length, features)
        _describe_recurrence(candidates, candidate, mentions, features)
        _describe_lists(candidates, candidate, length, features)
        _describe_overlaps(candidates, candidate, length, features)
        row = candidates.first_row[candidate]
        while row >= 0:
            features.mark(
                VerifierFeature.SOURCE, source_keys[candidates.proposals.sources.items[row]]
            )
            row = candidates.next_row[row]
        features.mark(VerifierFeature.VALID_STRUCTURE, has_valid_structure(candidates, candidate))
        features.mark(VerifierFeature.TAG_AND_LENGTH, _with_length(tag, length))
        features.mark(VerifierFeature.TAG_AND_ITS_LEAD, _with_margin(tag, choices))
        features.mark(VerifierFeature.TAG_AND_TAG_BEFORE, _with_tag(tag, tokens.tag(first - 1)))
        features.mark(VerifierFeature.TAG_AND_TAG_AFTER, _with_tag(tag, tokens.tag(stop)))
        features.mark(VerifierFeature.FITS_CONTEXT, fits_context(candidates, candidate))
        _describe_pieces(tokens, first, stop, tag, features)
        features.end_row()
    return features


@cython.cfunc
def _describe_probabilities(
    candidates: Candidates, candidate: Int, crf: Crf, length: Int, features: Features
) -> Int:
    odds: float = logit(candidates.probabilities[candidate])
    before: float = logit(crf.cut_probability(candidates.start(candidate)))
    after: float = logit(crf.cut_probability(candidates.end(candidate)))
    features.weigh(VerifierFeature.ODDS, odds)
    features.weigh_by(VerifierFeature.ODDS_BY_LENGTH, length, odds / 4)
    features.mark(VerifierFeature.BAND_OF_ODDS, odds_band(odds))
    features.weigh(VerifierFeature.CUT_BEFORE, before / 4)
    return features.weigh(VerifierFeature.CUT_AFTER, after / 4)


@cython.cfunc
def _describe_recurrence(
    candidates: Candidates, candidate: Int, mentions: Mentions, features: Features
) -> Int:
    string = candidates.strings[candidate]
    count = mentions.counts[string]
    features.mark(VerifierFeature.CONSISTENT, is_consistent(candidates, candidate, mentions))
    if count > 1:
        fixed_left: Flag = mentions.lefts[string] >= 0
        fixed_right: Flag = mentions.rights[string] >= 0
        features.mark(VerifierFeature.MENTIONS, _with_flags(min(count, 4), fixed_right, fixed_left))
        pieces = candidates.stops[candidate] - candidates.firsts[candidate]
        length = candidates.end(candidate) - candidates.start(candidate)
        sizes = _with_length(min(count, 3), min(length, 5))
        shape = _with_flags(sizes, pieces == length, fixed_left or fixed_right)
        features.mark(VerifierFeature.MENTIONS_AND_SHAPE, shape)
        if candidates.tokens.crf is not None:
            own: float = candidates.probabilities[candidate]
            elsewhere: float = max(mentions.probabilities[string] - own, 0.0) / (count - 1)
            lead: float = logit(elsewhere) - logit(own)
            features.weigh_by(VerifierFeature.ODDS_ELSEWHERE, min(count, 3), lead / 4)
    return 0


@cython.cfunc
def _describe_lists(candidates: Candidates, candidate: Int, length: Int, features: Features) -> Int:
    tokens: Tokens = candidates.tokens
    lexicon: Lexicon = tokens.lexicon
    list_entries = lexicon.list_entries_at(candidates.slots[candidate])
    bands: Int = 0
    for word_list in range(1, lexicon.lists):
        band = band_of(list_entries, word_list)
        list_and_length = _with_length(word_list, length)
        features.mark(VerifierFeature.BAND_IN_LIST, _with_list_entry(list_and_length, min(band, 6)))
        bands = _pack(bands, min(band, 4), 5)
        if band:
            hint = _with_list_entry(word_list, hint_of(list_entries, word_list))
            features.mark(VerifierFeature.HINT, hint)
            features.mark(VerifierFeature.HINT_AND_TAG, _with_tag(hint, candidates.tags[candidate]))
            # A string that is nearly as common as its rarest piece is probably a word.
            rarest: Int = MAX_BAND
            for token in range(candidates.firsts[candidate], candidates.stops[candidate]):
                rarest = min(
                    rarest, band_of(lexicon.list_entries_at(tokens.slots[token]), word_list)
                )
            closeness = (32 + band - rarest) >> 1
            features.mark(
                VerifierFeature.BAND_AGAINST_PIECES, _with_list_entry(list_and_length, closeness)
            )
    return features.mark(VerifierFeature.BANDS_IN_ALL_LISTS, _with_length(bands, length))


@cython.cfunc
def _describe_overlaps(
    candidates: Candidates, candidate: Int, length: Int, features: Features
) -> Int:
    """Add features for the listed words inside the candidate, and for those across its edges."""
    tokens: Tokens = candidates.tokens
    start = candidates.start(candidate)
    end = candidates.end(candidate)
    features.mark(
        VerifierFeature.WITHOUT_LAST, _with_length(_listing(tokens, start, end - 1), length)
    )
    features.mark(
        VerifierFeature.WITHOUT_FIRST, _with_length(_listing(tokens, start + 1, end), length)
    )
    across_start = _listing(tokens, start - 1, start + 1)
    across_end = _listing(tokens, end - 1, end + 1)
    features.mark(VerifierFeature.ACROSS_START, _with_length(across_start, length))
    return features.mark(VerifierFeature.ACROSS_END, _with_length(across_end, length))


@cython.cfunc
def _prefetch_overlaps(candidates: Candidates, candidate: Int) -> Int:
    """Prefetch the lexicon slots that `_describe_overlaps` will read."""
    tokens: Tokens = candidates.tokens
    start = candidates.start(candidate)
    end = candidates.end(candidate)
    tokens.lexicon.prefetch(tokens.hash(start, end - 1))
    tokens.lexicon.prefetch(tokens.hash(start + 1, end))
    tokens.lexicon.prefetch(tokens.hash(max(start - 1, 0), start + 1))
    return tokens.lexicon.prefetch(tokens.hash(end - 1, min(end + 1, len(tokens.codes))))


@cython.cfunc
def _listing(tokens: Tokens, start: Int, end: Int) -> Int:
    """Encode a string's frequency in the last word list, and whether the corpus has it."""
    list_entries: Int = (
        tokens.list_entries(start, end) if start >= 0 and end <= len(tokens.codes) else 0
    )
    rough_band = min(band_of(list_entries, tokens.lexicon.lists - 1), 6) >> 1
    return _pack(rough_band, band_of(list_entries, CORPUS_LIST) > 0, 2)


@cython.cfunc
def _describe_pieces(tokens: Tokens, first: Int, stop: Int, tag: Int, features: Features) -> Int:
    lengths: Int = 0
    flags: Int = 0
    tags: Int = 0
    for token in range(first, min(stop, first + 4)):
        lengths = _pack(lengths, min(tokens.length(token), 3), 4)
        flags = _pack(flags, tokens.flags[token], 2)
        tags = _with_tag(tags, tokens.tags[token])
    last = tokens.hashes[stop - 1]
    # A candidate of one token may open the text.
    length_before_last = tokens.length(stop - 2) if stop > 1 else 0
    features.mark(VerifierFeature.FLAGS_OF_PIECES, _pack(lengths, flags, 16))
    features.mark(VerifierFeature.LENGTHS_AND_TAG, _with_tag(lengths, tag))
    features.mark(VerifierFeature.TAGS_OF_PIECES, _pack(tags, lengths, 256))
    features.mark(VerifierFeature.FIRST_PIECE, mix(tokens.hashes[first], stop - first > 2))
    features.mark(VerifierFeature.LAST_PIECE_AFTER_LENGTH, mix(last, length_before_last))
    features.mark(VerifierFeature.LAST_PIECE_AFTER_TAG, mix(last, tokens.tag(stop - 2)))
    features.mark(VerifierFeature.WORD_BEFORE, mix(tokens.word(first - 1), tag))
    features.mark(VerifierFeature.WORD_AFTER, mix(tokens.word(stop), tag))
    before = _with_flags(0, tokens.continues(first), _is_flagged(tokens, first - 1))
    around = _with_flags(before, tokens.continues(stop), _is_flagged(tokens, stop))
    return features.mark(VerifierFeature.FLAGS_AROUND, around)


@cython.cfunc
def _is_flagged(tokens: Tokens, token: Int) -> Flag:
    return 0 <= token < tokens.size and tokens.flags[token] != 0


@cython.cfunc
def _pack(value: Int, field: Int, field_values: Int) -> Int:
    """Pack a value and a field into one number. Stored weights depend on each field's size."""
    return value * field_values + field


@cython.cfunc
def _with_flags(value: Int, first: Flag, second: Flag) -> Int:
    return _pack(_pack(value, first, 2), second, 2)


@cython.cfunc
def _with_length(value: Int, length: Int) -> Int:
    return _pack(value, length, 8)


@cython.cfunc
def _with_margin(value: Int, choices: Choices) -> Int:
    """Pack a value with the band of the margin between the two best tags."""
    return _pack(value, bit_length(choices.margin // SCORE_UNIT), 16)


@cython.cfunc
def _with_list_entry(value: Int, band_or_hint: Int) -> Int:
    return _pack(value, band_or_hint, 32)


@cython.cfunc
def _with_tag(value: Int, tag: Int) -> Int:
    return _pack(value, tag, 256)
