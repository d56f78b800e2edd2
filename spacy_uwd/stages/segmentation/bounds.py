"""The rules that change the boundaries of a path. `bounds` has 1 at each cut."""

from __future__ import annotations

from collections.abc import Callable, Container

import cython

if not cython.compiled:
    from spacy_uwd.core.containers import IntList, IntMap, hash_codes
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.stages.segmentation.crf import Crf
    from spacy_uwd.stages.segmentation.lattice import Lattice
    from spacy_uwd.stages.segmentation.tokens import is_chinese_word
    from spacy_uwd.text.constants import CharacterType, Cut

_MAX_NUMBER_LENGTH = cython.declare(cython.longlong, 32)


def cut_into_pieces(
    lattice: Lattice,
    crf: Crf | None,
    folded: str,
    bounds: Ints,
    is_atom: Callable[[str], bool],
    start: Int,
    end: Int,
) -> Int:
    """Cut a word into known pieces, unless it is known, a number or a date."""
    if lattice.is_known(start, end):
        return 0
    numeric: Flag = _is_numeric(lattice, start) and end - start <= _MAX_NUMBER_LENGTH
    if numeric and is_atom(folded[start:end]):
        return 0
    # The verifier would not join such a word again.
    is_taught: Flag = crf is not None and crf.confirms(start, end)
    if is_taught and not is_chinese_word(lattice.char_types, start, end):
        return 0
    return lattice.cut_cheapest(start, end, bounds, None)


def join_mixed_words(lattice: Lattice, crf: Crf | None, bounds: Ints) -> Int:
    """Join a Latin and a Han token that spell a known word. Corpora have few like B站."""
    start: Int = 0
    for at in range(1, lattice.size):
        if not bounds[at]:
            continue
        before, after = lattice.char_types[at - 1], lattice.char_types[at]
        if max(before, after) == CharacterType.LETTER and min(before, after) == CharacterType.HAN:
            end: Int = at + 1
            while not bounds[end]:
                end += 1
            if lattice.is_known(start, end) and not (crf is not None and crf.is_firm_cut(at)):
                bounds[at] = 0
                continue
        start = at
    return 0


def join_numbers(
    lattice: Lattice, crf: Crf | None, folded: str, bounds: Ints, is_atom: Callable[[str], bool]
) -> Int:
    """Join each longest run of whole tokens that a number or date rule matches."""
    ends = IntList(_MAX_NUMBER_LENGTH)
    start: Int = 0
    while start < lattice.size:
        if lattice.char_types[start] == CharacterType.HAN or not bounds[start]:
            start += 1
            continue
        ends.size = 0
        at: Int = start
        while at < lattice.size and at - start < _MAX_NUMBER_LENGTH:
            if at > start and lattice.cuts[at] == Cut.MUST:
                break
            if at > start and crf is not None and crf.is_firm_cut(at):
                break
            if bounds[at] and not _is_numeric(lattice, at):
                break
            at += 1
            if bounds[at]:
                ends.append(at)
        for token in range(ends.size - 1, 0, -1):
            if is_atom(folded[start : ends.items[token]]):
                for inside in range(start + 1, ends.items[token]):
                    bounds[inside] = 0
                break
        start += 1
    return 0


def cut_blocked(lattice: Lattice, bounds: Ints, blocked: IntMap, user_tags: Container[int]) -> Int:
    start: Int = 0
    for end in range(1, lattice.size + 1):
        if bounds[end]:
            if blocked.get(hash_codes(lattice.codes, start, end), 0) and start not in user_tags:
                lattice.cut_cheapest(start, end, bounds, blocked)
            start = end
    return 0


def find_spans(
    raw: str, bounds: Ints, user_tags: Container[int], starts: IntList, ends: IntList
) -> Int:
    """As in spaCy's own tokenizers, one space after a token is no token itself."""
    start: Int = 0
    for end in range(1, len(bounds)):
        if bounds[end]:
            touches: Flag = ends.size > 0 and ends.items[ends.size - 1] == start
            if touches and raw[start] == " " and start not in user_tags:
                start += 1
            if start < end:
                starts.append(start)
                ends.append(end)
            start = end
    return 0


@cython.cfunc
def _is_numeric(lattice: Lattice, at: Int) -> Flag:
    if lattice.char_types[at] == CharacterType.SYMBOL and lattice.cuts[at + 1] == Cut.NEVER:
        # Only a sign is bound to a digit.
        return lattice.char_types[at + 1] == CharacterType.DIGIT
    return CharacterType.NUMERAL <= lattice.char_types[at] <= CharacterType.DIGIT
