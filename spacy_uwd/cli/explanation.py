"""What each stage did to a text, and why."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from spacy_uwd.cli.output import table
from spacy_uwd.cli.pipelines import TextResults
from spacy_uwd.engine.results.annotations import (
    candidates_of,
    improper_probability,
    is_improper,
    proper_rule,
)
from spacy_uwd.engine.results.words import Candidate
from spacy_uwd.stages.verification.constants import Reason

_Rows = Iterator[Sequence[object]]
# These reasons reject a candidate before it is scored, so its 0.0 is no estimate.
_SCREENED = {reason.line for reason in Reason if Reason.KNOWN <= reason <= Reason.RULED_OUT}
_CANDIDATE_HEADER = ("candidate", "at", "confidence", "verdict", "proposed by")


def explain_text(text: TextResults) -> str:
    tokens = [token for token in text.pieces() if not token.text.isspace()]
    merged = (token.text for token in text.words() if not token.text.isspace())
    words = ((w.text, w.kind, w.tag, w.confidence, w.evidence) for w in text.unknown_words())
    sections = [
        _section("Tokenizer", (), [[" ".join(token.text for token in tokens)]]),
        _section("Tagger", (), [[" ".join(f"{token.text}({token.tag})" for token in tokens)]]),
        _section("Detector", ("character", "at", "probability", "decision"), _characters(text)),
        _section("Extractor", _CANDIDATE_HEADER, _candidates(text)),
        _section("Verifier", ("word", "kind", "tag", "confidence", "evidence in log-odds"), words),
        _section("Merger", (), [[" ".join(merged)]]),
    ]
    return "\n".join(sections)


def _section(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    body = list(rows)
    return f"{title}\n" + table([header, *body] if header and body else body or [["nothing"]], "  ")


def _characters(text: TextResults) -> _Rows:
    for token in text.pieces():
        place = text.results, token.start_char, token.end_char
        if is_improper(*place):
            yield token.text, token.start_char, improper_probability(*place), "improper"
        elif rule := proper_rule(*place):
            yield token.text, token.start_char, improper_probability(*place), f"proper, by {rule}"


def _candidates(text: TextResults) -> _Rows:
    by_span: dict[tuple[int, int], list[Candidate]] = defaultdict(list)
    for candidate in candidates_of(text.results, text.text):
        by_span[candidate.start_char, candidate.end_char].append(candidate)
    for same in by_span.values():
        verdict = f"rejected: {same[0].rejected}" if same[0].rejected else "accepted"
        sources = list(dict.fromkeys(candidate.source for candidate in same))
        is_scored = same[0].confidence is not None and same[0].rejected not in _SCREENED
        # In thousandths, since most rejected candidates would read 0.00.
        confidence = f"{same[0].confidence:.3f}" if is_scored else "not scored"
        yield same[0].text, same[0].start_char, confidence, verdict, sources
