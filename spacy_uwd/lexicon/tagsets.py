"""Tag sets. Rules refer to roles, so that tag names appear only in the tag set tables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from spacy_uwd.core.errors import InputError, bad_line
from spacy_uwd.core.native import Ints, as_ints
from spacy_uwd.core.storage import State, require, require_strings
from spacy_uwd.files.reader import Reader
from spacy_uwd.lexicon.constants import MAX_TAGS, Reserved, Role
from spacy_uwd.text.tables import DATA

# The roles as tables and rules spell them.
ROLES = {
    name.lower().removesuffix("_morpheme"): role.value for name, role in Role.__members__.items()
}
UNIVERSAL = (
    *("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON"),
    *("PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X", "SPACE"),
)
_BUNDLED = ("pku", "ckip", "upos", "untagged")


class _Row(NamedTuple):
    name: str
    universal: str
    roles: int


# In the order of Reserved.
_RESERVED = [
    _Row("_SP", "SPACE", 0),
    _Row("BOUND", "X", Role.BOUND_MORPHEME.value),
    _Row("XX", "X", 0),
]


class TagSet:
    def __init__(self, names: list[str], universal: list[str], roles: list[int]) -> None:
        require_strings(names)
        require(
            Reserved.OUTSIDE < len(names) == len(universal) == len(roles) <= MAX_TAGS,
            "bad tag table",
        )
        require(set(universal) <= set(UNIVERSAL), "a tag has no Universal POS")
        self.names = names
        # An immutable copy, which Docs share.
        self.fixed_names = tuple(names)
        self.universal = universal
        self.roles: Ints = as_ints(roles)
        self.ids = {name: tag for tag, name in enumerate(names)}

    def state(self) -> State:
        return {"names": self.names, "universal": self.universal, "roles": self.roles.tolist()}

    def first_with(self, role: str) -> int:
        tags = (tag for tag, bits in enumerate(self.roles) if bits & ROLES[role])
        return next(tags, Reserved.OUTSIDE.value)


def role_bits(names: Iterable[str]) -> int:
    try:
        return sum({ROLES[name] for name in names})
    except KeyError as error:
        raise ValueError(f"there is no role {error}; use {', '.join(ROLES)}") from None


def choose_tagset(tags: Counter[str], table: str | None = None) -> TagSet:
    """Return the named table, or the bundled one that fits best. Tags it lacks get no role."""
    if table is None:
        tables = [_read_table(name) for name in _BUNDLED]
        rows = max(tables, key=lambda rows: sum(tags[row.name] for row in rows))
    else:
        rows = _read_table(table)
    merged = {row.name: row for row in _RESERVED}
    for row in [*rows, *(_Row(tag, "X", 0) for tag in sorted(tags))]:
        merged.setdefault(row.name, row)
    if len(merged) > MAX_TAGS:
        raise InputError(f"the corpus has {len(tags)} tags; reduce them to under 200")
    names, universal, roles = map(list, zip(*merged.values(), strict=True))
    return TagSet(names, universal, roles)


@cache
def universal_pos(tag: str) -> str:
    """Return the Universal POS of a tag of any bundled tag set, or else X."""
    rows = (row for table in _BUNDLED for row in _read_table(table))
    return next((row.universal for row in rows if row.name == tag), "X")


def _read_table(table: str) -> list[_Row]:
    path = DATA / "tagsets" / f"{table}.txt" if table in _BUNDLED else Path(table)
    rows = []
    for number, line in Reader().content_lines(path):
        if line.startswith("#"):
            continue
        fields = line.split()
        if len(fields) < 3 or fields[1] not in UNIVERSAL:
            raise bad_line(path, number, "write a tag, its Universal POS, and its roles or -")
        try:
            roles = role_bits(fields[2].split(",")) if fields[2] != "-" else 0
        except ValueError as error:
            raise bad_line(path, number, str(error)) from None
        rows.append(_Row(fields[0], fields[1], roles))
    return rows
