"""The record of a typo, and the reasons that it gives."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from spacy_uwd.core.native import Array
from spacy_uwd.proofreading.constants import (
    ALIKE_SHAPE,
    MEANT,
    UNIT,
    Sound,
    TypoFeature,
    WordFeature,
)

_SOUNDS = {
    Sound.ONE_LETTER_OFF: "like sound",
    Sound.MERGED: "like sound",
    Sound.SAME_IN_ANOTHER_READING: "same sound in another reading",
    Sound.SAME_BUT_FOR_TONE: "same sound but for the tone",
    Sound.SAME: "same sound",
}
_IMPROPER_PERCENT = 50


@dataclass(frozen=True, slots=True)
class Typo:
    """A misspelt word. `confidence` is the probability that `correction` is right.

    The correction has the same length as the word.
    """

    text: str
    correction: str
    start_char: int
    end_char: int
    confidence: float = 1.0
    evidence: tuple[str, ...] = ()


def evidence_of(row: Array) -> tuple[str, ...]:
    """Return the reasons for a correction. The gains are in log-odds."""
    reasons = (
        _SOUNDS.get(row[TypoFeature.SOUND], ""),
        "like shape" * int(row[TypoFeature.SHAPE] >= ALIKE_SHAPE),
        "a common slip" * int(row[TypoFeature.SEEN] > 1),
        f"language model {row[TypoFeature.LANGUAGE_GAIN] / UNIT:+.1f}",
        f"word lists {row[TypoFeature.WORD_GAIN] / UNIT:+.1f}",
        "improper character" * int(row[TypoFeature.IMPROPER] >= _IMPROPER_PERCENT),
        "spelt so elsewhere"
        * int(row[TypoFeature.TERM_LENGTH] > 0 or row[MEANT + WordFeature.LOCAL_TRIPLE] > 0),
    )
    return tuple(filter(None, reasons))


def without_overlaps(typos: Iterable[Typo]) -> list[Typo]:
    """Of overlapping typos, keep the most confident, then the longest. Return them in order."""
    kept, taken = [], set[int]()
    for typo in sorted(typos, key=lambda typo: (-typo.confidence, -len(typo.text))):
        if taken.isdisjoint(range(typo.start_char, typo.end_char)):
            taken.update(range(typo.start_char, typo.end_char))
            kept.append(typo)
    return sorted(kept, key=lambda typo: typo.start_char)
