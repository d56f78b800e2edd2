# cython: boundscheck=True
"""Between the stages' arrays, which count tokens, and a Doc's results, which count characters.

A stored Doc may be damaged, so every index is checked here.
"""

from __future__ import annotations

import cython

from spacy_uwd.lexicon.tagsets import OUTSIDE

if not cython.compiled:
    from spacy_uwd.core.buffers import packed
    from spacy_uwd.core.containers import IntMap
    from spacy_uwd.core.native import Int, Ints, Packed, Shorts
    from spacy_uwd.extraction.proposals import Proposals
    from spacy_uwd.segmentation.tokens import Tokens
    from spacy_uwd.verification.candidates import Candidates

# The part of a spaCy string's hash that is a key of an IntMap.
HASH_BITS = (1 << 61) - 1
_HASH_BITS = cython.declare(cython.longlong, HASH_BITS)
_OUTSIDE = cython.declare(cython.longlong, OUTSIDE)


def take_tags(tokens: Tokens, tags: Ints, numbers: Ints, tag_ids: IntMap) -> bool:
    """Read spaCy's number for each token's tag. Return whether the tokens had these already."""
    changed: Int = 0
    for token in range(tokens.size):
        if tags[token] != numbers[tokens.tags[token]]:
            tag = tag_ids.get(tags[token] & _HASH_BITS, _OUTSIDE)
            changed |= tag ^ tokens.tags[token]
            tokens.tags[token] = tag
    return changed == 0


def has_tags(tokens: Tokens, table: Ints, width: Int, numbers: Ints) -> bool:
    """Whether a table's first column has spaCy's numbers for the tokens' tags."""
    for token in range(tokens.size):  # noqa: SIM110
        if table[token * width] != numbers[tokens.tags[token]]:
            return False
    return True


def take_flags(tokens: Tokens, improper: bytes) -> None:
    for token in range(tokens.size):
        tokens.flags[token] = improper[tokens.starts[token]] != 0


def flag_likely(tokens: Tokens, chances: Ints, least: float) -> None:
    for token in range(tokens.size):
        tokens.flags[token] = chances[token] >= least


def by_character(tokens: Tokens, chances: Ints, length: Int) -> tuple[bytes, bytes]:
    """The flags and the chances, each at its token's first character."""
    flag_bytes = bytearray(length)
    chance_bytes = bytearray(2 * length)
    spread: Shorts = memoryview(chance_bytes).cast("h")
    for token in range(tokens.size):
        flag_bytes[tokens.starts[token]] = tokens.flags[token]
        spread[tokens.starts[token]] = chances[token]
    return bytes(flag_bytes), bytes(chance_bytes)


def proposal_rows(tokens: Tokens, proposals: Proposals) -> bytes:
    rows: Packed = packed(3 * proposals.size)
    for row in range(proposals.size):
        rows[3 * row] = tokens.starts[proposals.firsts.items[row]]
        rows[3 * row + 1] = tokens.ends[proposals.stops.items[row] - 1]
        rows[3 * row + 2] = proposals.sources.items[row]
    return bytes(rows)


def take_proposals(tokens: Tokens, rows: Packed, sources: Int) -> Proposals:
    """Proposals that no longer lie on whole tokens are left out."""
    proposals = Proposals()
    for row in range(len(rows) // 3):
        first: Int = tokens.token_at[rows[3 * row]] - 1
        stop = tokens.stop_at(rows[3 * row + 1])
        if 0 <= first < stop and 0 <= rows[3 * row + 2] < sources:
            proposals.add(first, stop, rows[3 * row + 2])
    return proposals


def verdict_rows(candidates: Candidates) -> bytes:
    rows: Packed = packed(3 * candidates.proposals.size)
    for row in range(candidates.proposals.size):
        candidate = candidates.of_row[row]
        thousandths: Int = int(1000 * candidates.confidences[candidate] + 0.5)
        rows[3 * row] = candidates.tags[candidate]
        rows[3 * row + 1] = thousandths
        rows[3 * row + 2] = candidates.reasons[candidate]
    return bytes(rows)
