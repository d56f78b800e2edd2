"""Surnames of two characters. Corpora have too few for a classifier to learn them."""

from __future__ import annotations

from functools import cache

from spacy_uwd.files.reader import read_table

_MAX_NAME_LENGTH = 4


@cache
def _long_surnames() -> frozenset[str]:
    return frozenset(name for name in read_table("surnames") if len(name) == 2)


def has_long_surname(folded_name: str) -> bool:
    """Whether a name starts with a two-character surname, like 欧阳修."""
    return len(folded_name) <= _MAX_NAME_LENGTH and folded_name[:2] in _long_surnames()
