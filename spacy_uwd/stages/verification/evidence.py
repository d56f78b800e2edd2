"""Build the record of an accepted candidate, with readable evidence."""

from __future__ import annotations

import cython

from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.stages.verification.constants import GROUPS
from spacy_uwd.stages.verification.unknown_word import UnknownWord

if not cython.compiled:
    from spacy_uwd.core.dataclass_maker import DataclassMaker
    from spacy_uwd.core.native import Int, Reals
    from spacy_uwd.stages.verification.candidates import Candidates
    from spacy_uwd.stages.verification.constants import GROUP_COUNT, Group

_WORDS: DataclassMaker = DataclassMaker(UnknownWord)
# Each group's possible lines of evidence, from -10 to +10 in steps of 0.5.
_PHRASES = [[f"{group} {half / 2:+.1f}" for half in range(-20, 21)] for group in GROUPS]


def word_of(
    candidates: Candidates,
    candidate: Int,
    proposers: list[str],
    parts: Reals,
    item: Int,
    count: Int,
) -> UnknownWord:
    """Return the record of an accepted candidate.

    `proposers` has a line for each source. `item` is the candidate's row of `parts`, or -1.
    `count` is its number of mentions if the reranker scored it, and otherwise 0.
    """
    evidence = _evidence(candidates, candidate, proposers, parts, item)
    if count:
        evidence = (f"occurs {count} times in this text", *evidence)
    if candidates.is_confirmed(candidate):
        evidence = ("learned by fine-tuning", *evidence)
    start = candidates.start(candidate)
    end = candidates.end(candidate)
    text: str = candidates.tokens.text.visible[start:end]
    tag: str = candidates.tokens.lexicon.tagset.names[candidates.tags[candidate]]
    kind = KINDS[candidates.kinds[candidate]]
    confidence = candidates.confidences[candidate]
    word: UnknownWord = _WORDS.make((text, start, end, kind, tag, confidence, evidence))
    return word


@cython.cfunc
def _evidence(
    candidates: Candidates, candidate: Int, proposers: list[str], parts: Reals, item: Int
) -> tuple[str, ...]:
    """Return the three groups with the largest log-odds, and then the word's proposers."""
    lines = []
    at = GROUP_COUNT * item
    used: Int = 0
    group: Int
    for _ in range(3 if item >= 0 else 0):
        best: Int = -1
        weight: float = 0.25
        for group in range(Group.PRIOR):
            if not used >> group & 1 and abs(parts[at + group]) >= weight:
                best = group
                weight = abs(parts[at + group])
        if best >= 0:
            used |= 1 << best
            lines.append(_PHRASES[best][int(min(max(2 * parts[at + best], -20.0), 20.0) + 20.5)])
    row = candidates.first_row[candidate]
    while row >= 0:
        line = proposers[candidates.proposals.sources.items[row]]
        if line not in lines:
            lines.append(line)
        row = candidates.next_row[row]
    return tuple(lines)
