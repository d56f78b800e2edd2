"""Read word lists. All of their words give features, and some also join the lexicon."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from spacy_uwd.core.errors import bad_line, require_choice
from spacy_uwd.files.dictionaries.reader import read_dictionary
from spacy_uwd.files.reader import Reader
from spacy_uwd.text.characters import fold_all

_CEDICT_LINE = re.compile(r"(\S+) (\S+) \[([^\]]*)\] /(.*)/")
# What a CC-CEDICT definition reveals of a word's category; the first match counts.
_CEDICT_HINTS = (
    ("idiom", r"idiom|proverb"),
    ("variant", r"^(?:old |erhua )?variant of|^see "),
    ("noun", r"CL:"),
    ("verb", r"^(?:\([^)]*\) )?to "),
    ("adverb", r"^\w+ly(?:[/;]|$)"),
    ("adjective", r"^\w+(?:ful|ous|ive|ble|al|ic|less|ed|ant|ent|y)(?:[/;]|$)"),
)
_PLACE = re.compile(r"\b(?:county|city|district|town|province|river|capital|island|mount)", re.I)
# English gives these a capital, but they are everyday nouns.
_COMMON = re.compile(
    r"(?:^|/|, a )(?:[\w'-]+ ){1,2}\(?(?:language|dialect|[Dd]ynasty|cuisine|[Ff]estival)\b"
)
# Short names of services and public bodies are common words, although older lists lack them.
_HOUSEHOLD = re.compile(
    r"\b(?:app|service|platform|website|software|search engine|social (?:media|network)\w*"
    r"|Ministry|Commission|Administration|Bureau|Committee|Council|Federation)\b"
)
# So are recent words, and the names of well-known companies.
_RECENT = re.compile(r"\((?:neologism|Internet slang)")
_COMPANY = re.compile(r"\b(?:[Cc]ompany|[Cc]orporation|conglomerate|manufacturer|retailer)\b")
_COUNTY = re.compile("..[县区市]")
_HOUSEHOLD_MARK = "household "
_PERSON = re.compile(r"\((?:c\. )?\d{3,4}-|\b(?:founder|CEO|chairman|politician|surname)\b")
_ORGANIZATION = re.compile(
    r"\b(?:[Cc]ompany|[Cc]orporation|Corp|Inc|Ltd|Group|conglomerate|\w*maker|manufacturer|retailer"
    r"|[Aa]irlines?|Airways|[Bb]ank|[Uu]niversity|College|Institute|Academy|Party|Association|[Cc]lub"
    r"|Organization|Union|[Aa]gency|Ministry|Commission|Bureau|Committee|Council|Federation)\b"
)
_MAX_HOUSEHOLD_LENGTH = 3
# A shorter name is too often a chance pair of characters, as in 1日电.
_COMPANY_LENGTHS = (3, 4)
# The hints that CC-CEDICT gives to proper names.
NAME_HINTS = ("name", "person", "place", "organization")


@dataclass
class WordList:
    """A list's folded words. Those in `everyday` may join the lexicon; those in `vouched` must."""

    name: str
    counts: Counter[str] = field(default_factory=Counter)
    hints: dict[str, str] = field(default_factory=dict)
    everyday: set[str] = field(default_factory=set)
    vouched: set[str] = field(default_factory=set)
    # Words that are common whatever their counts, such as 微信.
    household: set[str] = field(default_factory=set)


def read_word_list(
    name: str, path: str, format: str = "dictionary", known_from: int = 0
) -> WordList:
    """Read a word list.

    A word may join the lexicon if its count is at least `known_from`. With 0, no word does.
    """
    parsers = {"cedict": _read_cedict, "counts": _read_counts}
    require_choice(f"the format of {name}", format, ("dictionary", "lexicon", *parsers))
    entries = (
        parsers[format](Path(path)) if format in parsers else [*read_dictionary(path, Reader())]
    )
    words = WordList(name)
    for word, (_, count, hint) in zip(fold_all([e[0] for e in entries]), entries, strict=True):
        words.counts[word] += max(count, 1)
        if format == "cedict" and hint.startswith(_HOUSEHOLD_MARK):
            words.household.add(word)
            hint = hint.removeprefix(_HOUSEHOLD_MARK)
        if hint and words.hints.get(word, "variant") == "variant":
            words.hints[word] = hint
    if format == "lexicon":
        words.vouched = set(words.counts)
    elif known_from:
        words.everyday = {word for word, count in words.counts.items() if count >= known_from}
    return words


def with_counties(lists: list[WordList], districts: Iterable[str]) -> list[WordList]:
    """Add China's counties and urban districts to the list that has household words.

    They are few, every address has one, and many are spelt like phrases: 即墨区.
    """
    counties = {name for name in districts if _COUNTY.fullmatch(name)}

    def extended(each: WordList) -> WordList:
        return replace(
            each,
            counts=each.counts | Counter(sorted(counties)),
            hints=dict.fromkeys(counties, "place") | each.hints,
            everyday=each.everyday | counties,
            household=each.household | counties,
        )

    return [extended(each) if each.household else each for each in lists]


def _read_counts(path: Path) -> list[tuple[str, int, str]]:
    """Read lines of the form `word count tag`. Any tag is accepted."""
    entries = []
    for number, line in Reader().content_lines(path):
        word, count, tag, *_ = *line.split(), "", ""
        if not count.isdecimal():
            raise bad_line(path, number, "write a word, its count and its tag, with spaces between")
        entries.append((word, int(count), tag))
    return entries


def _name_hint(word: str, meaning: str) -> str:
    is_person, is_place = _PERSON.search(meaning), _PLACE.search(meaning)
    # The kind that a definition mentions first is the word's own.
    kinds = {"person": is_person, "place": is_place, "organization": _ORGANIZATION.search(meaning)}
    starts = {kind: match.start() for kind, match in kinds.items() if match}
    hint = min(starts, key=starts.__getitem__, default="name")
    is_short = len(word) <= _MAX_HOUSEHOLD_LENGTH
    is_household = is_short and _HOUSEHOLD.search(meaning) and not (is_person or is_place)
    is_company = hint == "organization" and _COMPANY.search(meaning)
    is_household = is_household or (is_company and len(word) in _COMPANY_LENGTHS)
    return _HOUSEHOLD_MARK + hint if is_household else hint


def _read_cedict(path: Path) -> list[tuple[str, int, str]]:
    entries = []
    for number, line in Reader().content_lines(path):
        match = _CEDICT_LINE.fullmatch(line)
        if match:
            traditional, simplified, pinyin, meaning = match.groups()
            hints = (hint for hint, pattern in _CEDICT_HINTS if re.search(pattern, meaning))
            is_name = pinyin[:1].isupper() and len(simplified) > 1 and not _COMMON.search(meaning)
            # In a word like B站, the capital letter does not mark a name.
            is_name &= not simplified[0].isascii()
            hint = _name_hint(simplified, meaning) if is_name else next(hints, "other")
            if not is_name and _RECENT.search(meaning) and len(simplified) > 1:
                hint = _HOUSEHOLD_MARK + hint
            entries += [(word, 1, hint) for word in sorted({*fold_all([traditional, simplified])})]
        elif not line.startswith("#"):
            raise bad_line(path, number, "this is no CC-CEDICT entry; get the file again")
    return entries
