"""Cutting text where a sentence ends."""

from __future__ import annotations

import re
from collections.abc import Iterator

from spacy_uwd.core.patterns import lazy_pattern

# The kinds of break, best first. Each pattern finds the last such break in a window.
_BREAKS = [
    lazy_pattern(rf"(?s).*{end}")
    for end in (r"(?:\n|[。！？][」』”’）]*)", r"[，；、\s]", r"[\u4e00-\u9fff](?=[\u4e00-\u9fff])")
]
_SENTENCE_END = re.compile(r"[\n。！？]")
_CONTEXT = 16


def pieces(text: str, limit: int) -> Iterator[tuple[int, int]]:
    """Cover the text with ranges of at most `limit` characters."""
    start = 0
    while len(text) - start > limit:
        end = start + limit
        matches = (pattern.match(text, start, end) for pattern in _BREAKS)
        end = next((match.end() for match in matches if match), end)
        yield start, end
        start = end
    yield start, len(text)


def context(text: str, start: int, end: int) -> str:
    """Return a word with a little of its sentence, on one line."""
    before = _SENTENCE_END.split(text[max(start - _CONTEXT, 0) : start])[-1]
    after = _SENTENCE_END.split(text[end : end + _CONTEXT])[0]
    return " ".join((before + text[start:end] + after).split())
