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
    from spacy_uwd.recurrence.constants import (
        DOUBTFUL_ODDS,
        IS_FLAGGED,
        MOST_ODDS,
        MOVABLE_ODDS,
        NATS_SHIFT,
        NEIGHBOUR_KINDS,
        PART_SHIFT,
        PARTS,
        STARTS_PIECE,
        STARTS_WORD,
        TALLY_WIDTH,
        Part,
        Sum,
    )
    from spacy_uwd.segmentation.constants import LABELS, Label, Sort
    from spacy_uwd.segmentation.tokens import Tokens
    from spacy_uwd.text.constants import Kind
    from spacy_uwd.text.folded import Text


def take_notes(tokens: Tokens, joined: Ints) -> Ints:
    """One for each character, and one for the end. `joined` marks the inner pieces of words."""
    notes: Ints = ints(len(tokens.codes) + 1)
    note_range(tokens, joined, 0, tokens.size, notes)
    return notes


def note_range(tokens: Tokens, joined: Ints, first: Int, stop: Int, notes: Ints) -> Int:
    """Note some tokens, and the place after them."""
    for token in range(max(first, 0), min(stop, tokens.size)):
        start, end = tokens.starts[token], tokens.ends[token]
        shared = (_part(tokens, token) << PART_SHIFT) + (IS_FLAGGED if tokens.flags[token] else 0)
        nats = (tokens.lexicon.cost_at(tokens.slots[token]) or STRAY_COST) // COST_UNIT
        opening = STARTS_PIECE + (0 if joined[token] else STARTS_WORD) + (nats << NATS_SHIFT)
        notes[start] = shared + opening + MOST_ODDS + _odds(tokens, start, True)
        for at in range(start + 1, end):
            notes[at] = shared + MOST_ODDS + _odds(tokens, at, False)
        # A space that belongs to no token, or the end of the text.
        if not tokens.token_at[end]:
            notes[end] = STARTS_PIECE + STARTS_WORD + 2 * MOST_ODDS
    return 0


@cython.cfunc
def _odds(tokens: Tokens, at: Int, is_cut: Flag) -> Int:
    """Without a character model, the tokens' edges are all that is known."""
    if tokens.chain is None:
        return DOUBTFUL_ODDS if is_cut else -MOST_ODDS
    cell = LABELS * at
    cut: float = tokens.chain.cut_probability(at)
    uncut: float = (
        tokens.chain.marginals[cell + Label.MIDDLE] + tokens.chain.marginals[cell + Label.END]
    )
    if min(cut, uncut) < 1e-9:
        return MOST_ODDS if cut > uncut else -MOST_ODDS
    # Shifted, so that it rounds to the nearest.
    bits: Int = int(log(cut / uncut) * 1.442695 + MOST_ODDS + 0.5)
    return bits - MOST_ODDS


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


def odds_in(note: Int) -> Int:
    return (note & (STARTS_PIECE - 1)) - MOST_ODDS


@cython.cfunc
def _part_in(note: Int) -> Int:
    return (note >> PART_SHIFT) & (PARTS - 1)


def tally(text: Text, notes: Ints, found: IntList, strings: Int, tallies: Ints) -> Ints:
    """Add the occurrences of the first `strings`. Return whether each is free."""
    count = found.size // OCCURRENCE_WIDTH
    free: Ints = ints(count)
    if len(notes) <= len(text.codes) or len(tallies) < strings * TALLY_WIDTH:
        raise ValueError("the notes are of another text")
    for item in range(count):
        string = found.items[OCCURRENCE_WIDTH * item + Occurrence.STRING]
        if string < strings:
            start = found.items[OCCURRENCE_WIDTH * item + Occurrence.START]
            end = found.items[OCCURRENCE_WIDTH * item + Occurrence.END]
            free[item] = _add(text, notes, start, end, tallies, string * TALLY_WIDTH)
    return free


@cython.cfunc
def _add(text: Text, notes: Ints, start: Int, end: Int, sums: Ints, row: Int) -> Flag:
    pieces: Int = 1
    words: Int = 1
    surest: Int = -MOST_ODDS
    against: Int = 0
    flagged: Int = notes[start] & IS_FLAGGED != 0
    nats = notes[start] >> NATS_SHIFT
    for at in range(start + 1, end):
        pieces += notes[at] & STARTS_PIECE != 0
        words += notes[at] & STARTS_WORD != 0
        surest = max(surest, odds_in(notes[at]))
        against += max(odds_in(notes[at]), 0)
        flagged += notes[at] & IS_FLAGGED != 0
        nats += notes[at] >> NATS_SHIFT
    opens: Flag = notes[start] & STARTS_WORD != 0
    closes: Flag = notes[end] & STARTS_WORD != 0
    before, after = odds_in(notes[start]), odds_in(notes[end])
    sums[row + Sum.OCCURRENCES] += 1
    sums[row + Sum.ON_PIECES] += notes[start] & notes[end] & STARTS_PIECE != 0
    sums[row + Sum.ON_WORDS] += opens and closes
    sums[row + Sum.AS_WORD] += opens and closes and words == 1
    sums[row + Sum.ODDS_BEFORE] += before
    sums[row + Sum.ODDS_AFTER] += after
    if words == 1 and not (opens and closes):
        sums[row + Sum.INSIDE] += 1
        return False
    sums[row + Sum.CUTS_LEFT] += not opens
    sums[row + Sum.CUTS_RIGHT] += not closes
    if not (opens or before >= MOVABLE_ODDS) or not (closes or after >= MOVABLE_ODDS):
        return False
    sums[row + Sum.FREE] += 1
    sums[row + Sum.SUREST_CUT] += surest
    sums[row + Sum.ALL_CUTS] += against
    sums[row + Sum.IN_DOUBT] += surest <= DOUBTFUL_ODDS
    sums[row + Sum.PIECES] += pieces
    sums[row + Sum.WORDS] += words
    sums[row + Sum.FLAGGED] += flagged
    sums[row + Sum.NATS] += nats
    sums[row + Sum.FIRST_PART + _part_in(notes[start])] += 1
    sums[row + Sum.LAST_PART + _part_in(notes[end - 1])] += 1
    sums[row + Sum.PART_BEFORE + (_part_in(notes[start - 1]) if start else 0)] += 1
    sums[row + Sum.PART_AFTER + _part_in(notes[end])] += 1
    if start and text.kinds[start - 1] <= Kind.COUNTING:
        sums[row + Sum.NEIGHBOUR_BEFORE + _neighbour_kind(text.codes[start - 1])] += 1
    if end < len(text.codes) and text.kinds[end] <= Kind.COUNTING:
        sums[row + Sum.NEIGHBOUR_AFTER + _neighbour_kind(text.codes[end])] += 1
    return True


@cython.cfunc
def _neighbour_kind(code: Int) -> Int:
    return (mix(mix(0, code), 0) >> 40) & (NEIGHBOUR_KINDS - 1)
