"""Propose the learned words that the tokenizer matched, and add them to the accepted words."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import cython

from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.lexicon.user import LearnedMention
from spacy_uwd.stages.verification.unknown_word import UnknownWord
from spacy_uwd.stages.verification.verifier import Sources

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.stages.extraction.proposals import Proposals
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.verification.candidates import Candidates
    from spacy_uwd.stages.verification.constants import Action, Reason

_SOURCE = ("learned word", "other", "statistic")


def propose_learned(
    mentions: Sequence[LearnedMention], tokens: Tokens, proposals: Proposals, sources: Sources
) -> Sources:
    """Propose each mention. Return the sources, with one added for learned words."""
    for mention in mentions:
        start: Int = mention[0]
        first: Int = tokens.token_at[start] - 1
        stop: Int = tokens.stop_at(mention[1])
        if 0 <= first < stop:
            proposals.add(first, stop, len(sources))
    return _with_source(sources)


@lru_cache(maxsize=16)
def _with_source(sources: Sources) -> Sources:
    """Return the same tuple object each time, so that the verifier can reuse its tables."""
    return (*sources, _SOURCE)


def accept_learned(
    mentions: Sequence[LearnedMention],
    candidates: Candidates,
    words: list[UnknownWord],
    threshold: float,
) -> list[UnknownWord]:
    """Return the words with the learned ones added. A learned word replaces those it beats."""
    tokens: Tokens = candidates.tokens
    tagset = tokens.lexicon.tagset
    by_start = {word.start_char: word for word in words}
    ends = {mention[0]: mention[1] for mention in mentions}
    numbers = {}
    # For each token, the number of the accepted candidate that covers it, plus one.
    owners: Ints = ints(tokens.size)
    is_live: Ints = ints(candidates.size)
    candidate: Int
    for item in range(candidates.live.size):
        is_live[candidates.live.items[item]] = 1
    for candidate in range(candidates.size):
        if ends.get(candidates.start(candidate)) == candidates.end(candidate):
            numbers[candidates.start(candidate)] = candidate
        if candidates.reasons[candidate] == Reason.ACCEPTED:
            for token in range(candidates.firsts[candidate], candidates.stops[candidate]):
                owners[token] = candidate + 1
    for start, end, kind, tag, confidence, count in mentions:
        candidate = numbers.get(start, -1)
        if candidate < 0 or _is_final(candidates.reasons[candidate]):
            continue
        if not is_live[candidate]:
            candidates.live.append(candidate)
        was_accepted: Flag = candidates.reasons[candidate] == Reason.ACCEPTED
        candidates.confidences[candidate] = max(confidence, candidates.confidences[candidate])
        candidates.kinds[candidate] = KINDS.index(kind)
        candidates.tags[candidate] = tagset.ids.get(tag) or tagset.first_with("noun")
        if candidates.confidences[candidate] < threshold:
            candidates.reasons[candidate] = Reason.UNLIKELY
        elif was_accepted or _displace(candidates, candidate, owners, by_start):
            line = f"learned from a corpus, where it occurs {count} time{'s' * (count != 1)}"
            evidence = (line, *by_start[start].evidence) if was_accepted else (line,)
            text, name = tokens.text.visible[start:end], tagset.names[candidates.tags[candidate]]
            probability = candidates.confidences[candidate]
            by_start[start] = UnknownWord(text, start, end, kind, name, probability, evidence)
    return [by_start[start] for start in sorted(by_start)]


@cython.cfunc
def _is_final(reason: Int) -> Flag:
    """Whether the rejection is final. A learned word overrules scores, but not rules or users."""
    return reason in (
        Reason.KNOWN,
        Reason.NOT_CHINESE,
        Reason.BROKEN,
        Reason.OWN_WORD,
        Reason.BLOCKED,
        Reason.FORBIDDEN,
        Reason.TOO_LONG,
    )


@cython.cfunc
def _displace(
    candidates: Candidates, candidate: Int, owners: Ints, by_start: dict[int, UnknownWord]
) -> Flag:
    """Accept a candidate in place of those that it overlaps, unless one of them beats it."""
    first: Int = candidates.firsts[candidate]
    stop: Int = candidates.stops[candidate]
    for token in range(first, stop):
        if owners[token] and _beats(candidates, owners[token] - 1, candidate):
            candidates.reasons[candidate] = Reason.OVERLAPPED
            return False
    for token in range(first, stop):
        rival: Int = owners[token] - 1
        if rival >= 0:
            candidates.reasons[rival] = Reason.OVERLAPPED
            del by_start[candidates.start(rival)]
            for held in range(candidates.firsts[rival], candidates.stops[rival]):
                owners[held] = 0
        owners[token] = candidate + 1
    candidates.reasons[candidate] = Reason.ACCEPTED
    return True


@cython.cfunc
def _beats(candidates: Candidates, rival: Int, learned: Int) -> Flag:
    """Whether a rule forces the rival, or it contains the learned word and is as likely."""
    holds: Flag = (
        candidates.firsts[rival] <= candidates.firsts[learned]
        and candidates.stops[learned] <= candidates.stops[rival]
    )
    is_forced: Flag = candidates.actions[rival] & Action.FORCE != 0
    return is_forced or (holds and candidates.confidences[rival] >= candidates.confidences[learned])
