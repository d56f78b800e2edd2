"""Writing an analysis, which counts tokens, as a Doc's results, which count characters."""

from __future__ import annotations

import sys
from typing import Any

import cython

from spacy_uwd.core.storage import FORMAT_VERSION
from spacy_uwd.engine.model import Stage
from spacy_uwd.engine.results.alignment import (
    matches_to_original,
    merge_offsets_to_original,
    proposals_to_original,
    starts_to_original,
    values_to_original,
)
from spacy_uwd.engine.results.reader import word_rows
from spacy_uwd.stages.verification.constants import REASONS

if not cython.compiled:
    from spacy_uwd.core.buffers import packed
    from spacy_uwd.core.native import Int, Packed, bytes_of
    from spacy_uwd.engine.analysis import Analysis
    from spacy_uwd.engine.results.constants import (
        PROPOSAL_WIDTH,
        VERDICT_WIDTH,
        ProposalField,
        VerdictField,
    )
    from spacy_uwd.stages.extraction.proposals import Proposals
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.verification.candidates import Candidates

_DETECTOR = cython.declare(cython.longlong, Stage.DETECTOR)
_EXTRACTOR = cython.declare(cython.longlong, Stage.EXTRACTOR)
_VERIFIER = cython.declare(cython.longlong, Stage.VERIFIER)
_LOW_BYTE = cython.declare(cython.longlong, sys.byteorder == "big")


def new_results(length: int) -> dict[str, Any]:
    return {"version": FORMAT_VERSION, "length": length}


def write_results(
    analysis: Analysis,
    results: dict[str, Any],
    first: Int = Stage.TAGGER,
    last: Int = Stage.VERIFIER,
) -> dict[str, Any]:
    """Write what some stages have made."""
    tokens = analysis.tokens
    if first <= _DETECTOR <= last:
        _record_detection(analysis, results)
    if last >= _EXTRACTOR:
        rows = _proposal_rows(tokens, analysis.proposals)
        results["proposals"] = proposals_to_original(tokens.text, rows)
        results["sources"], results["verdicts"] = analysis.sources, b""
    if last >= _VERIFIER:
        results["verdicts"] = _verdict_rows(analysis.candidates)
        results["tags"], results["reasons"] = tokens.lexicon.tagset.fixed_names, REASONS
        results["words"] = word_rows(analysis.words)
    return results


def write_matches(analysis: Analysis, results: dict[str, Any], field: str = "edits") -> None:
    results[field] = tuple(matches_to_original(analysis.tokens.text, analysis.matches))


def write_merge_offsets(analysis: Analysis, merge_offsets: bytes, results: dict[str, Any]) -> None:
    results["joints"] = merge_offsets_to_original(analysis.tokens.text, merge_offsets)


@cython.ccall
def by_character(tokens: Tokens, length: Int) -> tuple[bytes, bytes]:
    """The flags, and the probabilities in two bytes, each at its token's first character."""
    cells = bytearray(3 * length)
    for token in range(tokens.size):
        start = tokens.starts[token]
        if start < length:
            cells[start] = tokens.flags[token]
            cells[length + 2 * start + _LOW_BYTE] = tokens.probabilities[token] & 255
            cells[length + 2 * start + 1 - _LOW_BYTE] = tokens.probabilities[token] >> 8
    fixed = bytes(cells)
    return fixed[:length], fixed[length:]


@cython.cfunc
def _record_detection(analysis: Analysis, results: dict[str, Any]) -> Int:
    text, length = analysis.tokens.text, results["length"]
    flags, probabilities = by_character(analysis.tokens, text.from_original(0, length)[1])
    results["improper"] = values_to_original(text, flags, 1)
    results["chances"] = values_to_original(text, probabilities, 2)
    results["cleared"] = starts_to_original(text, analysis.cleared)
    results["rules"] = analysis.rules
    return 0


@cython.cfunc
def _proposal_rows(tokens: Tokens, proposals: Proposals) -> bytes:
    rows: Packed = packed(PROPOSAL_WIDTH * proposals.size)
    for row in range(proposals.size):
        at = PROPOSAL_WIDTH * row
        rows[at + ProposalField.START] = tokens.starts[proposals.firsts.items[row]]
        rows[at + ProposalField.END] = tokens.ends[proposals.stops.items[row] - 1]
        rows[at + ProposalField.SOURCE] = proposals.sources.items[row]
    return bytes_of(rows, len(rows))


@cython.cfunc
def _verdict_rows(candidates: Candidates) -> bytes:
    rows: Packed = packed(VERDICT_WIDTH * candidates.proposals.size)
    for row in range(candidates.proposals.size):
        at = VERDICT_WIDTH * row
        candidate = candidates.of_row[row]
        thousandths: Int = int(1000 * candidates.confidences[candidate] + 0.5)
        rows[at + VerdictField.TAG] = candidates.tags[candidate]
        rows[at + VerdictField.THOUSANDTHS] = thousandths
        rows[at + VerdictField.REASON] = candidates.reasons[candidate]
    return bytes_of(rows, len(rows))
