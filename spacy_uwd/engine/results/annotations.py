"""What a text's results say of a token or of the whole text. A token is a range of characters."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import replace
from operator import itemgetter

from spacy_uwd.core.storage import require
from spacy_uwd.engine.results.constants import PROPOSAL_WIDTH, VERDICT_WIDTH
from spacy_uwd.engine.results.reader import Results, flags_of, numbers, refusing_damage
from spacy_uwd.engine.results.words import Candidate
from spacy_uwd.proofreading.typos import Typo
from spacy_uwd.stages.detection.constants import CERTAIN

# Of a stored word. A search reads only a few, so they are not made records first.
_START_CHAR, _END_CHAR = itemgetter(1), itemgetter(2)


@refusing_damage
def is_improper(results: Results, start: int, end: int) -> bool:
    return 1 in flags_of(results)[start:end]


@refusing_damage
def improper_probability(results: Results, start: int, end: int) -> float:
    values = memoryview(results.get("chances", b"")).cast("H")
    require("chances" not in results or len(values) == results["length"], "too few probabilities")
    return float(max(values[start:end], default=0) / CERTAIN)


@refusing_damage
def proper_rule(results: Results, start: int, end: int) -> str | None:
    cleared = numbers(results.get("cleared", b""))
    at = bisect_left(cleared, start)
    is_cleared = end - start == 1 and at < len(cleared) and cleared[at] == start
    return (
        str(results["rules"][at]) if is_cleared and not is_improper(results, start, end) else None
    )


@refusing_damage
def is_unknown(results: Results, start: int, end: int) -> bool:
    words = results.get("words", ())
    # Another tokenizer's token may hold a word, or straddle its edge.
    after = bisect_right(words, start, key=_END_CHAR)
    return after < len(words) and _START_CHAR(words[after]) < end


def is_stray(results: Results, start: int, end: int) -> bool:
    """Whether the token is improper, and no unknown word accounts for that."""
    return is_improper(results, start, end) and not is_unknown(results, start, end)


@refusing_damage
def merge_offsets_inside(results: Results, start: int, end: int) -> list[int]:
    """The offsets at which the pieces of a merged token met."""
    merge_offsets = numbers(results.get("joints", b""))
    return list(merge_offsets[bisect_right(merge_offsets, start) : bisect_left(merge_offsets, end)])


@refusing_damage
def typos_of(results: Results) -> list[Typo]:
    typos = [Typo(*row) for row in results.get("typos", ())]
    for typo in typos:
        length = typo.end_char - typo.start_char
        is_inside = 0 <= typo.start_char < typo.end_char <= results["length"]
        require(is_inside and len(typo.text) == len(typo.correction) == length, "a bad typo")
    # A stored Doc may give lists for tuples.
    return [replace(typo, evidence=tuple(typo.evidence)) for typo in typos]


@refusing_damage
def candidates_of(results: Results, text: str) -> list[Candidate]:
    proposals = numbers(results.get("proposals", b""), PROPOSAL_WIDTH)
    verdicts = numbers(results.get("verdicts", b""), VERDICT_WIDTH)
    candidates = []
    for row in range(len(proposals) // PROPOSAL_WIDTH):
        start, end, source = proposals[PROPOSAL_WIDTH * row : PROPOSAL_WIDTH * (row + 1)]
        require(0 <= start < end <= len(text) and source >= 0, "a proposal lies outside its text")
        name, kind, _ = results["sources"][source]
        candidate = (text[start:end], start, end, name, kind)
        if verdicts:
            tag, thousandths, reason = verdicts[VERDICT_WIDTH * row : VERDICT_WIDTH * (row + 1)]
            verdict = (results["tags"][tag] if tag else "", thousandths / 1000)
            candidates.append(Candidate(*candidate, *verdict, results["reasons"][reason] or None))
        else:
            candidates.append(Candidate(*candidate))
    return sorted(candidates, key=lambda candidate: (candidate.start_char, candidate.end_char))
