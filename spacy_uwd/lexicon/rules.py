"""Word formation rules, as users write them. docs/rules.md describes the notation."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import regex

from spacy_uwd.core.errors import bad_line, excerpt
from spacy_uwd.core.storage import State
from spacy_uwd.files.reader import Reader
from spacy_uwd.lexicon.tagsets import role_bits
from spacy_uwd.text.characters import fold
from spacy_uwd.text.constants import NAME_KINDS, WordKind
from spacy_uwd.text.numbers import NUMERALS
from spacy_uwd.text.tables import DATA

BUNDLED_RULES = DATA / "rules" / "formation.txt"
KINDS = tuple(kind.name.lower() for kind in WordKind)
NAME_KIND_NAMES = KINDS[1 : NAME_KINDS + 1]
ACTIONS = ("propose", "regular", "force", "forbid", "number", "date")
ATOM_ACTIONS = ("number", "date")
MAX_SLOTS = 5
_MAX_SHAPE = 8
# Special values for a condition's roles: the letters must spell a new word, or a known one.
NEW, KNOWN = -1, -2
_SPECIAL_CONDITIONS = {"new": NEW, "known": KNOWN}
# A token is a flagged single character, an unflagged one, or a longer word.
STATES = "?sp"
_SLOT = re.compile(r"(?:<(?P<roles>[a-z|]+)>|(?P<words>[^<>:=]+))(?::(?P<states>[?sp]+))?")
_CONDITION = re.compile(r"([A-Z]+)=([a-z|]+)")


@dataclass(frozen=True)
class Slot:
    """One token of a pattern. With neither words nor roles, any word fits."""

    words: tuple[str, ...]
    roles: int
    states: str


@dataclass(frozen=True)
class Rule:
    """Lines that share a name are one rule. A line has slots, a shape or an expression."""

    line: str
    name: str
    action: str
    kind: str
    slots: tuple[Slot, ...] = ()
    shape: str = ""
    conditions: dict[str, int] = field(default_factory=dict)
    expression: str = ""


def read_rules(path: str | Path = BUNDLED_RULES, reader: Reader | None = None) -> list[Rule]:
    rules = []
    for number, line in (reader or Reader()).content_lines(path):
        if not line.startswith("#"):
            try:
                rules.append(parse_rule(line))
            except ValueError as error:
                raise bad_line(path, number, str(error)) from None
    return rules


def kept_rules(rules: list[Rule], selection: State, has_model: bool) -> list[Rule]:
    """Return the rules that rule selection kept, in the selected order.

    With a character model all date rules are kept, because the model decides on each date.
    """
    ranks = {name: rank for rank, name in enumerate(selection["order"])}
    droppable = ("regular",) if has_model else ("regular", "date")
    kept = [r for r in rules if r.action not in droppable or r.name not in selection["dropped"]]
    return sorted(kept, key=lambda rule: ranks.get(rule.name, len(ranks)))


def parse_rules(lines: Iterable[str]) -> list[Rule]:
    return [parse_rule(line) for line in lines]


def parse_rule(line: str) -> Rule:
    fields = line.split()
    if len(fields) < 4:
        raise ValueError("write a name, an action, a kind and a pattern, with spaces between")
    name, action, kind, *items = fields
    for value, choices in ((action, ACTIONS), (kind, KINDS)):
        if value not in choices:
            raise ValueError(f"{excerpt(value)} is not one of {', '.join(choices)}")
    head = (" ".join(fields), name, action, kind)
    if action in ATOM_ACTIONS:
        return Rule(*head, expression=_expression("".join(items)))
    if "=" in items[-1]:
        shape = "".join(letter if letter.isascii() else fold(letter) for letter in items[0])
        return Rule(*head, shape=shape, conditions=_conditions(shape, items[1:]))
    if not 2 <= len(items) <= MAX_SLOTS:
        raise ValueError(f"a pattern joins 2 to {MAX_SLOTS} tokens; put spaces between them")
    return Rule(*head, slots=tuple(map(_slot, items)))


def _expression(pattern: str) -> str:
    expanded = pattern.replace("<numeral>", f"[\\d{NUMERALS}]")
    try:
        regex.compile(f"(?:{expanded})")
    except (regex.error, RecursionError, OverflowError) as error:
        raise ValueError(f"mend the regular expression: {error}") from None
    return expanded


def _slot(item: str) -> Slot:
    match = _SLOT.fullmatch(item)
    if not match:
        raise ValueError(f"cannot read {excerpt(item)}; write 甲|乙, <noun|verb> or <any>:?")
    words = tuple(fold(match["words"]).split("|")) if match["words"] else ()
    roles = role_bits(match["roles"].split("|")) if match["roles"] not in (None, "any") else 0
    return Slot(words, roles, match["states"] or STATES)


def _conditions(shape: str, items: list[str]) -> dict[str, int]:
    if not re.search(r"([A-Z])\1", shape) or len(shape) > _MAX_SHAPE:
        raise ValueError(
            f"a shape has at most {_MAX_SHAPE} characters and a doubled letter, as in AABB"
        )
    conditions = {}
    for item in items:
        match = _CONDITION.fullmatch(item)
        if not match or not set(match[1]) <= set(shape):
            raise ValueError(f"cannot read {excerpt(item)}; use the shape's letters, as in AB=verb")
        conditions[match[1]] = _SPECIAL_CONDITIONS.get(match[2]) or role_bits(match[2].split("|"))
    return conditions
