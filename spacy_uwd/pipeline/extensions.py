"""The attributes under `token._` and `doc._`: getters and setters over a Doc's results."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import asdict, astuple
from functools import partial
from itertools import pairwise
from typing import Any

from spacy.tokens import Doc, Token

from spacy_uwd.core.errors import InputError, require_choice
from spacy_uwd.core.storage import require
from spacy_uwd.engine.results.annotations import (
    candidates_of,
    improper_probability,
    is_improper,
    is_stray,
    is_unknown,
    merge_offsets_inside,
    proper_rule,
    typos_of,
)
from spacy_uwd.engine.results.reader import (
    Results,
    flags_of,
    refusing_damage,
    to_numbers,
    word_rows,
    words_of,
)
from spacy_uwd.engine.results.words import Candidate, Subword
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.pipeline.owners import owner_for
from spacy_uwd.pipeline.spans import write_spans
from spacy_uwd.pipeline.user_data import results_for_writing, results_of
from spacy_uwd.proofreading.typos import Typo
from spacy_uwd.stages.verification.unknown_word import UnknownWord


def register_extensions() -> None:
    """Needed only to read stored Docs in a process that has loaded no spacy_uwd pipeline."""
    Token.set_extension(
        "improper", getter=partial(_ask, is_improper), setter=_set_improper, force=True
    )
    Token.set_extension("improper_prob", getter=partial(_ask, improper_probability), force=True)
    Token.set_extension("proper_rule", getter=partial(_ask, proper_rule), force=True)
    Token.set_extension("is_unknown", getter=partial(_ask, is_unknown), force=True)
    Token.set_extension("pieces", getter=_pieces, force=True)
    Token.set_extension("subwords", getter=_subwords, force=True)
    Doc.set_extension("uwd_candidates", getter=_candidates, setter=_set_candidates, force=True)
    Doc.set_extension("unknown_words", getter=_words, setter=_set_words, force=True)
    Doc.set_extension("unknown_words_json", getter=_json, setter=_set_json, force=True)
    Doc.set_extension("typos", getter=_typos, setter=_set_typos, force=True)
    Doc.set_extension("stray_characters", getter=_stray_characters, force=True)


def _ask(question: Callable[[Results, int, int], Any], token: Token) -> Any:
    return question(results_of(token.doc), token.idx, token.idx + len(token))


@refusing_damage
def _set_improper(token: Token, value: bool) -> None:
    results = results_for_writing(token.doc)
    if not isinstance(results.get("improper"), bytearray):
        results["improper"] = bytearray(flags_of(results) or results["length"])
    results["improper"][token.idx : token.idx + len(token)] = bytes([bool(value)]) * len(token)


def _pieces(token: Token) -> list[str]:
    edges = [0, *(offset - token.idx for offset in _ask(merge_offsets_inside, token)), len(token)]
    return [token.text[start:end] for start, end in pairwise(edges)]


def _subwords(token: Token) -> list[Subword]:
    return owner_for(token.vocab).analyzer.subwords(token.text, token.idx)


def _stray_characters(doc: Doc) -> list[Token]:
    return [token for token in doc if _ask(is_stray, token)]


def _typos(doc: Doc) -> list[Typo]:
    return typos_of(results_of(doc))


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


def _candidates(doc: Doc) -> list[Candidate]:
    return candidates_of(results_of(doc), doc.text)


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
    return words_of(results_of(doc))


def _set_words(doc: Doc, words: Iterable[UnknownWord]) -> None:
    ordered = sorted(words, key=lambda word: word.start_char)
    # After uwd_finder, a word need not be whole tokens.
    found = {(word.text, word.start_char, word.end_char) for word in _words(doc)}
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
    checked = words_of(results | {"words": rows})
    results["words"] = word_rows(checked)
    write_spans(doc, checked)


def _require_tokens(doc: Doc, record: Candidate | UnknownWord) -> None:
    require_choice("kind", record.kind, KINDS)
    span = doc.char_span(record.start_char, record.end_char, record.kind)
    if span is None or span.text != record.text:
        raise InputError(
            f"{record.text!r} is not the tokens from {record.start_char} to {record.end_char}; "
            "take the text and offsets from a Span"
        )
