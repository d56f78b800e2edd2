"""Proposing the learned words that the tokenizer took, and settling them against the verifier's."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from spacy_uwd.extraction.proposals import Proposals
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.lexicon.user import LearnedMention
from spacy_uwd.segmentation.tokens import Tokens
from spacy_uwd.verification.candidates import Candidates
from spacy_uwd.verification.constants import Action, Reason
from spacy_uwd.verification.verifier import Sources, Word

_SOURCE = ("learned word", "other", "statistic")
# What the corpus overrules: the judgement of one text, but no rule and no edit of the user's.
_DOUBTS = frozenset(
    [
        *(Reason.ACCEPTED, Reason.UNLIKELY, Reason.OVERLAPPED, Reason.RULED_OUT, Reason.REPETITION),
        *(Reason.BAD_STRUCTURE, Reason.STRANDS, Reason.BAD_CONTEXT, Reason.INCONSISTENT),
    ]
)
_ACCEPTED, _UNLIKELY, _OVERLAPPED = map(int, (Reason.ACCEPTED, Reason.UNLIKELY, Reason.OVERLAPPED))
_FORCE = int(Action.FORCE)


def propose_learned(
    mentions: Sequence[LearnedMention], tokens: Tokens, proposals: Proposals, sources: Sources
) -> Sources:
    """Return the sources, with one more."""
    for start, end, *_ in mentions:
        first, stop = tokens.token_at[start] - 1, tokens.stop_at(end)
        if 0 <= first < stop:
            proposals.add(first, stop, len(sources))
    return _with_source(sources)


@lru_cache(maxsize=16)
def _with_source(sources: Sources) -> Sources:
    """The same tuple each time, which spares the verifier its tables."""
    return (*sources, _SOURCE)


def accept_learned(
    mentions: Sequence[LearnedMention], candidates: Candidates, words: list[Word], threshold: float
) -> list[Word]:
    """Return the words, with the learned ones in place of those that they overlap and beat."""
    tokens, reasons, confidences = candidates.tokens, candidates.reasons, candidates.confidences
    tagset, live = tokens.lexicon.tagset, set(candidates.live.view())
    numbers = {(candidates.start(n), candidates.end(n)): n for n in range(candidates.size)}
    accepted = {numbers[word[1], word[2]]: word for word in words}
    owners = {at: n for n, word in accepted.items() for at in range(word[1], word[2])}
    for start, end, kind, tag, confidence, count in mentions:
        number = numbers.get((start, end))
        if number is None or reasons[number] not in _DOUBTS:
            continue
        if number not in live:
            candidates.live.append(number)
        confidences[number] = confidence = max(confidence, confidences[number])
        candidates.kinds[number] = KINDS.index(kind)
        candidates.tags[number] = tagset.ids.get(tag) or tagset.first_with("noun")
        if confidence < threshold:
            reasons[number] = _UNLIKELY
            continue
        rivals = {owners[at] for at in range(start, end) if owners.get(at) in accepted} - {number}
        if any(
            candidates.actions[rival] & _FORCE
            or _is_longer(accepted[rival], start, end, confidence)
            for rival in rivals
        ):
            reasons[number] = _OVERLAPPED
            continue
        for rival in rivals:
            reasons[rival] = _OVERLAPPED
            del accepted[rival]
        reasons[number] = _ACCEPTED
        line = f"learned from a corpus, where it occurs {count} time{'s' * (count != 1)}"
        evidence = (line, *accepted[number][-1]) if number in accepted else (line,)
        text, tag = tokens.text.raw[start:end], tagset.names[candidates.tags[number]]
        accepted[number] = (text, start, end, kind, tag, confidence, evidence)
    return sorted(accepted.values(), key=lambda word: word[1])


def _is_longer(rival: Word, start: int, end: int, confidence: float) -> bool:
    """Whether the rival holds the learned word, and is as likely."""
    return rival[1] <= start and end <= rival[2] and rival[5] >= confidence
