"""Noting what the pipeline made of each character, and summing the notes for each string.

Notes are plain numbers, so a corpus can be tallied again without running the pipeline.
"""

from __future__ import annotations

import cython

if not cython.compiled:
    from math import log

    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.constants import OCCURRENCE_WIDTH, Occurrence
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.lexicon.constants import COST_UNIT, STRAY_COST, Role
    from spacy_uwd.stages.recurrence.constants import (
        DOUBTFUL_ODDS,
        IS_FLAGGED,
        MAX_ODDS,
        MOVABLE_ODDS,
        NATS_SHIFT,
        NEIGHBOUR_KINDS,
        PART_SHIFT,
        PARTS,
        STARTS_PIECE,
        STARTS_WORD,
        STATISTICS_WIDTH,
        Part,
        Statistic,
    )
    from spacy_uwd.stages.segmentation.constants import LABELS, Label, Sort
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.text.constants import Kind
    from spacy_uwd.text.normalized import Text


def annotate_characters(tokens: Tokens, joined: Ints) -> Ints:
    """One for each character, and one for the end. `joined` marks the inner pieces of words."""
    char_annotations: Ints = ints(len(tokens.codes) + 1)
    annotate_range(tokens, joined, 0, tokens.size, char_annotations)
    return char_annotations


def annotate_range(
    tokens: Tokens, joined: Ints, first: Int, stop: Int, char_annotations: Ints
) -> Int:
    """Note some tokens, and the place after them."""
    for token in range(max(first, 0), min(stop, tokens.size)):
        start, end = tokens.starts[token], tokens.ends[token]
        shared = (_part(tokens, token) << PART_SHIFT) + (IS_FLAGGED if tokens.flags[token] else 0)
        nats = (tokens.lexicon.cost_at(tokens.slots[token]) or STRAY_COST) // COST_UNIT
        opening = STARTS_PIECE + (0 if joined[token] else STARTS_WORD) + (nats << NATS_SHIFT)
        char_annotations[start] = shared + opening + MAX_ODDS + _odds(tokens, start, True)
        for at in range(start + 1, end):
            char_annotations[at] = shared + MAX_ODDS + _odds(tokens, at, False)
        # A space that belongs to no token, or the end of the text.
        if not tokens.token_at[end]:
            char_annotations[end] = STARTS_PIECE + STARTS_WORD + 2 * MAX_ODDS
    return 0


@cython.cfunc
def _odds(tokens: Tokens, at: Int, is_cut: Flag) -> Int:
    """Without a character model, the tokens' edges are all that is known."""
    if tokens.crf is None:
        return DOUBTFUL_ODDS if is_cut else -MAX_ODDS
    cell = LABELS * at
    cut: float = tokens.crf.cut_probability(at)
    uncut: float = (
        tokens.crf.marginals[cell + Label.MIDDLE] + tokens.crf.marginals[cell + Label.END]
    )
    if min(cut, uncut) < 1e-9:
        return MAX_ODDS if cut > uncut else -MAX_ODDS
    # Shifted, so that it rounds to the nearest.
    bits: Int = int(log(cut / uncut) * 1.442695 + MAX_ODDS + 0.5)
    return bits - MAX_ODDS


@cython.cfunc
def _part(tokens: Tokens, token: Int) -> Int:
    sort, roles = tokens.sorts[token], tokens.lexicon.roles[tokens.tags[token]]
    if sort == Sort.PUNCTUATION or sort == Sort.BLANK:
        return Part.BREAK
    if roles & (Role.NAME | Role.BOUND_MORPHEME | Role.FOREIGN):
        return Part.STRANGE
    if roles & (Role.NUMBER | Role.CLASSIFIER):
        return Part.QUANTITY
    if roles & Role.ADVERB:
        return Part.ADVERB
    if roles & Role.FUNCTION:
        return Part.FUNCTION
    if roles & Role.ADJECTIVE:
        return Part.ADJECTIVE
    return Part.VERB if roles & Role.VERB else Part.NOUN


def odds_in(annotation: Int) -> Int:
    return (annotation & (STARTS_PIECE - 1)) - MAX_ODDS


@cython.cfunc
def _part_in(annotation: Int) -> Int:
    return (annotation >> PART_SHIFT) & (PARTS - 1)


def add_statistics(
    text: Text, char_annotations: Ints, found: IntList, strings: Int, statistics: Ints
) -> Ints:
    """Add the occurrences of the first `strings`. Return whether each is free."""
    count = found.size // OCCURRENCE_WIDTH
    free: Ints = ints(count)
    if len(char_annotations) <= len(text.codes) or len(statistics) < strings * STATISTICS_WIDTH:
        raise ValueError("the notes are of another text")
    for item in range(count):
        string = found.items[OCCURRENCE_WIDTH * item + Occurrence.STRING]
        if string < strings:
            start = found.items[OCCURRENCE_WIDTH * item + Occurrence.START]
            end = found.items[OCCURRENCE_WIDTH * item + Occurrence.END]
            free[item] = _add(
                text, char_annotations, start, end, statistics, string * STATISTICS_WIDTH
            )
    return free


@cython.cfunc
def _add(text: Text, char_annotations: Ints, start: Int, end: Int, sums: Ints, row: Int) -> Flag:
    pieces: Int = 1
    words: Int = 1
    strongest: Int = -MAX_ODDS
    against: Int = 0
    flagged: Int = char_annotations[start] & IS_FLAGGED != 0
    nats = char_annotations[start] >> NATS_SHIFT
    for at in range(start + 1, end):
        pieces += char_annotations[at] & STARTS_PIECE != 0
        words += char_annotations[at] & STARTS_WORD != 0
        strongest = max(strongest, odds_in(char_annotations[at]))
        against += max(odds_in(char_annotations[at]), 0)
        flagged += char_annotations[at] & IS_FLAGGED != 0
        nats += char_annotations[at] >> NATS_SHIFT
    opens: Flag = char_annotations[start] & STARTS_WORD != 0
    closes: Flag = char_annotations[end] & STARTS_WORD != 0
    before, after = odds_in(char_annotations[start]), odds_in(char_annotations[end])
    sums[row + Statistic.OCCURRENCES] += 1
    sums[row + Statistic.ON_PIECES] += (
        char_annotations[start] & char_annotations[end] & STARTS_PIECE != 0
    )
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
    sums[row + Statistic.ALL_CUTS] += against
    sums[row + Statistic.IN_DOUBT] += strongest <= DOUBTFUL_ODDS
    sums[row + Statistic.PIECES] += pieces
    sums[row + Statistic.WORDS] += words
    sums[row + Statistic.FLAGGED] += flagged
    sums[row + Statistic.NATS] += nats
    sums[row + Statistic.FIRST_PART + _part_in(char_annotations[start])] += 1
    sums[row + Statistic.LAST_PART + _part_in(char_annotations[end - 1])] += 1
    sums[row + Statistic.PART_BEFORE + (_part_in(char_annotations[start - 1]) if start else 0)] += 1
    sums[row + Statistic.PART_AFTER + _part_in(char_annotations[end])] += 1
    if start and text.kinds[start - 1] <= Kind.COUNTING:
        sums[row + Statistic.NEIGHBOUR_BEFORE + _neighbour_kind(text.codes[start - 1])] += 1
    if end < len(text.codes) and text.kinds[end] <= Kind.COUNTING:
        sums[row + Statistic.NEIGHBOUR_AFTER + _neighbour_kind(text.codes[end])] += 1
    return True


@cython.cfunc
def _neighbour_kind(code: Int) -> Int:
    return (mix(mix(0, code), 0) >> 40) & (NEIGHBOUR_KINDS - 1)
