"""Dictionary files: jieba's, pkuseg's and IK's, CSV and TSV."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from spacy_uwd.core.errors import InputError, bad_line, excerpt
from spacy_uwd.files.reader import Reader, name_of, suffix_of
from spacy_uwd.files.tabular import read_rows, unguard_cell
from spacy_uwd.text.words import check_word

MAX_ENTRIES = 10_000_000
_COUNT = re.compile(r"\d{1,18}(?:[,' \u00a0\u202f]\d{3})*(?:[.,]\d+)?(?:[eE]\+?\d\d?)?")
_TAG = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,23}")
# Most lines of a large dictionary are like this, and need no weighing.
_JIEBA_LINE = re.compile(r"[^\s#]+ [0-9]{1,18}(?: [a-z]{1,23})?")
_HEADINGS = {
    "word": ("word", "words", "text", "term", "entry", "词", "词语", "词条", "单词", "词汇"),
    "count": ("count", "freq", "frequency", "weight", "词频", "频率", "频次", "次数", "权重"),
    "tag": ("tag", "pos", "词性", "词类", "标签"),
}
_SIMPLIFIED_HEADINGS = str.maketrans("詞語條單彙匯頻數權類標籤", "词语条单汇汇频数权类标签")
_HEADING = re.compile("(?i)[词詞]|word|text|term|entry")
_NO_WORD = "the word is missing; fill it in or remove the row"


class DictionaryEntry(NamedTuple):
    word: str
    frequency: int = 0
    tag: str = ""


def read_dictionary(path: str | Path, reader: Reader) -> Iterator[DictionaryEntry]:
    source, suffix = name_of(path), suffix_of(Path(path))
    lines = reader.lines(path)
    head = list(islice(lines, 50))
    content = [line.strip() for _, line in head if line.strip() and not _is_comment(line)]
    if suffix in (".csv", ".tsv") or _is_comma_separated(content):
        has_tabs = suffix == ".tsv" and any("\t" in line for line in content)
        rows = read_rows(chain(head, lines), source, "\t" if has_tabs else None)
        rows = ((number, [unguard_cell(cell.strip()) for cell in row]) for number, row in rows)
    else:
        rows = ((number, _split(line)) for number, line in chain(head, lines) if line.strip())
    return _entries(((n, row) for n, row in rows if not _is_comment(row[0])), source)


def _is_comment(line: str) -> bool:
    """`#话题#` is a word. A list pasted from a chat may still have its code fence."""
    return (line.startswith("#") and not line[1:2].strip()) or line.startswith("```")


def _is_comma_separated(lines: list[str]) -> bool:
    """Whether every line is like `word,count,tag`, in a file not named .csv."""
    rows = [[cell.strip() for cell in line.split(",")] for line in lines]
    rows = rows[1:] if rows and _columns(rows[0]) else rows
    fields = [cell for row in rows for cell in row[1:] if cell]
    readable = all(_COUNT.fullmatch(cell) or _TAG.fullmatch(cell) for cell in fields)
    return bool(rows) and readable and all(len(row) > 1 and not row[0].isascii() for row in rows)


def _split(line: str) -> list[str]:
    """Without tabs, a count and a tag are known by their looks, since a word may hold spaces."""
    line = line.strip()
    if _JIEBA_LINE.fullmatch(line):
        return line.split()
    if "\t" in line or _is_comment(line):
        return [cell.strip() for cell in line.split("\t")]
    parts = line.rsplit(None, 2)
    if len(parts) == 1 or (_HEADING.search(line) and _columns(parts)):
        return parts
    counts = [bool(_COUNT.fullmatch(part)) for part in parts[1:]]
    tags = [bool(_TAG.fullmatch(part)) for part in parts[1:]]
    if len(parts) == 3 and ((counts[0] and tags[1]) or (tags[0] and counts[1] and _is_tag(parts))):
        return parts
    word, last = line.rsplit(None, 1)
    if counts[-1] or (tags[-1] and _is_tag([word, last])):
        return [word, last]
    # A count with something after it is a faulty line, not a long word.
    return parts if counts[0] and not parts[0].isascii() else [line]


def _is_tag(parts: list[str]) -> bool:
    """After a Latin word, only short lower-case letters are a tag: `Nova Pad` is one word."""
    return not parts[0][-1].isascii() or (parts[1].islower() and len(parts[1]) <= 2)


def _columns(row: list[str]) -> dict[str, int]:
    """Where a header row has the word, count and tag; empty if it is no header."""
    names = [cell.lower().translate(_SIMPLIFIED_HEADINGS) for cell in row]
    found = {
        key: at for key, known in _HEADINGS.items() for at, n in enumerate(names) if n in known
    }
    is_header = "word" in found and not any(map(_COUNT.fullmatch, row))
    return found if is_header else {}


def _entries(rows: Iterator[tuple[int, list[str]]], source: str) -> Iterator[DictionaryEntry]:
    head = list(islice(rows, 3))
    columns: dict[str, int] = {}
    for at, (_, row) in enumerate(head):
        # A title may stand above a header. A lone heading counts only in a spreadsheet's file.
        titles_only = all(sum(map(bool, above)) == 1 for _, above in head[:at])
        if (
            titles_only
            and _columns(row)
            and (len(row) > 1 or (at == 0 and ".csv" in source.lower()))
        ):
            columns, head = _columns(row), head[at + 1 :]
            break
    for count, (number, row) in enumerate(chain(head, rows)):
        if count == MAX_ENTRIES:
            raise bad_line(source, number, f"over {MAX_ENTRIES:,} entries; keep the commoner words")
        try:
            if columns:
                row = [row[at] if at < len(row) else "" for at in columns.values()]
            yield _entry(row)
        except InputError as error:
            raise bad_line(source, number, str(error)) from None


def _entry(row: list[str]) -> DictionaryEntry:
    if not row[0]:
        raise InputError(_NO_WORD)
    count, tag = "", ""
    for cell in filter(None, row[1:]):
        if not count and ((len(cell) < 19 and cell.isdecimal()) or _COUNT.fullmatch(cell)):
            count = cell
        elif not tag and _TAG.fullmatch(cell):
            tag = cell
        else:
            raise InputError(
                f"cannot read {excerpt(cell)}; after the word, write at most a count and a tag"
            )
    return DictionaryEntry(
        check_word(row[0]), int(count) if count.isdecimal() else bool(count), tag
    )
