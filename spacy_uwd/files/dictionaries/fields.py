"""A dictionary's entry, and what its counts and tags look like."""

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
# What was meant for a count, whether or not it is one.
NUMERIC = re.compile(r"[-+]?\d")


class DictionaryEntry(NamedTuple):
    word: str
    frequency: int = 0
    tag: str = ""


class RawEntry(NamedTuple):
    """A line as it was split, and not yet checked."""

    word: str
    frequency: str = ""
    tag: str = ""
    # jieba's count of 0.
    is_cut: bool = False
    # What to tell the user, if the line could have been split otherwise.
    warning: str = ""


def parse_count(text: str) -> int | None:
    """Also as a spreadsheet shows it: 1,200 or 1.2E+03. None if it is no count."""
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
