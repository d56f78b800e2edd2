"""What each stage did to a text, and why."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from spacy.language import Language
from spacy.tokens import Doc

from spacy_uwd.cli.output import table
from spacy_uwd.pipeline.records import Candidate
from spacy_uwd.stages.verification.constants import Reason

_Rows = Iterator[Sequence[object]]
# These strike a candidate out before the verifier weighs it, so its 0.0 is no estimate.
_SCREENED = {reason.line for reason in Reason if Reason.KNOWN <= reason <= Reason.RULED_OUT}
_CANDIDATE_HEADER = ("candidate", "at", "confidence", "verdict", "proposed by")


def explain_text(nlp: Language, text: str) -> str:
    pieces = nlp(text, disable=["uwd_merger"])
    tokens = [token for token in pieces if not token.is_space]
    merged = (token.text for token in nlp(text) if not token.is_space)
    words = ((w.text, w.kind, w.tag, w.confidence, w.evidence) for w in pieces._.unknown_words)
    sections = [
        _section("Tokenizer", (), [[" ".join(token.text for token in tokens)]]),
        _section("Tagger", (), [[" ".join(f"{token.text}({token.tag_})" for token in tokens)]]),
        _section("Detector", ("character", "at", "probability", "decision"), _characters(pieces)),
        _section("Extractor", _CANDIDATE_HEADER, _candidates(pieces)),
        _section("Verifier", ("word", "kind", "tag", "confidence", "evidence in log-odds"), words),
        _section("Merger", (), [[" ".join(merged)]]),
    ]
    return "\n".join(sections)


def _section(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    body = list(rows)
    return f"{title}\n" + table([header, *body] if header and body else body or [["nothing"]], "  ")


def _characters(doc: Doc) -> _Rows:
    for token in doc:
        if token._.improper:
            yield token.text, token.idx, token._.improper_prob, "improper"
        elif token._.proper_rule:
            yield token.text, token.idx, token._.improper_prob, f"proper, by {token._.proper_rule}"


def _candidates(doc: Doc) -> _Rows:
    by_span: dict[tuple[int, int], list[Candidate]] = defaultdict(list)
    for candidate in doc._.uwd_candidates:
        by_span[candidate.start_char, candidate.end_char].append(candidate)
    for same in by_span.values():
        verdict = f"rejected: {same[0].rejected}" if same[0].rejected else "accepted"
        sources = list(dict.fromkeys(candidate.source for candidate in same))
        is_weighed = same[0].confidence is not None and same[0].rejected not in _SCREENED
        # In thousandths, since most rejected candidates would read 0.00.
        confidence = f"{same[0].confidence:.3f}" if is_weighed else "not weighed"
        yield same[0].text, same[0].start_char, confidence, verdict, sources
