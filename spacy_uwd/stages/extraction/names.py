"""Chinese personal names, by Table 2 of Chen and Ma (2002), and transliterated names."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.constants import OCCURRENCE_WIDTH, Occurrence
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.core.strings import StringSet
    from spacy_uwd.lexicon.constants import Mark
    from spacy_uwd.stages.extraction.constants import MAX_LENGTH, Proposer
    from spacy_uwd.stages.extraction.proposals import Proposals
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.text.constants import CharacterType


def propose_personal_names(
    tokens: Tokens, long_surnames: IntMap, after_names: IntMap, found: Proposals
) -> Int:
    """`after_names` counts the words, and pairs of words, that follow names in the corpus."""
    # The first and third tokens of each name that may end before the third.
    open_ended = IntList(8)
    for first in range(tokens.size - 1):
        if not tokens.joinable(first):
            continue
        start = tokens.starts[first]
        length = tokens.length(first)
        if length == 1 and tokens.lexicon.marks_of(tokens.codes[start]) & Mark.SURNAME:
            _match_rows(tokens, first, first + 1, tokens.flags[first] != 0, found, open_ended)
        fits: Flag = length <= 2 and start + 2 < len(tokens.codes)
        if fits and long_surnames.get(tokens.hash(start, start + 2), 0):
            given = tokens.stop_at(start + 2)
            if given > 0:
                _match_rows(tokens, first, given, True, found, open_ended)
    if open_ended.size:
        _resolve_ends(tokens, open_ended, after_names, found)
    return 0


@cython.cfunc
def _match_rows(
    tokens: Tokens, first: Int, given: Int, flagged: Flag, found: Proposals, open_ended: IntList
) -> Int:
    if not tokens.continues(given) or tokens.length(given) > 2:
        return 0
    if tokens.length(given) == 2:
        return found.add(first, given + 1, Proposer.NAME_ENDING_IN_WORD) if flagged else 0
    second: Flag = tokens.flags[given] != 0
    single_next: Flag = tokens.continues(given + 1) and tokens.length(given + 1) == 1
    if single_next and tokens.flags[given + 1]:
        if flagged or second:
            found.add(first, given + 2, _row_of_three(flagged, second))
    elif flagged and second and single_next:
        open_ended.append(first)
        open_ended.append(given + 1)
    elif flagged and second:
        found.add(first, given + 1, Proposer.NAME_OF_TWO)
    return 0


@cython.cfunc
def _row_of_three(surname_flagged: Flag, second_flagged: Flag) -> Int:
    if not surname_flagged:
        return Proposer.NAME_SURNAME_CLEARED
    return Proposer.NAME_ALL_FLAGGED if second_flagged else Proposer.NAME_SECOND_CLEARED


@cython.cfunc
def _resolve_ends(tokens: Tokens, cases: IntList, after_names: IntMap, found: Proposals) -> Int:
    """Row 6: decide whether an unflagged third character is in the name. Counts come first."""
    strings = StringSet()
    numbers = IntList()
    for item in range(cases.size // 2):
        start = tokens.starts[cases.items[2 * item]]
        third = cases.items[2 * item + 1]
        numbers.append(strings.add(tokens.codes, start, tokens.starts[third]))
        numbers.append(strings.add(tokens.codes, start, tokens.ends[third]))
    counts: Ints = ints(strings.ids.size)
    mentions: IntList = strings.scan(tokens.codes)
    for item in range(mentions.size // OCCURRENCE_WIDTH):
        counts[mentions.items[OCCURRENCE_WIDTH * item + Occurrence.STRING]] += 1
    for item in range(cases.size // 2):
        third = cases.items[2 * item + 1]
        word = tokens.word(third)
        following = tokens.word(third + 1)
        longer: Flag = (
            counts[numbers.items[2 * item]] == counts[numbers.items[2 * item + 1]]
            and not after_names.get(mix(word, following), 0)
            and after_names.get(following, 0) >= after_names.get(word, 0)
        )
        found.add(cases.items[2 * item], third + longer, Proposer.NAME_THIRD_CLEARED)
    return 0


def propose_transliterations(tokens: Tokens, found: Proposals) -> Int:
    first: Int = 0
    while first < tokens.size:
        stop: Int = first
        while _is_foreign(tokens, stop) and (stop == first or tokens.continues(stop)):
            stop += 1
        # Either part of a dotted name may hold a character that the table lacks.
        dotted: Flag = stop > first and _is_dot(tokens, stop) and _is_part(tokens, stop + 1)
        while stop > first and _is_dot(tokens, stop) and _is_part(tokens, stop + 1):
            stop += 2
            while tokens.continues(stop) and _is_part(tokens, stop):
                stop += 1
        if stop - first > 1:
            _propose_run(tokens, first, stop, dotted, found)
        first = max(stop, first + 1)
    return 0


@cython.cfunc
def _propose_run(tokens: Tokens, first: Int, stop: Int, dotted: Flag, found: Proposals) -> Int:
    # An unflagged character at either end is a word of the sentence.
    while first < stop and _is_cleared(tokens, first) and not _is_dot(tokens, first + 1):
        first += 1
    while first < stop and _is_cleared(tokens, stop - 1) and not _is_dot(tokens, stop - 2):
        stop -= 1
    if stop - first < 2 or tokens.ends[stop - 1] - tokens.starts[first] > MAX_LENGTH:
        return 0
    for token in range(first, stop):
        if dotted or tokens.flags[token]:
            return found.add(first, stop, Proposer.TRANSLITERATION)
    return 0


@cython.cfunc
def _is_cleared(tokens: Tokens, token: Int) -> Flag:
    return tokens.length(token) == 1 and not tokens.flags[token]


@cython.cfunc
def _is_dot(tokens: Tokens, token: Int) -> Flag:
    inside: Flag = (
        0 < token < tokens.size - 1 and tokens.char_types[tokens.starts[token]] == CharacterType.DOT
    )
    return inside and tokens.ends[token - 1] + 1 == tokens.starts[token + 1]


@cython.cfunc
def _is_part(tokens: Tokens, token: Int) -> Flag:
    return tokens.joinable(token) and (tokens.flags[token] != 0 or _is_foreign(tokens, token))


@cython.cfunc
def _is_foreign(tokens: Tokens, token: Int) -> Flag:
    if not tokens.joinable(token):
        return False
    for at in range(tokens.starts[token], tokens.ends[token]):
        if not tokens.lexicon.marks_of(tokens.codes[at]) & Mark.TRANSLITERATING:
            return False
    return True
