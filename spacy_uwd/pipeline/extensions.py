"""The attributes under `token._` and `doc._`: getters and setters over a Doc's results."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import astuple
from itertools import pairwise
from operator import itemgetter

from spacy.tokens import Doc, Span, Token

from spacy_uwd.core.errors import InputError, require_choice
from spacy_uwd.detection.constants import CERTAIN
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.pipeline.records import Candidate, UnknownWord
from spacy_uwd.pipeline.results import (
    SPAN_KEY,
    numbers,
    results_for_writing,
    results_of,
    to_numbers,
)


def register_extensions() -> None:
    """Needed only to read stored Docs in a process that has loaded no spacy_uwd pipeline."""
    Token.set_extension("improper", getter=_improper, setter=_set_improper, force=True)
    Token.set_extension("improper_prob", getter=_improper_prob, force=True)
    Token.set_extension("proper_rule", getter=_proper_rule, force=True)
    Token.set_extension("is_unknown", getter=_is_unknown, force=True)
    Token.set_extension("pieces", getter=_pieces, force=True)
    Doc.set_extension("uwd_candidates", getter=_candidates, setter=_set_candidates, force=True)
    Doc.set_extension("unknown_words", getter=_words, setter=_set_words, force=True)
    Doc.set_extension("stray_characters", getter=_stray_characters, force=True)


def _improper(token: Token) -> bool:
    return 1 in results_of(token.doc).get("improper", b"")[token.idx : token.idx + len(token)]


def _set_improper(token: Token, value: bool) -> None:
    results = results_for_writing(token.doc)
    if not isinstance(results.get("improper"), bytearray):
        results["improper"] = bytearray(results.get("improper") or results["length"])
    results["improper"][token.idx : token.idx + len(token)] = bytes([bool(value)]) * len(token)


def _improper_prob(token: Token) -> float:
    chances = memoryview(results_of(token.doc).get("chances", b"")).cast("H")
    return float(max(chances[token.idx : token.idx + len(token)], default=0) / CERTAIN)


def _proper_rule(token: Token) -> str | None:
    results = results_of(token.doc)
    cleared = numbers(results.get("cleared", b""))
    at = bisect_left(cleared, token.idx)
    if len(token) > 1 or at == len(cleared) or cleared[at] != token.idx or _improper(token):
        return None
    return str(results["rules"][at])


def _is_unknown(token: Token) -> bool:
    words = results_of(token.doc).get("words", ())
    at = bisect_right(words, token.idx, key=itemgetter(1))
    return bool(at and token.idx < words[at - 1][2])


def _pieces(token: Token) -> list[str]:
    joints = numbers(results_of(token.doc).get("joints", b""))
    end = token.idx + len(token)
    inside = joints[bisect_right(joints, token.idx) : bisect_left(joints, end)]
    return [
        token.text[a - token.idx : b - token.idx] for a, b in pairwise([token.idx, *inside, end])
    ]


def _stray_characters(doc: Doc) -> list[Token]:
    return [token for token in doc if _improper(token) and not _is_unknown(token)]


def _candidates(doc: Doc) -> list[Candidate]:
    results, text = results_of(doc), doc.text
    proposals, verdicts = (numbers(results.get(name, b"")) for name in ("proposals", "verdicts"))
    candidates = []
    for row in range(len(proposals) // 3):
        start, end, source = proposals[3 * row : 3 * row + 3]
        name, kind, _ = results["sources"][source]
        candidate = (text[start:end], start, end, name, kind)
        if verdicts:
            tag, thousandths, reason = verdicts[3 * row : 3 * row + 3]
            verdict = (results["tags"][tag] if tag else "", thousandths / 1000)
            candidates.append(Candidate(*candidate, *verdict, results["reasons"][reason] or None))
        else:
            candidates.append(Candidate(*candidate))
    return sorted(candidates, key=lambda candidate: (candidate.start_char, candidate.end_char))


def _set_candidates(doc: Doc, candidates: Iterable[Candidate]) -> None:
    results = results_for_writing(doc)
    actions = {(name, kind): action for name, kind, action in results.get("sources", ())}
    sources: dict[tuple[str, str, str], int] = {}
    rows = []
    for candidate in candidates:
        _require_tokens(doc, candidate)
        named = (candidate.source, candidate.kind)
        source = sources.setdefault((*named, actions.get(named, "propose")), len(sources))
        rows += [candidate.start_char, candidate.end_char, source]
    results.update(proposals=to_numbers(rows), sources=tuple(sources), verdicts=b"")


def _words(doc: Doc) -> list[UnknownWord]:
    words = results_of(doc).get("words", ())
    return [
        UnknownWord(text, start, end, kind, tag, confidence, tuple(evidence))
        for text, start, end, kind, tag, confidence, evidence in words
    ]


def _set_words(doc: Doc, words: Iterable[UnknownWord]) -> None:
    ordered = sorted(words, key=lambda word: word.start_char)
    spans = [_require_tokens(doc, word) for word in ordered]
    for first, second in pairwise(ordered):
        if second.start_char < first.end_char:
            raise InputError(f"{first.text} and {second.text} overlap; keep one of them")
    results_for_writing(doc)["words"] = [astuple(word) for word in ordered]
    doc.spans[SPAN_KEY] = spans


def _require_tokens(doc: Doc, record: Candidate | UnknownWord) -> Span:
    require_choice("kind", record.kind, KINDS)
    span = doc.char_span(record.start_char, record.end_char, record.kind)
    if span is None or span.text != record.text:
        raise InputError(
            f"{record.text!r} is not the tokens from {record.start_char} to {record.end_char}; "
            "take the text and offsets from a Span"
        )
    return span
