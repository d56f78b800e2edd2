"""Base noun phrases from parts of speech, since our pipelines have no parser."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cache

from spacy.tokens import Doc, Span, Token

from spacy_uwd.core.errors import InputError
from spacy_uwd.lexicon.constants import Role
from spacy_uwd.lexicon.tagsets import choose_tagset
from spacy_uwd.text.characters import fold

_NOMINAL = ("NOUN", "PROPN", "X")
# Some tag sets count these as pronouns.
_DEMONSTRATIVES = frozenset("这那哪每某该此各")


def noun_chunks(doclike: Doc | Span) -> Iterator[tuple[int, int, int]]:
    """spaCy's syntax iterator. A chunk is any adjectives, and then one or more nouns."""
    doc = doclike.doc
    if not doc.has_annotation("POS"):
        raise InputError("noun_chunks needs parts of speech; run uwd_tagger first")
    label = doc.vocab.strings.add("NP")
    # The chunk so far. It has no noun yet if it is empty.
    start = end = doclike[0].i if len(doclike) else 0
    for token in doclike:
        is_noun = _is_noun(token)
        is_adjective = token.pos_ == "ADJ"
        if not (is_noun or (is_adjective and end == start)) or _is_set_apart(token):
            if end > start:
                yield start, end, label
            start = end = token.i if is_noun or is_adjective else token.i + 1
        if is_noun:
            end = token.i + 1
    if end > start:
        yield start, end, label


def _is_noun(token: Token) -> bool:
    if token.pos_ not in _NOMINAL or token.tag_ in _function_nouns():
        return False
    if token.i and len(token) == 1 and token.tag_ == "NOUN":
        # Universal POS has no tag for a classifier, so its place must tell.
        before = token.nbor(-1)
        return before.pos_ not in ("NUM", "DET") and fold(before.text) not in _DEMONSTRATIVES
    return any(map(str.isalpha, token.text))


def _is_set_apart(token: Token) -> bool:
    """A space parts two Chinese words, but it is only spelling beside a Latin one."""
    if token.is_sent_start or not token.i:
        return True
    before = token.nbor(-1)
    return bool(before.whitespace_) and not (before.is_ascii or token.is_ascii)


@cache
def _function_nouns() -> frozenset[str]:
    """The tags of classifiers and localizers, whose Universal POS is NOUN."""
    tagsets = [choose_tagset(Counter(), table) for table in ("pku", "ckip")]
    return frozenset(
        name
        for tagset in tagsets
        for name, pos, roles in zip(tagset.names, tagset.universal, tagset.roles, strict=True)
        if pos == "NOUN" and (roles & Role.FUNCTION or not roles & Role.NOUN)
    )
