"""Dictionaries whose fields are cells: CSV, TSV, Excel, and lines with tabs."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from spacy_uwd.core.errors import InputError, excerpt
from spacy_uwd.files.dictionaries.fields import COUNT, NUMERIC, TAG, Fields, is_known_tag
from spacy_uwd.files.dictionaries.lines import LineStyle, commonest_of_pairs, without_pinyin
from spacy_uwd.text.characters import fold

# Of two headings in a row, the one listed earlier wins.
_HEADINGS = {
    "word": "word words term terms 词 词语 词条 单词 词汇 术语 新词 词目 中文术语 术语名称 "
    "text entry keyword keywords phrase 关键词 关键字 中文名称 中文名 中文 名称 名词",
    "count": "count freq frequency weight 词频 频率 频次 频数 次数 权重",
    "tag": "tag pos 词性 词类 标签",
    "other": "id no note notes definition 序号 编号 释义 解释 定义 说明 备注 拼音 英文 类别 分类",
}
_RANKS = {
    name: (field, rank)
    for field, names in _HEADINGS.items()
    for rank, name in enumerate(names.split())
}
# As in 术语（中文） and 词语*.
_REMARK = re.compile(r"[(*:].*|\s", re.DOTALL)
_READING = re.compile(r"'?[a-z]{1,6}(?:[ '][a-z]{1,6})+")
_MAX_TITLES = 5
_MAX_HEADING_LENGTH = 40


@dataclass(frozen=True)
class Columns:
    """Where a header has the word, the count and the tag."""

    word: int
    frequency: int | None
    tag: int | None
    width: int
    # How many of its headings we know.
    known: int

    def split(self, row: Sequence[str]) -> Fields:
        places = (self.word, self.frequency, self.tag)
        word, count, tag = ("" if at is None or at >= len(row) else row[at] for at in places)
        return Fields(word, count, tag)


def columns_of(row: Sequence[str]) -> Columns | None:
    """None if the row is no header."""
    names = [_REMARK.sub("", fold(cell[:_MAX_HEADING_LENGTH]).lower()) for cell in row]
    known = sorted((*_RANKS[name], at) for at, name in enumerate(names) if name in _RANKS)
    places = {field: at for field, _, at in reversed(known)}
    # `术语 12` and `术语 n` are entries.
    is_entry = any(COUNT.fullmatch(c) or (is_known_tag(c) and len(known) < 2) for c in row[1:])
    if "word" not in places or is_entry or row[0].isdecimal():
        return None
    return Columns(places["word"], places.get("count"), places.get("tag"), len(row), len(known))


def find_header(rows: Sequence[Sequence[str]], may_be_lone: bool) -> tuple[int, Columns | None]:
    """How many rows the header and the titles above it take, and its columns."""
    for at, row in enumerate(rows[: _MAX_TITLES + 1]):
        columns, is_lone = columns_of(row), sum(map(bool, row)) == 1
        if columns and not is_lone:
            return at + 1, columns
        if not is_lone:
            break
    columns = columns_of(rows[0]) if rows and may_be_lone else None
    return (1, columns) if columns else (0, None)


def margin_of(rows: Sequence[Sequence[str]]) -> int:
    """Without a header: how many columns before the words are empty, or number the rows."""
    for at, cells in enumerate(zip(*rows, strict=False)):
        if not all(cell.isdecimal() or not cell for cell in cells):
            return 0 if all(cell.isascii() for cell in cells) else at
    return 0


def has_counts_second(rows: Sequence[Sequence[str]]) -> bool:
    counted = sum(len(row) > 1 and bool(COUNT.fullmatch(row[1])) for row in rows)
    return counted > 1 and 2 * counted > len(rows)


def split_cells(row: Sequence[str], is_counted: bool) -> Fields:
    """Without a header: the word, then a count and a tag in either order.

    `is_counted` says that the second column holds counts, so that a NaN there is a faulty one.
    """
    word, *rest = (len(row) > 1 and without_pinyin(row)) or row or [""]
    cells = [cell for cell in rest if cell]
    if not word:
        raise InputError("the word is missing; fill it in or remove the row")
    if not cells:
        # One of jieba's lines may have been pasted into a cell.
        pasted = LineStyle().split(word)
        return pasted if pasted.frequency and is_known_tag(pasted.tag) else Fields(word)
    parts = " ".join(cells).split()
    if len(parts) > 2 and (paired := commonest_of_pairs(word, parts)):
        return paired
    if len(parts) == 2 and any(map(is_known_tag, parts)) and any(map(str.isdecimal, parts)):
        cells = parts
    count = tag = ""
    if is_counted and rest[0] and not (is_known_tag(rest[0]) or any(map(NUMERIC.match, cells))):
        count, *cells = cells
    for cell in cells:
        if not count and NUMERIC.match(cell):
            count = cell
        elif not tag and TAG.fullmatch(cell):
            tag = cell
        elif not _READING.fullmatch(cell):
            raise InputError(
                f"cannot read {excerpt(cell)}; after the word, write at most a count and a tag, "
                "or add a header in which the words' column is named word"
            )
    return Fields(word, count, tag)
