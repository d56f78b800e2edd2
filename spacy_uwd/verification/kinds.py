"""A word's kind, from its guessed tag, its characters and the rules that proposed it."""

from __future__ import annotations

import cython

from spacy_uwd.lexicon import store
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.lexicon.tagsets import ROLES, role_bits

if not cython.compiled:
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.segmentation.tokens import Tokens
    from spacy_uwd.text.constants import Kind
    from spacy_uwd.verification.candidates import Candidates

_PERSON = cython.declare(cython.longlong, KINDS.index("person"))
_TRANSLITERATION = cython.declare(cython.longlong, KINDS.index("transliteration"))
_PLACE = cython.declare(cython.longlong, KINDS.index("place"))
_ORGANIZATION = cython.declare(cython.longlong, KINDS.index("organization"))
_COMPOUND = cython.declare(cython.longlong, KINDS.index("compound"))
_DERIVED = cython.declare(cython.longlong, KINDS.index("derived"))
_NAME_ROLE = cython.declare(cython.longlong, ROLES["name"])
_PERSON_ROLE = cython.declare(cython.longlong, ROLES["person"])
_PLACE_ROLE = cython.declare(cython.longlong, ROLES["place"])
_ORGANIZATION_ROLE = cython.declare(cython.longlong, ROLES["organization"])
_CONTENT = cython.declare(cython.longlong, role_bits(["noun", "verb", "adjective"]))
_SURNAME = cython.declare(cython.longlong, store.SURNAME)
_TRANSLITERATING = cython.declare(cython.longlong, store.TRANSLITERATING)


def kind_of(candidates: Candidates, candidate: Int, source_kinds: Ints) -> Int:
    tokens: Tokens = candidates.tokens
    roles = tokens.lexicon.roles[candidates.tags[candidate]]
    proposed: Int = 0
    row = candidates.first_row[candidate]
    while row >= 0:
        proposed |= 1 << source_kinds[candidates.proposals.sources.items[row]]
        row = candidates.next_row[row]
    start = candidates.start(candidate)
    length = candidates.end(candidate) - start
    foreign: Int = 0
    for at in range(start, start + length):
        if tokens.kinds[at] == Kind.DOT:
            return _TRANSLITERATION
        foreign += tokens.lexicon.marks_of(tokens.codes[at]) & _TRANSLITERATING != 0
    institution = roles & (_NAME_ROLE | _PLACE_ROLE) and proposed >> _ORGANIZATION & 1
    if roles & _ORGANIZATION_ROLE or institution:
        return _ORGANIZATION
    if roles & _PLACE_ROLE and (not roles & _PERSON_ROLE or proposed >> _PLACE & 1):
        return _PLACE
    if roles & _NAME_ROLE:
        surnamed: Int = length <= 3 and tokens.lexicon.marks_of(tokens.codes[start]) & _SURNAME
        chinese: Int = surnamed or proposed >> _PERSON & 1
        if foreign == length or (not chinese and 3 * foreign >= 2 * length):
            return _PERSON if chinese and length == 2 else _TRANSLITERATION
        if roles & _PERSON_ROLE and _has_other_names(tokens):
            return _PERSON if chinese or length <= 3 else 0
        # The tag covers every proper name, so the characters must tell.
        if proposed >> _PLACE & 1 and not proposed >> _PERSON & 1:
            return _PLACE
        return _PERSON if roles & _PERSON_ROLE and chinese else 0
    if proposed >> _DERIVED & 1:
        return _DERIVED
    return _COMPOUND if roles & _CONTENT or proposed >> _COMPOUND & 1 else 0


@cython.cfunc
def _has_other_names(tokens: Tokens) -> Flag:
    """Whether the tag set has a tag for names that are not people's."""
    for tag in range(len(tokens.lexicon.roles)):
        if tokens.lexicon.roles[tag] & (_NAME_ROLE | _PERSON_ROLE) == _NAME_ROLE:
            return True
    return False
