"""Extract the prose of the open sources. An asset's `layout` names its parser."""

from __future__ import annotations

import csv
import html
import io
import json
import re
from collections.abc import Callable, Iterator

from spacy_uwd.training.data.assets import Asset

_TRANSLATION = re.compile(r'(?m)^msgstr ((?:".*"\n)+)')
_MARKUP = re.compile(r":[\w:]+:`[^`]*`|``[^`]*``|\\+.|[*`]|(?m:^#+ .*|<!--.*-->)")
_SPACE_BESIDE_HAN = re.compile(r"(?<=[\u4e00-\u9fff]) +| +(?=[\u4e00-\u9fff])")
_MANUAL_MARKUP = re.compile(
    r"(?s:```.*?```)|!\[.*?\]\(.*?\)|\]\(.*?\)|<.*?>|[\[*`]|(?m:^\s*(?:[-+>#]+|\d+\.) |^\s*\|.*)"
)
_LATEX_MARKUP = re.compile(
    r"\\(?:label|begin|end|href|includegraphics)\{.*?\}|\\\w+(?:\[.*?\])?|[{}\\]"
)
# The editor's notes follow each story, and the first one says where it was published.
_EDITORS_NOTES = re.compile(r"(?ms)^\W*(?:注\s*释|①|(?:⑴|〔１〕)\s*本篇).*")
_NOTE_MARK = re.compile(r"[①-⒇]|〔\w{1,3}〕|[(（]\d+[)）]|```")
_CHINESE_SEGMENT = re.compile(r'xml:lang="zh">\s*<seg>(.*?)</seg>')
_SPLIT_ATOM = re.compile(r"(?<![A-Za-z]) | (?![A-Za-z])")


def documents(asset: Asset) -> list[str]:
    texts = (text for file in asset.member_texts() for text in _PARSERS[asset.layout](file))
    return [_SPACE_BESIDE_HAN.sub("", text) for text in dict.fromkeys(texts)]


def _articles(file: str) -> Iterator[str]:
    for article in json.loads(file)["data"]:
        yield "\n".join(paragraph["context"] for paragraph in article["paragraphs"])


def _chats(file: str) -> Iterator[str]:
    for chat in json.loads(file):
        yield "\n".join(turn["message"] for turn in chat["messages"])
        facts = (fact for turn in chat["messages"] for fact in turn.get("attrs", ()))
        yield from (fact["attrvalue"] for fact in facts if fact["attrname"] == "Information")


def _translations(file: str) -> Iterator[str]:
    quoted = (match[1].splitlines() for match in _TRANSLATION.finditer(file))
    yield _MARKUP.sub(" a ", "\n".join("".join(line[1:-1] for line in each) for each in quoted))


def _story(file: str) -> Iterator[str]:
    """Unwrap the lines of a story. An indent starts a paragraph."""
    paragraphs = re.split(r"\n[ \u3000]{2,}", _NOTE_MARK.sub("", _EDITORS_NOTES.sub("", file)))
    yield "\n".join("".join(paragraph.split()) for paragraph in paragraphs)


def _threads(file: str) -> Iterator[str]:
    """Read comment threads that have a space after every character."""
    return (_SPLIT_ATOM.sub("", "\n".join(thread["sentences"])) for thread in json.loads(file))


def _records(file: str) -> Iterator[dict[str, str]]:
    return csv.DictReader(io.StringIO(file.lstrip("\ufeff"), newline=""))


def _column(file: str, number: int) -> Iterator[str]:
    rows = (line.split("\t") for line in file.splitlines())
    return (row[number] for row in rows if len(row) > number)


_PARSERS: dict[str, Callable[[str], Iterator[str]]] = {
    "squad": _articles,
    "kdconv": _chats,
    "po": _translations,
    "markdown": lambda file: iter([re.sub(r"\n\s*", "\n", _MARKUP.sub("", file))]),
    "lines": lambda file: iter(file.splitlines()),
    "manual": lambda file: iter([_MANUAL_MARKUP.sub("", file)]),
    "latex": lambda file: iter([_LATEX_MARKUP.sub("", file)]),
    "tmx": lambda file: map(html.unescape, _CHINESE_SEGMENT.findall(file)),
    "luxun": _story,
    "diaasq": _threads,
    "asap": lambda file: (row["reviewbody"].replace("\\n", "\n") for row in _records(file)),
    # The rows with another label are offensive.
    "cold": lambda file: (row["TEXT"] for row in _records(file) if row["label"] == "0"),
    "consultations": lambda file: (f"{row['ask']}\n{row['answer']}" for row in _records(file)),
    "csl": lambda file: _column(file, 1),
    # The source replaced each number with a placeholder.
    "finre": lambda file: (text.replace("<N>", "12") for text in _column(file, 3)),
}
