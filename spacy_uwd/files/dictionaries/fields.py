"""Dictionary entries, and the syntax of their counts and tags."""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

from spacy_uwd.text.tables import bundled_table

HAN = "\u2e80-\u2fdf\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
COUNT = re.compile(
    r"(\d{1,18}(?:[,.' \u00a0\u202f]\d{3}(?!\d)){0,5})(?:[.,](\d{1,20}))?(?:[eE]([+-]?\d\d?))?"
)
TAG = re.compile(r"[^\W\d_][\w-]{0,23}")
# Matches a field that is meant as a count, even an invalid one.
NUMERIC = re.compile(r"[-+]?\d")


class DictionaryEntry(NamedTuple):
    word: str
    frequency: int = 0
    tag: str = ""


class RawEntry(NamedTuple):
    """The fields of one line, as strings that are not yet validated."""

    word: str
    frequency: str = ""
    tag: str = ""
    # True for a count of 0, which in jieba means that the string must be split.
    is_cut: bool = False
    # A warning for the user, if the line is ambiguous.
    warning: str = ""


def parse_count(text: str) -> int | None:
    """Parse a count, also in forms such as 1,200 and 1.2E+03. Return None if it is invalid."""
    if text.isdecimal() and len(text) < 19:
        return int(text)
    match = COUNT.fullmatch(text)
    if not match:
        return None
    whole, fraction, power = match.groups("0")
    if "." in whole and (match[3] or whole.startswith("0")):
        whole, fraction = whole.split(".", 1)
    number = ".".join(re.sub(r"\D", "", part) for part in (whole, fraction))
    return max(round(float(f"{number}e{power}")), 1) if float(number) else 0


def is_known_tag(text: str) -> bool:
    return text in _known_tags()


@cache
def _known_tags() -> frozenset[str]:
    return frozenset(bundled_table("dictionary_tags"))
