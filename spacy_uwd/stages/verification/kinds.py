"""Every choice of a word's kind.

`kind_by_scores` decides from the classifier's scores, `kind_by_rules` decides without a classifier,
and `kind_by_roles` decides for a known word.
"""

from __future__ import annotations

import cython

from spacy_uwd.stages.verification.constants import KIND_WEIGHT_UNIT
from spacy_uwd.stages.verification.surnames import has_long_surname

if not cython.compiled:
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.lexicon.constants import Mark, Role
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.verification.candidates import Candidates
    from spacy_uwd.text.constants import NAME_KINDS, CharacterType, WordKind

_NAME_TAG_MARGIN = cython.declare(cython.longlong, KIND_WEIGHT_UNIT // 2)


def kind_by_scores(sums: Ints, row: Int, folded: str, roles: Int, proposed: Int) -> Int:
    """Return the kind of name with the best score, or else a kind of common word.

    `sums` holds the classifier's scores, `roles` those of the word's tag, and `proposed` the
    result of `proposed_kinds`.
    """
    best: Int = WordKind.OTHER
    # The labelled text misses some names, so a name's tag settles a close decision.
    best_score: Int = -_NAME_TAG_MARGIN if roles & Role.NAME else 0
    for kind in range(NAME_KINDS):
        if sums[NAME_KINDS * row + kind] > best_score:
            best, best_score = kind + 1, sums[NAME_KINDS * row + kind]
    if best == WordKind.TRANSLITERATION and has_long_surname(folded):
        return WordKind.PERSON
    return best or _common_kind(roles, proposed)


def kind_by_roles(roles: Int) -> Int:
    """Return the kind of a known word from the roles of its tag."""
    if roles & Role.ORGANIZATION:
        return WordKind.ORGANIZATION
    if roles & Role.PERSON:
        return WordKind.PERSON
    if roles & Role.PLACE:
        return WordKind.PLACE
    return WordKind.OTHER


def kind_by_rules(candidates: Candidates, candidate: Int, source_kinds: Ints) -> Int:
    """Return a candidate's kind from its tag, its characters and its sources."""
    tokens: Tokens = candidates.tokens
    roles = tokens.lexicon.roles[candidates.tags[candidate]]
    proposed = proposed_kinds(candidates, candidate, source_kinds)
    start = candidates.start(candidate)
    length = candidates.end(candidate) - start
    foreign: Int = 0
    for at in range(start, start + length):
        if tokens.char_types[at] == CharacterType.DOT:
            return WordKind.TRANSLITERATION
        foreign += tokens.lexicon.marks_of(tokens.codes[at]) & Mark.TRANSLITERATING != 0
    as_person = _has(proposed, WordKind.PERSON)
    as_place = _has(proposed, WordKind.PLACE)
    is_named: Flag = roles & (Role.NAME | Role.PLACE) != 0
    if roles & Role.ORGANIZATION or (is_named and _has(proposed, WordKind.ORGANIZATION)):
        return WordKind.ORGANIZATION
    if roles & Role.PLACE and (not roles & Role.PERSON or as_place):
        return WordKind.PLACE
    if roles & Role.NAME:
        surnamed: Flag = tokens.lexicon.marks_of(tokens.codes[start]) & Mark.SURNAME != 0
        chinese: Flag = as_person or (surnamed and length <= 3)
        if foreign == length or (not chinese and 3 * foreign >= 2 * length):
            return WordKind.PERSON if chinese and length == 2 else WordKind.TRANSLITERATION
        if roles & Role.PERSON and _has_other_names(tokens):
            return WordKind.PERSON if chinese or length <= 3 else WordKind.OTHER
        # This tag covers every proper name, so the characters must decide.
        if as_place and not as_person:
            return WordKind.PLACE
        return WordKind.PERSON if roles & Role.PERSON and chinese else WordKind.OTHER
    return _common_kind(roles, proposed)


def proposed_kinds(candidates: Candidates, candidate: Int, source_kinds: Ints) -> Int:
    """Return a bit for each kind that a source proposed the candidate as."""
    proposed: Int = 0
    row = candidates.first_row[candidate]
    while row >= 0:
        proposed |= 1 << source_kinds[candidates.proposals.sources.items[row]]
        row = candidates.next_row[row]
    return proposed


@cython.cfunc
def _common_kind(roles: Int, proposed: Int) -> Int:
    """Return the kind of a word that names no person, place or organization."""
    # Another proper name, such as a brand or a title.
    if roles & Role.NAME:
        return WordKind.OTHER
    if _has(proposed, WordKind.DERIVED):
        return WordKind.DERIVED
    if roles & (Role.NOUN | Role.VERB | Role.ADJECTIVE) or _has(proposed, WordKind.COMPOUND):
        return WordKind.COMPOUND
    return WordKind.OTHER


@cython.cfunc
def _has(kinds: Int, kind: Int) -> Flag:
    return kinds >> kind & 1 != 0


@cython.cfunc
def _has_other_names(tokens: Tokens) -> Flag:
    """Whether the tag set has a tag for names that are not people's."""
    for tag in range(len(tokens.lexicon.roles)):
        if tokens.lexicon.roles[tag] & (Role.NAME | Role.PERSON) == Role.NAME:
            return True
    return False
