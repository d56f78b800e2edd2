"""The tokens of a search index: each word, and at its position the parts that should find it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

import regex

from spacy_uwd.engine.results.words import SearchToken, Subword
from spacy_uwd.text.characters import HAN_CHARACTER, fold
from spacy_uwd.text.invisible import visible

# The signs stay with their letter, so that C++ is neither C nor C#.
_LATIN_PART = regex.compile(
    r"[\p{Latin}\p{Greek}\p{Cyrillic}][\p{Latin}\p{Greek}\p{Cyrillic}\p{M}]*[+#＋＃]*|\d+(?:[.,]\d+)*"
)
_CAMEL_PART = regex.compile(r"\p{Lu}?\p{Ll}{2,}|\p{Lu}{2,}(?!\p{Ll})")


def find_search_tokens(
    text: str,
    spans: Iterable[tuple[int, int]],
    subwords: Callable[[str, int], list[Subword]],
    characters: bool,
) -> list[SearchToken]:
    """`spans` has the words. Punctuation and white space get no token and no position."""
    tokens: list[SearchToken] = []
    words = ((start, end) for start, end in spans if any(map(str.isalnum, text[start:end])))
    for position, (start, end) in enumerate(words):
        parts = {(each.start_char, each.end_char) for each in subwords(text[start:end], start)}
        parts.update(_latin_parts(text, start, end))
        if characters:
            parts.update(each.span() for each in HAN_CHARACTER.finditer(text, start, end))
        for a, b in [(start, end), *sorted(parts - {(start, end)})]:
            tokens.append(SearchToken(fold(visible(text[a:b])), a, b, position))
    return tokens


def _latin_parts(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    for part in _LATIN_PART.finditer(text, start, end):
        yield part.span()
        if part[0].isalpha():
            yield from (each.span() for each in _CAMEL_PART.finditer(text, *part.span()))
