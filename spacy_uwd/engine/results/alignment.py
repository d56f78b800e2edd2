"""Mapping results between the offsets of the visible text and those of the original.

Each function returns its input unchanged if the text has no invisible characters.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from spacy_uwd.core.native import Array, Ints, array, as_ints
from spacy_uwd.engine.results.constants import PROPOSAL_WIDTH, ProposalField
from spacy_uwd.lexicon.constants import Reserved
from spacy_uwd.lexicon.user import DictionaryMatches
from spacy_uwd.proofreading.typos import Typo
from spacy_uwd.stages.verification.unknown_word import UnknownWord
from spacy_uwd.text.normalized import Text

_MapRange = Callable[[int, int], tuple[int, int]]


class AlignedTokens(NamedTuple):
    """Tokens of the original text. Invisible characters between two words are a token too."""

    starts: Ints
    ends: Ints
    is_visible: Array

    def with_blanks(self, tags: Ints) -> Ints:
        """Take the tags of the visible tokens, and tag the others as white space."""
        filled = np.full(len(self.is_visible), Reserved.EDGE)
        filled[self.is_visible] = tags
        return as_ints(filled)


def tokens_to_original(text: Text, starts: Ints, ends: Ints) -> AlignedTokens:
    rows: list[tuple[int, int, bool]] = []
    reached = -1
    for start, end in zip(starts, ends, strict=True):
        first, stop = text.to_original(start, end)
        if start == reached and rows[-1][1] < first:
            rows.append((rows[-1][1], first, False))
        rows.append((first, stop, True))
        reached = end
    firsts, stops, is_visible = np.array(rows).T
    return AlignedTokens(as_ints(firsts), as_ints(stops), is_visible > 0)


def tokens_from_original(text: Text, starts: Ints, ends: Ints) -> tuple[Ints, Ints, Array]:
    """Return the starts and ends of the visible tokens, and which tokens are visible."""
    if text.offsets is None:
        return starts, ends, np.ones(len(starts), bool)
    removed = text.offsets.removed
    firsts, stops = (array(at) - np.searchsorted(removed, at) for at in (starts, ends))
    is_visible = firsts < stops
    return as_ints(firsts[is_visible]), as_ints(stops[is_visible]), is_visible


def tags_to_original(text: Text, tags: dict[int, str]) -> dict[int, str]:
    """Map the user's tags, whose keys are the starts of tokens."""
    if text.offsets is None:
        return tags
    return {text.to_original(start, start + 1)[0]: tag for start, tag in tags.items()}


def words_to_original(text: Text, words: list[UnknownWord]) -> list[UnknownWord]:
    return words if text.offsets is None else _map_words(words, text.to_original, text.original)


def words_from_original(text: Text, words: list[UnknownWord]) -> list[UnknownWord]:
    return words if text.offsets is None else _map_words(words, text.from_original, text.visible)


def matches_to_original(text: Text, matches: DictionaryMatches) -> DictionaryMatches:
    return matches if text.offsets is None else _map_matches(matches, text.to_original)


def matches_from_original(text: Text, matches: DictionaryMatches) -> DictionaryMatches:
    return matches if text.offsets is None else _map_matches(matches, text.from_original)


def proposals_to_original(text: Text, rows: bytes) -> bytes:
    return rows if text.offsets is None else _map_proposals(rows, text.to_original)


def proposals_from_original(text: Text, rows: bytes) -> bytes:
    return rows if text.offsets is None else _map_proposals(rows, text.from_original)


def values_to_original(text: Text, values: bytes, width: int) -> bytes:
    """`values` has `width` bytes for each character. An invisible character gets zeros."""
    if text.offsets is None:
        return values
    places = np.array(text.offsets.removed) - np.arange(len(text.offsets.removed))
    return np.insert(np.frombuffer(values, np.uint8).reshape(-1, width), places, 0, 0).tobytes()


def values_from_original(text: Text, values: bytes, width: int) -> bytes:
    if text.offsets is None:
        return values
    table = np.frombuffer(values, np.uint8).reshape(-1, width)
    return np.delete(table, text.offsets.removed, 0).tobytes()


def starts_to_original(text: Text, starts: bytes) -> bytes:
    """Map the 32-bit offsets of characters."""
    if text.offsets is None:
        return starts
    mapped = [text.to_original(at, at + 1)[0] for at in memoryview(starts).cast("i")]
    return np.array(mapped, np.int32).tobytes()


def merge_offsets_to_original(text: Text, merge_offsets: bytes) -> bytes:
    """Invisible characters between two pieces were a piece too, so they give two offsets."""
    if text.offsets is None:
        return merge_offsets
    edges = {
        edge
        for at in memoryview(merge_offsets).cast("i")
        for edge in (text.to_original(at - 1, at)[1], text.to_original(at, at + 1)[0])
    }
    return np.array(sorted(edges), np.int32).tobytes()


def typo_to_original(text: Text, typo: Typo) -> Typo:
    """The correction keeps the invisible characters, so that it stays as long as the text."""
    if text.offsets is None:
        return typo
    start, end = text.to_original(typo.start_char, typo.end_char)
    characters = list(text.original[start:end])
    for at, character in enumerate(typo.correction, typo.start_char):
        characters[text.to_original(at, at + 1)[0] - start] = character
    written, correction = text.original[start:end], "".join(characters)
    return replace(typo, text=written, correction=correction, start_char=start, end_char=end)


def _map_words(words: list[UnknownWord], map_range: _MapRange, text: str) -> list[UnknownWord]:
    mapped = ((map_range(word.start_char, word.end_char), word) for word in words)
    return [
        replace(word, text=text[start:end], start_char=start, end_char=end)
        for (start, end), word in mapped
        if start < end
    ]


def _map_matches(matches: DictionaryMatches, map_range: _MapRange) -> DictionaryMatches:
    def mapped(rows: Sequence[Any]) -> list[Any]:
        each = [(*map_range(start, end), *rest) for start, end, *rest in rows]
        return [row for row in each if row[0] < row[1]]

    own, suggested, learned = (
        mapped(matches.own),
        mapped(matches.suggested),
        mapped(matches.learned),
    )
    return DictionaryMatches(own, matches.blocked, suggested, matches.known, learned)


def _map_proposals(rows: bytes, map_range: _MapRange) -> bytes:
    table = np.frombuffer(rows, np.int32).reshape(-1, PROPOSAL_WIDTH).copy()
    for row in table:
        start, end = map_range(row[ProposalField.START], row[ProposalField.END])
        row[ProposalField.START], row[ProposalField.END] = start, end
    return table.tobytes()
