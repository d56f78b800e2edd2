"""Parse the proofreader's sentences with typos, and its word lists."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from spacy_uwd.training.data.assets import Asset


class Pair(NamedTuple):
    """A sentence as it was written and as it was meant; they are equally long."""

    written: str
    meant: str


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


def _posts(file: str) -> Iterator[Pair]:
    return (Pair(post["src"], post["tgt"]) for post in json.loads(file))


def _counted_pairs(file: str) -> Iterator[Pair]:
    rows = (line.split("\t") for line in file.splitlines())
    return (Pair(row[1], row[2]) for row in rows if len(row) == 3)


_PAIRS: dict[str, Callable[[str], Iterator[Pair]]] = {"cscd": _posts, "ecspell": _counted_pairs}
