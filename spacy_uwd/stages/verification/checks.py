"""The three checks of Chen and Ma (2002), and the document's counts that the third needs."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints, reals
    from spacy_uwd.core.constants import OCCURRENCE_WIDTH, Occurrence
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.lexicon.constants import Role
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.verification.candidates import Candidates
    from spacy_uwd.stages.verification.constants import COMMON_BIGRAM, Action, Reason
    from spacy_uwd.text.constants import CharacterType


class Mentions:
    """Each candidate string's count, and the sum of its word probabilities under the CRF.

    `lefts` and `rights` hold the Han character that is beside every mention, or -1 if none is.
    """

    def __init__(self, candidates: Candidates) -> None:
        tokens: Tokens = candidates.tokens
        size = candidates.string_set.ids.size
        block: Ints = ints(3 * size)
        self.counts = block[:size]
        self.lefts = block[size : 2 * size]
        self.rights = block[2 * size :]
        self.probabilities = reals(size)
        found: IntList = candidates.string_set.scan(tokens.codes)
        for item in range(found.size // OCCURRENCE_WIDTH):
            string = found.items[OCCURRENCE_WIDTH * item + Occurrence.STRING]
            start = found.items[OCCURRENCE_WIDTH * item + Occurrence.START]
            end = found.items[OCCURRENCE_WIDTH * item + Occurrence.END]
            left = _han_at(tokens, start - 1)
            right = _han_at(tokens, end)
            first: Flag = self.counts[string] == 0
            self.lefts[string] = left if first or left == self.lefts[string] else -1
            self.rights[string] = right if first or right == self.rights[string] else -1
            self.counts[string] += 1
            if tokens.crf is not None:
                self.probabilities[string] += tokens.crf.word_probability(start, end)


@cython.cfunc
def _han_at(tokens: Tokens, at: Int) -> Int:
    return (
        tokens.codes[at]
        if 0 <= at < len(tokens.codes) and tokens.char_types[at] <= CharacterType.COUNTING
        else -1
    )


def has_valid_structure(candidates: Candidates, candidate: Int) -> Flag:
    """Whether the candidate is free of unflagged function words."""
    tokens: Tokens = candidates.tokens
    for token in range(candidates.firsts[candidate], candidates.stops[candidate]):
        if tokens.lexicon.roles[tokens.tags[token]] & Role.FUNCTION and not tokens.flags[token]:
            return False
    return True


def strands_a_character(candidates: Candidates, candidate: Int) -> Flag:
    """Whether the candidate cuts a run of flagged characters and leaves just one outside."""
    tokens: Tokens = candidates.tokens
    first = candidates.firsts[candidate]
    stop = candidates.stops[candidate]
    before: Flag = _both_flagged(tokens, first) and not _both_flagged(tokens, first - 1)
    return before or (_both_flagged(tokens, stop) and not _both_flagged(tokens, stop + 1))


@cython.cfunc
def _both_flagged(tokens: Tokens, token: Int) -> Flag:
    """Whether the token touches the one before it, and both are flagged."""
    return tokens.continues(token) and tokens.flags[token - 1] != 0 and tokens.flags[token] != 0


def fits_context(candidates: Candidates, candidate: Int) -> Flag:
    """Whether the candidate's tag makes a common bigram with each neighbour's tag."""
    tokens: Tokens = candidates.tokens
    count = len(tokens.lexicon.roles)
    tag = candidates.tags[candidate]
    before = tokens.lexicon.tag_pairs[tokens.tag(candidates.firsts[candidate] - 1) * count + tag]
    after = tokens.lexicon.tag_pairs[tag * count + tokens.tag(candidates.stops[candidate])]
    return min(before, after) >= COMMON_BIGRAM


def is_consistent(candidates: Candidates, candidate: Int, mentions: Mentions) -> Flag:
    """Return False if the candidate extends a more frequent one, as 張明正 may extend 張明."""
    tokens: Tokens = candidates.tokens
    first = candidates.firsts[candidate]
    stop = candidates.stops[candidate]
    if stop - first < 3:
        return True
    count = mentions.counts[candidates.strings[candidate]]
    for dropped in range(2):
        start = tokens.starts[first + dropped]
        end = tokens.ends[stop - 2 + dropped]
        shorter = candidates.string_set.ids.get(tokens.hash(start, end), -1)
        if shorter >= 0 and mentions.counts[shorter] > count:
            return False
    return True


def failed_check(candidates: Candidates, candidate: Int, mentions: Mentions) -> Int:
    """Return the Reason of the first check that fails. Used with loose rules."""
    if candidates.actions[candidate] & Action.REGULAR:
        return Reason.ACCEPTED
    if not has_valid_structure(candidates, candidate):
        return Reason.BAD_STRUCTURE
    if strands_a_character(candidates, candidate):
        return Reason.STRANDS
    if not fits_context(candidates, candidate):
        return Reason.BAD_CONTEXT
    return (
        Reason.ACCEPTED if is_consistent(candidates, candidate, mentions) else Reason.INCONSISTENT
    )


def failed_own_check(candidates: Candidates, candidate: Int, mentions: Mentions) -> Int:
    """Return the Reason of the first check that fails, among those that the paper applies.

    A morphological rule has already checked structure and context, and a statistical rule has
    already checked the counts.
    """
    actions = candidates.actions[candidate]
    if actions & (Action.PROPOSE | Action.REGULAR):
        if is_consistent(candidates, candidate, mentions):
            return Reason.ACCEPTED
        if not actions & Action.STATISTIC:
            return Reason.INCONSISTENT
    if not has_valid_structure(candidates, candidate):
        return Reason.BAD_STRUCTURE
    return Reason.ACCEPTED if fits_context(candidates, candidate) else Reason.BAD_CONTEXT
