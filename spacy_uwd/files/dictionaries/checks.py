"""Validate a dictionary's entries, and warn about lines that are probably mistakes."""

from __future__ import annotations

import warnings
from collections import Counter

from spacy_uwd.core.errors import InputError, excerpt
from spacy_uwd.core.patterns import lazy_pattern
from spacy_uwd.files.dictionaries.fields import HAN, TAG, DictionaryEntry, RawEntry, parse_count
from spacy_uwd.files.dictionaries.pinyin import holds_pinyin
from spacy_uwd.text.words import MAX_WORD_LENGTH, check_word

_MAX_WARNINGS_PER_KIND = 3
_PLACEHOLDER = lazy_pattern(f"[{HAN}]##[{HAN}]")
# One full-width comma is no sign of a list, since many proverbs have one.
_LIST = lazy_pattern(rf"[、,，;；].*[、,，;；]|[{HAN}](?:[、,;；｜]|[/／].*[/／])\s*[{HAN}]")
# These suggest that other parts of the line were read as part of the word.
_SUSPICIOUS_PATTERNS = {
    "a control character or lost text": r"[\x00-\x1f\x7f-\x9f\ufffd]",
    "a space between Chinese characters": rf"[{HAN}]\s+[{HAN}]",
    "a bullet or a number before it": rf"^(?:[-*+•·]\s|\d+(?:[.、)）]\s*|\s+)[{HAN}]|•)",
    "quotation marks or markup": r"""^["'“].*["'”],?$|^[{|]|^\[["{]|</|^//|\s(?:#|//)""",
    "another field": rf"[{HAN}]\s*(?:[,，;；:：|=/]\s*[0-9a-z]|[:：=|]|\[[A-Za-z]+\d)"
    rf"|[{HAN}]\s+\d+\s+\S+\s|[{HAN}]\s+[a-z']+(?:\s|$)",
    "a list or a sentence": rf"{_LIST.pattern}|\w[,，、;；。]$",
}
_SUSPICIOUS = lazy_pattern("|".join(f"({pattern})" for pattern in _SUSPICIOUS_PATTERNS.values()))


class Notices:
    """Collects the warnings about one file. Only the first few of each kind are shown."""

    def __init__(self, source: str) -> None:
        self.source = source
        self._counts: Counter[str] = Counter()
        self._shown: dict[str, list[str]] = {}

    def add(self, kind: str, number: int | None, problem: str) -> None:
        self._counts[kind] += 1
        if self._counts[kind] <= _MAX_WARNINGS_PER_KIND:
            place = self.source if number is None else f"{self.source}, line {number}"
            self._shown.setdefault(kind, []).append(f"{place}: {problem}")

    def warn(self) -> None:
        for kind, messages in self._shown.items():
            if more := self._counts[kind] - len(messages):
                messages[-1] += f" ({more:,} more like this)"
            for message in messages:
                warnings.warn(message, stacklevel=2)


def checked_entry(fields: RawEntry, number: int, notices: Notices) -> DictionaryEntry | None:
    """Validate a raw entry. Return None if its line is skipped."""
    if not fields.word:
        notices.add("empty", number, "the word is missing, so the row is left out")
        return None
    if len(fields.word) > MAX_WORD_LENGTH and _LIST.search(fields.word, 0, MAX_WORD_LENGTH):
        raise InputError(f"{excerpt(fields.word)} seems to be a list; write a word a line")
    word, tag = check_word(fields.word), fields.tag
    if holds_pinyin(word):
        problem = f"{excerpt(word)} is read as one word, but seems to hold pinyin"
        notices.add("pinyin", number, f"{problem}; remove it, unless the text has it too")
    elif not word.isalnum():
        if _PLACEHOLDER.fullmatch(word):
            notices.add("placeholder", number, f"HanLP's placeholder {word} is left out")
            return None
        if fields.warning:
            notices.add("doubt", number, fields.warning)
        elif match := _SUSPICIOUS.search(word):
            kind = list(_SUSPICIOUS_PATTERNS)[(match.lastindex or 1) - 1]
            problem = f"{excerpt(word)} is read as one word, but seems to hold {kind}"
            notices.add(kind, number, f"{problem}; write a word a line, with tabs between fields")
    count = parse_count(fields.frequency) if fields.frequency else 0
    if count is None:
        problem = f"{excerpt(fields.frequency)} is no count, so {excerpt(word)} is kept without one"
        notices.add("count", number, problem)
    if tag and not TAG.fullmatch(tag):
        notices.add("tag", number, f"{excerpt(tag)} is no tag, so {excerpt(word)} is kept untagged")
        tag = ""
    return DictionaryEntry(word, count or 0, tag)
