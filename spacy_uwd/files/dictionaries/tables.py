"""Dictionaries whose fields are cells: CSV, TSV, Excel, and lines with tabs."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from spacy_uwd.core.errors import InputError, excerpt
from spacy_uwd.files.dictionaries.fields import COUNT, NUMERIC, TAG, RawEntry, is_known_tag
from spacy_uwd.files.dictionaries.lines import LineStyle, parse_tag_counts, without_pinyin
from spacy_uwd.text.characters import fold

# If a row has two headings for one field, the one listed first here is used.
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
# A remark after a heading, as in 术语（中文） and 词语*.
_REMARK = re.compile(r"[(*:].*|\s", re.DOTALL)
_PINYIN = re.compile(r"'?[a-z]{1,6}(?:[ '][a-z]{1,6})+")
_MAX_TITLE_ROWS = 5
_MAX_HEADING_LENGTH = 40


@dataclass(frozen=True)
class HeaderColumns:
    """The indexes of the columns that hold the word, the count and the tag."""

    word: int
    frequency: int | None
    tag: int | None
    width: int
    # The number of headings that were recognised.
    known: int

    def split(self, row: Sequence[str]) -> RawEntry:
        indexes = (self.word, self.frequency, self.tag)
        word, count, tag = ("" if at is None or at >= len(row) else row[at] for at in indexes)
        return RawEntry(word, count, tag)


def parse_header(row: Sequence[str]) -> HeaderColumns | None:
    """Return the columns that the row names, or None if it is not a header."""
    names = [_REMARK.sub("", fold(cell[:_MAX_HEADING_LENGTH]).lower()) for cell in row]
    known = sorted((*_RANKS[name], at) for at, name in enumerate(names) if name in _RANKS)
    indexes = {field: at for field, _, at in reversed(known)}
    # `术语 12` and `术语 n` are entries.
    is_entry = any(COUNT.fullmatch(c) or (is_known_tag(c) and len(known) < 2) for c in row[1:])
    if "word" not in indexes or is_entry or row[0].isdecimal():
        return None
    return HeaderColumns(
        indexes["word"], indexes.get("count"), indexes.get("tag"), len(row), len(known)
    )


def find_header(
    rows: Sequence[Sequence[str]], allow_single_cell: bool
) -> tuple[int, HeaderColumns | None]:
    """Return the number of rows up to and including the header, and the header's columns.

    Title rows may come before the header. `allow_single_cell` accepts a first row with only one
    cell as a header.
    """
    for at, row in enumerate(rows[: _MAX_TITLE_ROWS + 1]):
        columns, is_single_cell = parse_header(row), sum(map(bool, row)) == 1
        if columns and not is_single_cell:
            return at + 1, columns
        if not is_single_cell:
            break
    columns = parse_header(rows[0]) if rows and allow_single_cell else None
    return (1, columns) if columns else (0, None)


def leading_columns(rows: Sequence[Sequence[str]]) -> int:
    """Count the columns before the words that are empty or hold row numbers."""
    for at, cells in enumerate(zip(*rows, strict=False)):
        if not all(cell.isdecimal() or not cell for cell in cells):
            return 0 if all(cell.isascii() for cell in cells) else at
    return 0


def has_counts_second(rows: Sequence[Sequence[str]]) -> bool:
    """Return whether most rows have a count in their second column."""
    counted = sum(len(row) > 1 and bool(COUNT.fullmatch(row[1])) for row in rows)
    return counted > 1 and 2 * counted > len(rows)


def split_cells(row: Sequence[str], has_count_column: bool) -> RawEntry:
    """Parse a row of a table without a header: the word, then a count and a tag in any order.

    `has_count_column` says that the second column holds counts. A value such as NaN there is then
    an invalid count, and not a tag.
    """
    word, *rest = (len(row) > 1 and without_pinyin(row)) or row or [""]
    cells = [cell for cell in rest if cell]
    if not word:
        raise InputError("the word is missing; fill it in or remove the row")
    if not cells:
        # One of jieba's lines may have been pasted into a cell.
        pasted = LineStyle().split(word)
        return pasted if pasted.frequency and is_known_tag(pasted.tag) else RawEntry(word)
    parts = " ".join(cells).split()
    if len(parts) > 2 and (paired := parse_tag_counts(word, parts)):
        return paired
    if len(parts) == 2 and any(map(is_known_tag, parts)) and any(map(str.isdecimal, parts)):
        cells = parts
    count = tag = ""
    if (
        has_count_column
        and rest[0]
        and not (is_known_tag(rest[0]) or any(map(NUMERIC.match, cells)))
    ):
        count, *cells = cells
    for cell in cells:
        if not count and NUMERIC.match(cell):
            count = cell
        elif not tag and TAG.fullmatch(cell):
            tag = cell
        elif not _PINYIN.fullmatch(cell):
            raise InputError(
                f"cannot read {excerpt(cell)}; after the word, write at most a count and a tag, "
                "or add a header in which the words' column is named word"
            )
    return RawEntry(word, count, tag)
