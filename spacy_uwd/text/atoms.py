"""Atoms: numbers, Latin words, addresses, emoji and white space, which are never cut."""

from __future__ import annotations

from functools import lru_cache

import cython
import regex

from spacy_uwd.text.capitals import CAPITALS_FILTER, find_capital_numbers
from spacy_uwd.text.numbers import is_beside_inner_zeros, is_sign, starts_second_number
from spacy_uwd.text.units import LATIN_UNIT, prefixed_unit_end

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.core.strings import CharacterFilter
    from spacy_uwd.text.constants import CharacterType, Cut
    from spacy_uwd.text.normalized import Text

# A longer run of white space or combining marks is cut.
_MAX_RUN = 64
_MAX_ATOM = 2048
_MAX_CACHED_LENGTH = 8

# Typed, so that most texts need no call of plain Python.
_CAPITALS: CharacterFilter = CAPITALS_FILTER
_KILO = cython.declare(cython.longlong, ord("千"))
_MEGA = cython.declare(cython.longlong, ord("兆"))
_SUPERSCRIPT = "[⁰¹²³⁴-⁹⁺⁻]"
_SUBSCRIPT = "[₀-₉₊₋]"
# The bracketed part of a chemical formula, as in Ca(OH)₂.
_GROUP = rf"\( \p{{L}} (?:[\p{{L}}\d]|{_SUBSCRIPT}){{0,15}} \) {_SUBSCRIPT}"
_LATIN_WORD = rf"""
    (?:\p{{L}} | {_GROUP})
    (?:[\p{{L}}\p{{M}}\d] | {_SUPERSCRIPT} | {_SUBSCRIPT} | {_GROUP}
       | ['』&._-](?=[\p{{L}}\d])){{0,63}}
    (?:\+\+|\#)?
"""
# The versions of IEEE 802 end in letters that look like units.
_MODEL_NUMBER = rf"""
      802\.\d\d? \p{{L}}{{1,4}} (?!\p{{L}})
    # No range ends in a shorter number, so 6308-2Z is no range with a unit.
    | (?: \d{{3,8}}-\d | \d{{4,8}}-\d\d ) \p{{L}} (?![\p{{L}}\d])
    | \d{{1,8}} (?:\.\d{{1,4}} | -\d{{0,4}})? (?!{LATIN_UNIT}) \p{{L}}{{2,4}} (?!\p{{L}})
      (?:[\p{{L}}\d] | -(?=[\p{{L}}\d])){{0,48}}
"""

# Every repeat is bounded, so that time stays linear and no token is giant.
_ATOM = regex.compile(
    r"""
      (?:(?:https?|ftp)://|www\.) [!#-&(-;=?-~]{0,2000} [\w/=&#+-]
    | [a-z\d][\w.+-]{0,63} @ [a-z\d-]{1,63} (?:\.[a-z\d-]{1,63}){1,8}
    | """
    + rf"{_LATIN_WORD} | {_MODEL_NUMBER} | \d{{1,16}} {_SUPERSCRIPT}{{1,8}}"
    + r"""
    | \d{17} x (?![\p{L}\d])  # An identity number with its check digit
    | \d{2,8} (?=[glmvw](?![\p{L}\d]))  # 500g has a unit, but 5G and 1080p are names
    | \d{1,8} (?:\p{L}{1,8}\d[\p{L}\d]{0,48} | \p{L}(?![\p{L}²³]))
    | \d [\ufe0f]? \u20e3
    | \d{4}-\d\d?-\d\d?(?!\d)
    | \d{1,3} (?:,\d{3}){1,8} (?!\d) (?:\.\d{1,20})? [%‰]?
    | \d{1,64} (?:[.:∶/·]\d{1,16}){0,3} [%‰]?
    | (?P<repeated>[—─…]|\.) (?P=repeated){1,7}
    | \X
    """,
    regex.VERBOSE,
)


@lru_cache(4096)
def _short_atom_length(run: str) -> int:
    match = _ATOM.match(run)
    return match.end() if match else 1


@cython.cfunc
def _atom_length(folded: str, start: Int, end: Int) -> Int:
    # Short runs are cached, because years and small numbers recur.
    if end - start <= _MAX_CACHED_LENGTH:
        return _short_atom_length(folded[start:end])
    match = _ATOM.match(folded, start, end, concurrent=False)
    return match.end() - start if match else 1


@cython.cfunc
def _mark_atoms(folded: str, start: Int, end: Int, cuts: Ints) -> Int:
    at: Int = start
    while at < end:
        stop: Int = at + _atom_length(folded, at, min(end, at + _MAX_ATOM))
        for inside in range(at + 1, stop):
            cuts[inside] = Cut.NEVER
        if stop < end:
            cuts[stop] = Cut.MUST
        at = stop
    return 0


@cython.cfunc
def _joins_name(char_types: Ints, at: Int) -> Flag:
    inside: Flag = 0 < at < len(char_types) - 1
    return (
        inside
        and char_types[at] == CharacterType.DOT
        and max(char_types[at - 1], char_types[at + 1]) <= CharacterType.COUNTING
    )


@cython.cfunc
def _mark_capital_numbers(folded: str, cuts: Ints) -> Int:
    start: Int
    end: Int
    for start, end in find_capital_numbers(folded):
        cuts[start] = cuts[end] = Cut.MUST
        for inside in range(start + 1, end):
            cuts[inside] = Cut.NEVER
    return 0


@cython.cfunc
def _mark_prefixed_unit(folded: str, start: Int, cuts: Ints) -> Int:
    end: Int = prefixed_unit_end(folded, start)
    if end:
        cuts[start] = cuts[end] = Cut.MUST
    for inside in range(start + 1, end):
        cuts[inside] = Cut.NEVER
    return 0


@cython.cfunc
def _mark_change_of_digits(folded: str, at: Int, cuts: Ints) -> Int:
    if cuts[at] == Cut.FREE:
        if starts_second_number(folded, at):
            cuts[at] = Cut.MUST
        elif is_beside_inner_zeros(folded, at):
            cuts[at] = Cut.NEVER
    return 0


def find_cuts(text: Text) -> Ints:
    """Return the `Cut` at each position: where the text must, may or must not be cut."""
    char_types: Ints = text.char_types
    codes: Ints = text.codes
    size = len(char_types)
    cuts: Ints = ints(size + 1)
    run_start: Int = -1
    for at in range(size + 1):
        char_type = char_types[at] if at < size else CharacterType.STOP
        if char_type > CharacterType.LETTER and not _joins_name(char_types, at):
            cuts[at] = Cut.MUST
            cuts[min(at + 1, size)] = Cut.MUST
        # Only runs of other scripts and symbols are worth the regular expression.
        if char_type <= CharacterType.COUNTING or char_type in (
            CharacterType.SPACE,
            CharacterType.STOP,
        ):
            if run_start >= 0 and at - run_start > 1:
                _mark_atoms(text.folded, run_start, at, cuts)
            run_start = -1
        elif run_start < 0:
            run_start = at
    if _CAPITALS.may_match(text.folded):
        _mark_capital_numbers(text.folded, cuts)
    run: Int = 0
    for at in range(1, size):
        if char_types[at] == CharacterType.NUMERAL and (codes[at] == _KILO or codes[at] == _MEGA):
            _mark_prefixed_unit(text.folded, at, cuts)
        before: Int = char_types[at - 1]
        if (
            min(before, char_types[at]) == CharacterType.NUMERAL
            and max(before, char_types[at]) == CharacterType.DIGIT
        ):
            _mark_change_of_digits(text.folded, at, cuts)
        after_symbol: Flag = char_types[at - 1] == CharacterType.SYMBOL and cuts[at - 1] == Cut.MUST
        if after_symbol and char_types[at] == CharacterType.DIGIT and is_sign(text.folded, at - 1):
            cuts[at] = Cut.NEVER
        after_space: Flag = char_types[at - 1] == CharacterType.SPACE
        if char_types[at] == (CharacterType.SPACE if after_space else CharacterType.MARK):
            run += 1
            cuts[at] = Cut.NEVER if run % _MAX_RUN else Cut.MUST
        else:
            run = 0
    cuts[0] = Cut.MUST
    return cuts
