"""The scorer of the `evaluate` command, of `spacy evaluate`, the workflow and the benchmarks.

It compares character offsets, so it serves any system and needs no Doc.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass

import regex

from spacy_uwd.text.characters import fold
from spacy_uwd.text.numbers import is_number

Scores = dict[str, float | None]
Offsets = tuple[int, int]
_HAN = regex.compile(r"\p{Han}+")


@dataclass
class MatchCounts:
    right: int = 0
    found: int = 0
    true: int = 0

    def add(self, found: set[str] | set[Offsets], true: set[str] | set[Offsets]) -> None:
        self.right += len(found & true)
        self.found += len(found)
        self.true += len(true)

    def scores(self, name: str) -> Scores:
        return {
            f"{name}_p": ratio(self.right, self.found),
            f"{name}_r": ratio(self.right, self.true),
            f"{name}_f": ratio(2 * self.right, self.found + self.true),
        }


def ratio(part: int, whole: int) -> float | None:
    return part / whole if whole else None


def is_scored(word: str) -> bool:
    """Only Han words of two characters or more count as unknown, and no numbers or dates."""
    return len(word) > 1 and bool(_HAN.fullmatch(word)) and not is_number(fold(word))


def is_single_character(piece: str) -> bool:
    return len(piece) == 1 and bool(_HAN.match(piece))


def unknown_spans(text: str, spans: Iterable[Offsets], known: Container[str]) -> set[Offsets]:
    return {(a, b) for a, b in spans if is_scored(text[a:b]) and text[a:b] not in known}


class WordScorer:
    """Scores all words, and the mentions of those that are not `known`."""

    def __init__(self, known: Container[str]) -> None:
        self._known = known
        self._every, self._new = MatchCounts(), MatchCounts()

    def add(self, text: str, found: set[Offsets], true: set[Offsets]) -> None:
        self._every.add(found, true)
        self._new.add(*(unknown_spans(text, spans, self._known) for spans in (found, true)))

    def scores(self) -> Scores:
        return self._every.scores("word") | self._new.scores("new")


class DetectionScorer:
    """As Chen and Bai score it: recall counts unknown words, and precision flagged characters."""

    def __init__(self, known: Container[str]) -> None:
        self._known = known
        self.counts = Counter[str]()

    def add(self, text: str, singles: Mapping[int, bool], true: set[Offsets]) -> None:
        """`singles` says for each character that the tokenizer left alone whether it is flagged."""
        owners = {
            at: span for span in unknown_spans(text, true, self._known) for at in range(*span)
        }
        flagged = [at for at, is_flagged in singles.items() if is_flagged]
        self.counts.update(
            flagged=len(flagged),
            right=sum(at in owners for at in flagged),
            detected=len({owners[at] for at in flagged if at in owners}),
            detectable=len({owners[at] for at in singles if at in owners}),
            singles=len(singles),
            singles_right=sum(at in owners for at in singles),
        )

    def scores(self) -> Scores:
        return {
            "detect_p": ratio(self.counts["right"], self.counts["flagged"]),
            "detect_r": ratio(self.counts["detected"], self.counts["detectable"]),
        }
