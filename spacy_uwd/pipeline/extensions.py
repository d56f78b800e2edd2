"""The attributes under `token._` and `doc._`: getters and setters over a Doc's results."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import asdict, astuple, replace
from itertools import pairwise
from operator import itemgetter
from typing import Any

from spacy.tokens import Doc, Token

from spacy_uwd.core.errors import InputError, require_choice
from spacy_uwd.core.storage import require
from spacy_uwd.engine.constants import PROPOSAL_WIDTH, VERDICT_WIDTH
from spacy_uwd.engine.results import flags_of, numbers, refusing_damage, to_numbers, words_of
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.pipeline.records import Candidate, UnknownWord, unknown_words
from spacy_uwd.pipeline.results import results_for_writing, results_of
from spacy_uwd.pipeline.spans import write_spans
from spacy_uwd.proofreading.typos import Typo
from spacy_uwd.stages.detection.constants import CERTAIN

_START, _END = itemgetter(1), itemgetter(2)


def register_extensions() -> None:
    """Needed only to read stored Docs in a process that has loaded no spacy_uwd pipeline."""
    Token.set_extension("improper", getter=_improper, setter=_set_improper, force=True)
    Token.set_extension("improper_prob", getter=_improper_prob, force=True)
    Token.set_extension("proper_rule", getter=_proper_rule, force=True)
    Token.set_extension("is_unknown", getter=_is_unknown, force=True)
    Token.set_extension("pieces", getter=_pieces, force=True)
    Doc.set_extension("uwd_candidates", getter=_candidates, setter=_set_candidates, force=True)
    Doc.set_extension("unknown_words", getter=_words, setter=_set_words, force=True)
    Doc.set_extension("unknown_words_json", getter=_json, setter=_set_json, force=True)
    Doc.set_extension("typos", getter=_typos, setter=_set_typos, force=True)
    Doc.set_extension("stray_characters", getter=_stray_characters, force=True)


@refusing_damage
def _improper(token: Token) -> bool:
    return 1 in flags_of(results_of(token.doc))[token.idx : token.idx + len(token)]


@refusing_damage
def _set_improper(token: Token, value: bool) -> None:
    results = results_for_writing(token.doc)
    if not isinstance(results.get("improper"), bytearray):
        results["improper"] = bytearray(flags_of(results) or results["length"])
    results["improper"][token.idx : token.idx + len(token)] = bytes([bool(value)]) * len(token)


@refusing_damage
def _improper_prob(token: Token) -> float:
    results = results_of(token.doc)
    probabilities = memoryview(results.get("chances", b"")).cast("H")
    require("chances" not in results or len(probabilities) == results["length"], "too few chances")
    return float(max(probabilities[token.idx : token.idx + len(token)], default=0) / CERTAIN)


@refusing_damage
def _proper_rule(token: Token) -> str | None:
    results = results_of(token.doc)
    cleared = numbers(results.get("cleared", b""))
    at = bisect_left(cleared, token.idx)
    if len(token) > 1 or at == len(cleared) or cleared[at] != token.idx or _improper(token):
        return None
    return str(results["rules"][at])


@refusing_damage
def _is_unknown(token: Token) -> bool:
    words = results_of(token.doc).get("words", ())
    # Another tokenizer's token may hold a word, or straddle its edge.
    after = bisect_right(words, token.idx, key=_END)
    return after < len(words) and _START(words[after]) < token.idx + len(token)


@refusing_damage
def _pieces(token: Token) -> list[str]:
    joints = numbers(results_of(token.doc).get("joints", b""))
    end = token.idx + len(token)
    inside = joints[bisect_right(joints, token.idx) : bisect_left(joints, end)]
    return [
        token.text[a - token.idx : b - token.idx] for a, b in pairwise([token.idx, *inside, end])
    ]


def _stray_characters(doc: Doc) -> list[Token]:
    return [token for token in doc if _improper(token) and not _is_unknown(token)]


@refusing_damage
def _typos(doc: Doc) -> list[Typo]:
    results = results_of(doc)
    typos = [Typo(*row) for row in results.get("typos", ())]
    for typo in typos:
        length = typo.end_char - typo.start_char
        is_inside = 0 <= typo.start_char < typo.end_char <= results["length"]
        require(is_inside and len(typo.text) == len(typo.correction) == length, "a bad typo")
    # A stored Doc may give lists for tuples.
    return [replace(typo, evidence=tuple(typo.evidence)) for typo in typos]


def _set_typos(doc: Doc, typos: Iterable[Typo]) -> None:
    ordered, text = sorted(typos, key=lambda typo: typo.start_char), doc.text
    for typo in ordered:
        is_there = bool(typo.text) and text[typo.start_char : typo.end_char] == typo.text
        if not is_there or typo.start_char < 0 or len(typo.correction) != len(typo.text):
            raise InputError(
                f"{typo.text!r} is not the text from {typo.start_char} to {typo.end_char}, or its "
                "correction is not as long; mend the record"
            )
    results_for_writing(doc)["typos"] = [
        (written, correction, int(start), int(end), float(confidence), evidence)
        for written, correction, start, end, confidence, evidence in map(astuple, ordered)
    ]


@refusing_damage
def _candidates(doc: Doc) -> list[Candidate]:
    results, text = results_of(doc), doc.text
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
    return unknown_words(words_of(results_of(doc)))


def _set_words(doc: Doc, words: Iterable[UnknownWord]) -> None:
    ordered = sorted(words, key=lambda word: word.start_char)
    # After uwd_finder, a word need not be whole tokens.
    found = {word[:3] for word in words_of(results_of(doc))}
    for word in ordered:
        require_choice("kind", word.kind, KINDS)
        if (word.text, word.start_char, word.end_char) not in found:
            _require_tokens(doc, word)
    for first, second in pairwise(ordered):
        if second.start_char < first.end_char:
            raise InputError(f"{first.text} and {second.text} overlap; keep one of them")
    _write_words(doc, ordered)


def _json(doc: Doc) -> list[dict[str, Any]]:
    return [asdict(word) | {"evidence": list(word.evidence)} for word in _words(doc)]


@refusing_damage
def _set_json(doc: Doc, words: list[dict[str, Any]]) -> None:
    """For `Doc.from_json`."""
    records, text = [UnknownWord(**word) for word in words], doc.text
    require(all(text[w.start_char : w.end_char] == w.text for w in records), "another text")
    _write_words(doc, records)


def _write_words(doc: Doc, words: list[UnknownWord]) -> None:
    results = results_for_writing(doc)
    # Offsets may be NumPy's numbers, which a Doc could not store.
    rows = [
        (str(text), int(start), int(end), *rest) for text, start, end, *rest in map(astuple, words)
    ]
    results["words"] = checked = words_of(results | {"words": rows})
    write_spans(doc, checked)


def _require_tokens(doc: Doc, record: Candidate | UnknownWord) -> None:
    require_choice("kind", record.kind, KINDS)
    span = doc.char_span(record.start_char, record.end_char, record.kind)
    if span is None or span.text != record.text:
        raise InputError(
            f"{record.text!r} is not the tokens from {record.start_char} to {record.end_char}; "
            "take the text and offsets from a Span"
        )
