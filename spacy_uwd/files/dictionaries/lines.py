"""Parse lines whose fields are separated by spaces, as in jieba, HanLP and input methods.

A word may contain spaces too. A line is split as jieba splits it, unless the word would then end in
a tag or a count. Such a word could never match any text.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from spacy_uwd.core.errors import excerpt
from spacy_uwd.files.dictionaries.fields import (
    COUNT,
    NUMERIC,
    TAG,
    DictionaryEntry,
    RawEntry,
    is_known_tag,
)

_LOWER_TAG = re.compile("[a-z]{1,24}")
_LABEL = re.compile("[A-Z][A-Z_-]{2,23}")
_PINYIN = re.compile(r"'?[a-z]{1,6}(?:'[a-z]{1,6})*'?")
# QQ Pinyin lists a word's other readings after its count: `ce'shi 测试 1, ce'shi 1`.
_OTHER_READINGS = re.compile(
    r"([a-z]{1,6}(?:'[a-z]{1,6})* +[^\x00-\x7f]+ +\d+)(?:, *[a-z']+ +\d+)+,?"
)
# A number with a minus sign or five digits is a count, and not part of a product's name.
_BAD_COUNT = re.compile(r"-\d|\d{5}")
_MAX_PARTS = 200
_PLAIN = re.compile(
    r"(?P<word>[\u4e00-\u9fff]{1,20})"
    r"(?: (?P<count>[1-9][0-9]{0,9}))?"
    rf"(?: (?P<tag>{_LOWER_TAG.pattern}))?\n?"
)


def plain_entry(line: str) -> DictionaryEntry | None:
    """Parse a simple, unambiguous line, or return None.

    This is the fast path. Nearly all lines of a large dictionary take it, and need no validation.
    """
    match = _PLAIN.fullmatch(line)
    if not match:
        return None
    word, count, tag = match.groups("")
    return DictionaryEntry(word, int(count) if count else 0, tag)


@dataclass(frozen=True)
class LineStyle:
    """The fields that most of a file's first lines have. They decide the ambiguous lines."""

    has_counts: bool = False
    has_tags_first: bool = False
    has_pinyin: bool = False

    @classmethod
    def of(cls, lines: Sequence[str]) -> LineStyle:
        rows = [line.split(None, 3)[1:3] for line in lines]
        counted = sum(any(map(COUNT.fullmatch, row)) for row in rows)
        tagged = sum(len(row) == 2 and is_known_tag(row[0]) and row[1].isdecimal() for row in rows)
        has_counts, has_tags_first = (n > 1 and 2 * n > len(rows) for n in (counted, tagged))
        # A sorted export may start with many single syllables, which have no apostrophe.
        pairs = [parts for line in lines if len(parts := line.split(None, 2)[:2]) == 2]
        spelt = sum(bool(without_pinyin(pair, is_expected=True)) for pair in pairs)
        has_pinyin = 2 * spelt > len(rows) and any(map(without_pinyin, pairs))
        return cls(has_counts, has_tags_first, has_pinyin)

    def split(self, line: str) -> RawEntry:
        """Split a line into its fields. The line must be stripped and not empty."""
        readings = _OTHER_READINGS.fullmatch(line)
        parts = (readings[1] if readings else line).rsplit(None, _MAX_PARTS)
        if len(parts) == 1:
            return RawEntry(line)
        is_expected = self.has_pinyin or bool(readings)
        if (is_expected or "'" in line) and (rest := without_pinyin(parts, is_expected)):
            has_count = len(rest) > 1 and rest[-1].isdecimal()
            return (
                RawEntry(" ".join(rest[:-1]), rest[-1]) if has_count else RawEntry(" ".join(rest))
            )
        if pairs := self._trailing_tag_counts(parts):
            return _merge_tag_counts(line.rsplit(None, len(pairs))[0], pairs)
        return self._word_count_tag(line, parts)

    def _trailing_tag_counts(self, parts: list[str]) -> list[str]:
        """Return the `tag count tag count` parts at the end of a HanLP line."""
        start = at = len(parts)
        while at > 2 and parts[at - 1].isdecimal() and TAG.fullmatch(parts[at - 2]):
            at -= 2
            tag = parts[at]
            if _is_tag_after(parts[at - 1], tag) or (self.has_tags_first and tag == tag.lower()):
                start = at
        return parts[start:]

    def _word_count_tag(self, line: str, parts: list[str]) -> RawEntry:
        tag = count = warning = ""
        last = parts[-1]
        if _LOWER_TAG.fullmatch(last) or _is_tag_after(parts[-2], last) or self._ends_in_tag(parts):
            tag = parts.pop()
        elif _LABEL.fullmatch(last) and not parts[0][-1].isascii():
            warning = (
                f"{excerpt(last)} is read as part of the word; if it is a tag, put a tab before"
            )
        if len(parts) > 1 and self._is_count(parts[-1], parts[-2], bool(tag)):
            count = parts.pop()
        word = line.rsplit(None, bool(tag) + bool(count))[0] if tag or count else line
        return RawEntry(word, count, tag, bool(count) and not count.strip("0"), warning)

    def _ends_in_tag(self, parts: list[str]) -> bool:
        """Return whether a tag follows a count: 饮品 or BRAND, but not the Pro of `小米 14 Pro`."""
        last = parts[-1]
        if len(parts) < 3 or not COUNT.fullmatch(parts[-2]) or not TAG.fullmatch(last):
            return False
        is_label = bool(_LABEL.fullmatch(last)) and not parts[-3][-1].isascii()
        return is_label or is_known_tag(last) or not last.isascii() or "_" in last

    def _is_count(self, part: str, before: str, has_tag: bool) -> bool:
        """Return whether the part is meant as a count. In `Web 2.0` and `小米 5s` it is not."""
        if part.isdecimal():
            return True
        if before[-1].isascii() or not NUMERIC.match(part):
            return False
        return self.has_counts or bool(
            _BAD_COUNT.match(part) or (has_tag and COUNT.fullmatch(part))
        )


def parse_tag_counts(word: str, pairs: list[str]) -> RawEntry | None:
    """Parse two or more of HanLP's `tag count` pairs. Return None for anything else."""
    tags, counts = pairs[::2], pairs[1::2]
    are_pairs = len(tags) == len(counts) > 1 and all(map(TAG.fullmatch, tags))
    return _merge_tag_counts(word, pairs) if are_pairs and all(map(str.isdecimal, counts)) else None


def _merge_tag_counts(word: str, pairs: list[str]) -> RawEntry:
    """Return an entry with the sum of the counts and the most frequent tag."""
    counts = [int(count[:18]) for count in pairs[1::2]]
    return RawEntry(word, str(sum(counts)), pairs[2 * counts.index(max(counts))])


def _is_tag_after(before: str, text: str) -> bool:
    """Return whether `text` is a tag.

    After a Latin word, a tag must be in lower case, so that `Windows NT` stays one word.
    """
    return is_known_tag(text) and (text == text.lower() or not before[-1].isascii())


def without_pinyin(parts: Sequence[str], is_expected: bool = False) -> list[str]:
    """Return the parts without their pinyin, or an empty list if they have none.

    Sogou writes `'yun'qi'cha 云栖茶`. Other tools omit the first apostrophe, or put the word first.
    Where pinyin `is_expected`, any before the word is taken, even a single syllable.
    """
    for at in (0, 1):
        pinyin, word = parts[at], parts[1 - at]
        is_sure = is_expected and at == 0
        if (is_sure or "'" in pinyin) and not word.isascii() and _PINYIN.fullmatch(pinyin):
            syllables = pinyin.strip("'").count("'") + 1
            if is_sure or pinyin.startswith("'") or syllables == len(word):
                return [word, *parts[2:]]
    return []
