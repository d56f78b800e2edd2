"""Chen and Bai's notation: `(Na){(VCL)}` as they print learned rules, `(之,的){Na,Nc}` by hand."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from spacy_uwd.core.errors import bad_line, excerpt
from spacy_uwd.files.reader import Reader
from spacy_uwd.lexicon.tagsets import TagSet
from spacy_uwd.stages.detection.constants import (
    BANDS,
    FIRST_BAND,
    FIRST_TAG,
    FIRST_WORD,
    KEY,
    SLOTS,
)
from spacy_uwd.stages.detection.rules import RuleSet
from spacy_uwd.text.characters import fold

_HEADER = "# spacy_uwd detection rules 1: rule, matches, errors, accuracy\n"
_LINE = re.compile(
    r"(?:\d+\.\s)?(?P<rule>.*?)(?:\s(?P<matches>\d{1,9})\s(?P<errors>\d{1,9})(?:\s[\d.]+\s?%?)?)?"
)
_ITEM = re.compile(
    r"\{\s?\((?P<key>[^(){}]+)\)\s?\}|\{(?P<bare_key>[^(){}]+)\}|\((?P<context>[^(){}]+)\)|(?P<word>[^(){}\s]+)|\s"
)
_TAG_LIKE = re.compile(r"[A-Za-z_]\w*", re.ASCII)
_BAND_NAMES = [f"ALONE{minimum}" for minimum in BANDS]
_MAX_LINE_LENGTH = 2000
_MAX_EXPANSION = 20_000


@dataclass(frozen=True)
class WrittenRule:
    text: str
    line: int
    alternatives: list[list[int]]
    counts: tuple[int, int] | None


def spell(pattern: Iterable[int], vocabulary: list[str], tagset: TagSet) -> str:
    parts = []
    for slot, value in enumerate(pattern):
        if value >= FIRST_WORD:
            part = _escape(vocabulary[value - FIRST_WORD], r"[\x00-\x7f\s]")
        elif value >= FIRST_BAND:
            part = f"({_BAND_NAMES[value - FIRST_BAND]})"
        elif value >= FIRST_TAG:
            part = "(" + _escape(tagset.names[value - FIRST_TAG], r"[(){},%\s]") + ")"
        else:
            part = ""
        # Bare words next to each other would run together.
        if value >= FIRST_WORD and abs(slot - KEY) == 2:
            part = f"({part})"
        parts.append("{" + part + "}" if slot == KEY else part)
    return "".join(parts)


def format_rules(rules: RuleSet, tagset: TagSet) -> str:
    lines = [_HEADER]
    accuracies = rules.accuracies
    for row in np.argsort(-rules.matches, kind="stable"):
        text = spell(rules.patterns[row].tolist(), rules.vocabulary, tagset)
        lines.append(f"{text}\t{rules.matches[row]}\t{rules.errors[row]}\t{accuracies[row]:.2%}\n")
    return "".join(lines)


def read_written(
    path: str | Path, reader: Reader, tagset: TagSet, vocabulary: list[str]
) -> list[WrittenRule]:
    """Read rules from a file. New words are appended to `vocabulary`."""
    ids = {word: FIRST_WORD + number for number, word in enumerate(vocabulary)}
    written = []
    for number, line in reader.content_lines(path):
        version = re.match(r"# spacy_uwd detection rules (\d+)", line)
        if version and version[1] != "1":
            raise bad_line(path, number, "these rules have a newer format; upgrade spacy_uwd")
        if not line.startswith("#"):
            try:
                written.append(_parse(" ".join(line.split()), number, tagset, ids))
            except ValueError as error:
                raise bad_line(path, number, str(error)) from None
    vocabulary[:] = ids
    return written


def expand(scored: Iterable[tuple[WrittenRule, tuple[int, int]]], base: RuleSet) -> RuleSet:
    """Add to `base` a rule for each combination of alternatives. Each gets its source's counts."""
    rows = [
        (*pattern, *counts) for rule, counts in scored for pattern in product(*rule.alternatives)
    ]
    old = np.column_stack([base.patterns, base.matches, base.errors])
    table = np.concatenate([old, np.array(rows, np.int64).reshape(-1, SLOTS + 2)])
    rules = RuleSet(base.vocabulary, table[:, :SLOTS], table[:, SLOTS], table[:, SLOTS + 1])
    best_first = np.argsort(-rules.accuracies, kind="stable")
    _, first = np.unique(rules.patterns[best_first], axis=0, return_index=True)
    return rules.take(best_first[first])


def _escape(text: str, special: str) -> str:
    return re.sub(special, lambda m: "".join(f"%{byte:02X}" for byte in m[0].encode()), text)


def _parse(line: str, number: int, tagset: TagSet, ids: dict[str, int]) -> WrittenRule:
    match = _LINE.fullmatch(line) if len(line) <= _MAX_LINE_LENGTH else None
    if not match:
        raise ValueError("the rule is too long; split it into several")
    items = list(_items(match["rule"]))
    keys = [at for at, (is_key, _) in enumerate(items) if is_key]
    if len(keys) != 1 or keys[0] > KEY or len(items) - keys[0] > SLOTS - KEY:
        raise ValueError("a rule has one {key}, and at most two items on either side of it")
    slots = [[_value(name.strip(), tagset, ids) for name in names.split(",")] for _, names in items]
    slots = [[0]] * (KEY - keys[0]) + slots
    contexts = (value for slot, values in enumerate(slots) if slot != KEY for value in values)
    if any(FIRST_BAND <= value < FIRST_WORD for value in contexts):
        raise ValueError("ALONE speaks of the key; put it between the braces")
    if math.prod(map(len, slots)) > _MAX_EXPANSION:
        raise ValueError("the rule has too many alternatives; split it into several")
    counts = (int(match["matches"]), int(match["errors"])) if match["matches"] else None
    if counts and counts[1] > counts[0]:
        raise ValueError("there are more errors than matches; give the matches first")
    return WrittenRule(match["rule"], number, slots + [[0]] * (SLOTS - len(slots)), counts)


def _items(rule: str) -> Iterator[tuple[bool, str]]:
    at = 0
    while at < len(rule):
        match = _ITEM.match(rule, at)
        if not match:
            raise ValueError(
                f"a bracket is unmatched at {excerpt(rule[at:])}; write like (Na){{上}}"
            )
        if match.lastgroup:
            yield match.lastgroup.endswith("key"), match[match.lastgroup]
        at = match.end()


def _value(name: str, tagset: TagSet, ids: dict[str, int]) -> int:
    text = unquote(name)
    escaped_word = name.startswith("%") and text.isalnum()
    if text in tagset.ids and not escaped_word:
        return FIRST_TAG + tagset.ids[text]
    if name in _BAND_NAMES:
        return FIRST_BAND + _BAND_NAMES.index(name)
    if not name or _TAG_LIKE.fullmatch(name):
        raise ValueError(f"{excerpt(name)} is no tag of this pipeline; see docs/tagsets.md")
    return ids.setdefault(fold(text), FIRST_WORD + len(ids))
