"""Annotating each character with the pipeline's results, and summing them for each string.

Annotations are plain numbers, so a corpus can be counted again without running the pipeline.
"""

from __future__ import annotations

import cython

if not cython.compiled:
    from math import log

    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.constants import OCCURRENCE_WIDTH, Occurrence
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.lexicon.constants import COST_UNIT, STRAY_COST, Role
    from spacy_uwd.stages.recurrence.constants import (
        COARSE_TAG_SHIFT,
        COARSE_TAGS,
        DOUBTFUL_ODDS,
        IS_FLAGGED,
        MAX_ODDS,
        MOVABLE_ODDS,
        NATS_SHIFT,
        STARTS_PIECE,
        STARTS_WORD,
        STATISTICS_WIDTH,
        CoarseTag,
        Statistic,
    )
    from spacy_uwd.stages.recurrence.neighbours import han_bucket
    from spacy_uwd.stages.segmentation.constants import LABELS, Label, TokenType
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.text.constants import CharacterType
    from spacy_uwd.text.normalized import Text


def annotate_characters(tokens: Tokens, joined: Ints) -> Ints:
    """Return an annotation for each character, and one for the end of the text.

    `joined` marks each token that continues an unknown word.
    """
    annotations: Ints = ints(len(tokens.codes) + 1)
    annotate_range(tokens, joined, 0, tokens.size, annotations)
    return annotations


def annotate_range(tokens: Tokens, joined: Ints, first: Int, stop: Int, annotations: Ints) -> Int:
    """Annotate the tokens from `first` to `stop`, and the position after them."""
    for token in range(max(first, 0), min(stop, tokens.size)):
        start, end = tokens.starts[token], tokens.ends[token]
        shared = (_coarse_tag(tokens, token) << COARSE_TAG_SHIFT) + (
            IS_FLAGGED if tokens.flags[token] else 0
        )
        nats = (tokens.lexicon.cost_at(tokens.slots[token]) or STRAY_COST) // COST_UNIT
        opening = STARTS_PIECE + (0 if joined[token] else STARTS_WORD) + (nats << NATS_SHIFT)
        annotations[start] = shared + opening + MAX_ODDS + _odds(tokens, start, True)
        for at in range(start + 1, end):
            annotations[at] = shared + MAX_ODDS + _odds(tokens, at, False)
        # A space that belongs to no token, or the end of the text.
        if not tokens.token_at[end]:
            annotations[end] = STARTS_PIECE + STARTS_WORD + 2 * MAX_ODDS
    return 0


@cython.cfunc
def _odds(tokens: Tokens, at: Int, is_cut: Flag) -> Int:
    """Return the base-2 log-odds of a cut. Without a character model, they follow `is_cut`."""
    if tokens.crf is None:
        return DOUBTFUL_ODDS if is_cut else -MAX_ODDS
    cell = LABELS * at
    cut: float = tokens.crf.cut_probability(at)
    uncut: float = (
        tokens.crf.marginals[cell + Label.MIDDLE] + tokens.crf.marginals[cell + Label.END]
    )
    if min(cut, uncut) < 1e-9:
        return MAX_ODDS if cut > uncut else -MAX_ODDS
    # The value is made positive first, so that `int` rounds it to the nearest.
    bits: Int = int(log(cut / uncut) * 1.442695 + MAX_ODDS + 0.5)
    return bits - MAX_ODDS


@cython.cfunc
def _coarse_tag(tokens: Tokens, token: Int) -> Int:
    token_type, roles = tokens.types[token], tokens.lexicon.roles[tokens.tags[token]]
    if token_type == TokenType.PUNCTUATION or token_type == TokenType.BLANK:
        return CoarseTag.BREAK
    if roles & (Role.NAME | Role.BOUND_MORPHEME | Role.FOREIGN):
        return CoarseTag.NAME_OR_FOREIGN
    if roles & (Role.NUMBER | Role.CLASSIFIER):
        return CoarseTag.QUANTITY
    if roles & Role.ADVERB:
        return CoarseTag.ADVERB
    if roles & Role.FUNCTION:
        return CoarseTag.FUNCTION
    if roles & Role.ADJECTIVE:
        return CoarseTag.ADJECTIVE
    return CoarseTag.VERB if roles & Role.VERB else CoarseTag.NOUN


def odds_in(annotation: Int) -> Int:
    return (annotation & (STARTS_PIECE - 1)) - MAX_ODDS


@cython.cfunc
def _tag_in(annotation: Int) -> Int:
    return (annotation >> COARSE_TAG_SHIFT) & (COARSE_TAGS - 1)


def add_statistics(
    text: Text, annotations: Ints, found: IntList, strings: Int, statistics: Ints
) -> Ints:
    """Add up the statistics of the strings whose number is below `strings`.

    Return, for each occurrence in `found`, whether it is free.
    """
    count = found.size // OCCURRENCE_WIDTH
    free: Ints = ints(count)
    if len(annotations) <= len(text.codes) or len(statistics) < strings * STATISTICS_WIDTH:
        raise ValueError("the annotations belong to another text")
    for item in range(count):
        string = found.items[OCCURRENCE_WIDTH * item + Occurrence.STRING]
        if string < strings:
            start = found.items[OCCURRENCE_WIDTH * item + Occurrence.START]
            end = found.items[OCCURRENCE_WIDTH * item + Occurrence.END]
            free[item] = _add(text, annotations, start, end, statistics, string * STATISTICS_WIDTH)
    return free


@cython.cfunc
def _add(text: Text, annotations: Ints, start: Int, end: Int, sums: Ints, row: Int) -> Flag:
    pieces: Int = 1
    words: Int = 1
    strongest: Int = -MAX_ODDS
    all_cuts: Int = 0
    flagged: Int = annotations[start] & IS_FLAGGED != 0
    nats = annotations[start] >> NATS_SHIFT
    for at in range(start + 1, end):
        pieces += annotations[at] & STARTS_PIECE != 0
        words += annotations[at] & STARTS_WORD != 0
        strongest = max(strongest, odds_in(annotations[at]))
        all_cuts += max(odds_in(annotations[at]), 0)
        flagged += annotations[at] & IS_FLAGGED != 0
        nats += annotations[at] >> NATS_SHIFT
    opens: Flag = annotations[start] & STARTS_WORD != 0
    closes: Flag = annotations[end] & STARTS_WORD != 0
    before, after = odds_in(annotations[start]), odds_in(annotations[end])
    sums[row + Statistic.OCCURRENCES] += 1
    sums[row + Statistic.ON_PIECES] += annotations[start] & annotations[end] & STARTS_PIECE != 0
    sums[row + Statistic.ON_WORDS] += opens and closes
    sums[row + Statistic.AS_WORD] += opens and closes and words == 1
    sums[row + Statistic.ODDS_BEFORE] += before
    sums[row + Statistic.ODDS_AFTER] += after
    if words == 1 and not (opens and closes):
        sums[row + Statistic.INSIDE] += 1
        return False
    sums[row + Statistic.CUTS_LEFT] += not opens
    sums[row + Statistic.CUTS_RIGHT] += not closes
    if not (opens or before >= MOVABLE_ODDS) or not (closes or after >= MOVABLE_ODDS):
        return False
    sums[row + Statistic.FREE] += 1
    sums[row + Statistic.STRONGEST_CUT] += strongest
    sums[row + Statistic.ALL_CUTS] += all_cuts
    sums[row + Statistic.IN_DOUBT] += strongest <= DOUBTFUL_ODDS
    sums[row + Statistic.PIECES] += pieces
    sums[row + Statistic.WORDS] += words
    sums[row + Statistic.FLAGGED] += flagged
    sums[row + Statistic.NATS] += nats
    sums[row + Statistic.FIRST_TAG + _tag_in(annotations[start])] += 1
    sums[row + Statistic.LAST_TAG + _tag_in(annotations[end - 1])] += 1
    sums[row + Statistic.TAG_BEFORE + (_tag_in(annotations[start - 1]) if start else 0)] += 1
    sums[row + Statistic.TAG_AFTER + _tag_in(annotations[end])] += 1
    if start and text.char_types[start - 1] <= CharacterType.COUNTING:
        sums[row + Statistic.NEIGHBOUR_BEFORE + han_bucket(text.codes[start - 1])] += 1
    if end < len(text.codes) and text.char_types[end] <= CharacterType.COUNTING:
        sums[row + Statistic.NEIGHBOUR_AFTER + han_bucket(text.codes[end])] += 1
    return True
