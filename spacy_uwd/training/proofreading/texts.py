"""Parse the proofreader's sources. A source is several files, joined by form feeds."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from spacy_uwd.training.data.assets import Asset

_TRANSLATION = re.compile(r'(?m)^msgstr ((?:".*"\n)+)')
_MARKUP = re.compile(r":[\w:]+:`[^`]*`|``[^`]*``|\\+.|[*`]|(?m:^#+ .*|<!--.*-->)")
_SPACE_BESIDE_HAN = re.compile(r"(?<=[\u4e00-\u9fff]) +| +(?=[\u4e00-\u9fff])")


class Pair(NamedTuple):
    """A sentence as it was written and as it was meant; they are equally long."""

    written: str
    meant: str


def documents(asset: Asset) -> list[str]:
    texts = (text for file in asset.member_texts() for text in _DOCUMENTS[asset.layout](file))
    return [_SPACE_BESIDE_HAN.sub("", text) for text in dict.fromkeys(texts)]


def pairs(asset: Asset) -> list[Pair]:
    found = (pair for file in asset.member_texts() for pair in _PAIRS[asset.layout](file))
    return [pair for pair in found if len(pair.written) == len(pair.meant)]


def counted_words(asset: Asset) -> tuple[Counter[str], dict[str, str]]:
    """Return the counts and tags from lines like `word count tag`.

    An invalid count is read as 1.
    """
    counts, tags = Counter[str](), {}
    for file in asset.member_texts():
        for line in file.splitlines():
            word, count, tag, *_ = *line.split(), "", "", ""
            counts[word] = max(counts[word], int(count) if count.isdecimal() else 1)
            tags[word] = tag
    return counts, tags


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


def _posts(file: str) -> Iterator[Pair]:
    return (Pair(post["src"], post["tgt"]) for post in json.loads(file))


def _counted_pairs(file: str) -> Iterator[Pair]:
    rows = (line.split("\t") for line in file.splitlines())
    return (Pair(row[1], row[2]) for row in rows if len(row) == 3)


_DOCUMENTS: dict[str, Callable[[str], Iterator[str]]] = {
    "squad": _articles,
    "kdconv": _chats,
    "po": _translations,
    "markdown": lambda file: iter([re.sub(r"\n\s*", "\n", _MARKUP.sub("", file))]),
    "lines": lambda file: iter(file.splitlines()),
}
_PAIRS: dict[str, Callable[[str], Iterator[Pair]]] = {"cscd": _posts, "ecspell": _counted_pairs}
