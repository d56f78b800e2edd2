"""The first pass over a shard: what the pipeline takes for words, and which n-grams recur."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from spacy_uwd.core.native import Array, array, as_ints, as_packed
from spacy_uwd.core.storage import State
from spacy_uwd.discovery.longest import ambiguous_clauses
from spacy_uwd.engine.model import Model
from spacy_uwd.recurrence.constants import (
    CLIMATE_WIDTH,
    LEAST_CONFIDENCE,
    MOST_ODDS,
    STARTS_PIECE,
    STARTS_WORD,
)
from spacy_uwd.recurrence.notes import take_notes
from spacy_uwd.segmentation.constants import Sort
from spacy_uwd.segmentation.tokens import Tokens
from spacy_uwd.text.characters import fold
from spacy_uwd.text.folded import Text
from spacy_uwd.text.sentences import pieces
from spacy_uwd.verification.candidates import Candidates
from spacy_uwd.verification.recount import climate_of

# Short documents are analysed together, which is faster and lets their words recur.
_BLOCK_CHARACTERS = 2000
# Of a known word, where no character model can say.
_KNOWN_CONFIDENCE = 0.97
_MAX_NGRAM_TOKENS = 6
_MAX_NGRAM_LENGTH = 10
# An n-gram must take this share of the occurrences of its rarest token, or be this frequent.
_LEAST_SHARE = 0.08
_ALWAYS_FROM = 20
_SPREAD = np.uint64(0x9E3779B97F4A7C15)


def survey(model: Model, text: str, least_count: int, nominating: bool) -> State:
    """Words are rows of text, tag, kind, mentions and their confidences' sum in thousandths."""
    blocks = [(start, text[start:end]) for start, end in pieces(text, _BLOCK_CHARACTERS)]
    ambiguous = np.concatenate(
        [ambiguous_clauses(model.segmenter.lexicon, Text(b)) for _, b in blocks]
    )
    # Where no pipeline reads the text, a word may start anywhere.
    notes, words = np.full(len(text) + 1, STARTS_PIECE + STARTS_WORD + MOST_ODDS), []
    climate = np.zeros(CLIMATE_WIDTH, np.int64)
    if nominating:
        # The corpus will say more of a recurring string than its block could.
        model, tables = replace(model, weighs_repeats=False), []
        for start, block in blocks:
            candidates = model.analyse(block).candidates
            noted = take_notes(candidates.tokens, candidates.joined())
            notes[start : start + len(block) + 1] = noted
            climate += array(climate_of(candidates))
            tables.append(_read_block(candidates, start))
        tokens, mentions = (np.concatenate(parts, axis=1) for parts in zip(*tables, strict=True))
        folded = fold(text)
        hashes = _prefix_hashes(folded)
        words = _sum_mentions(folded, hashes, mentions)
        words += [(word, 0, 0, 0, 0) for word in _ngrams(folded, hashes, tokens, least_count)]
    return {
        "words": words,
        "climate": as_ints(climate),
        "notes": as_packed(notes),
        "ambiguous": np.packbits(ambiguous).tobytes(),
    }


def _read_block(candidates: Candidates, offset: int) -> tuple[Array, Array]:
    """The tokens (start, end, may join), and mentions (start, end, tag, kind, confidence)."""
    tokens: Tokens = candidates.tokens
    starts, ends = array(tokens.starts) + offset, array(tokens.ends) + offset
    sorts, live = array(tokens.sorts), array(candidates.live.view())
    live = live[array(candidates.confidences)[live] >= LEAST_CONFIDENCE]
    firsts, stops = array(candidates.firsts)[live], array(candidates.stops)[live]
    accepted = array(candidates.reasons)[live] == 0
    opens, closes = np.ones((2, tokens.size), bool)
    for first, stop in zip(firsts[accepted].tolist(), stops[accepted].tolist(), strict=True):
        opens[first + 1 : stop] = closes[first : stop - 1] = False
    long_atom = np.isin(sorts, (Sort.NUMBER, Sort.LATIN)) & (ends - starts > 2)
    joinable = ~(np.isin(sorts, (Sort.PUNCTUATION, Sort.BLANK, Sort.OWN)) | long_atom)
    known = opens & closes & np.isin(sorts, (Sort.WORD, Sort.OWN)) & (ends - starts > 1)
    tags, kinds = array(candidates.tags)[live], array(candidates.kinds)[live]
    sure = np.full(known.sum(), _KNOWN_CONFIDENCE)
    if tokens.chain is not None:
        spans = zip((starts[known] - offset).tolist(), (ends[known] - offset).tolist(), strict=True)
        sure = np.array([tokens.chain.word_probability(start, end) for start, end in spans])
    mentions = [
        [starts[firsts], starts[known]],
        [ends[stops - 1], ends[known]],
        [tags, array(tokens.tags)[known]],
        [kinds, np.zeros(known.sum())],
        [np.rint(1000 * array(candidates.confidences)[live]), 1000 * sure],
    ]
    return np.array([starts, ends, joinable]), np.array(
        [np.concatenate(row) for row in mentions], np.int64
    )


def _prefix_hashes(folded: str) -> tuple[Array, Array]:
    """A polynomial hash of every prefix, and the powers that undo a substring's position."""
    codes = np.frombuffer(folded.encode("utf-32-le"), "<u4").astype(np.uint64)
    inverse = np.uint64(pow(int(_SPREAD), -1, 1 << 64))
    sums = np.cumsum(codes * np.cumprod(np.full(len(codes), _SPREAD)))
    return np.insert(sums, 0, 0), np.cumprod(np.full(len(codes), inverse))


def _hash(hashes: tuple[Array, Array], starts: Array, ends: Array) -> Array:
    sums, undo = hashes
    return np.asarray((sums[ends] - sums[starts]) * undo[starts])


def _sum_mentions(
    folded: str, hashes: tuple[Array, Array], mentions: Array
) -> list[tuple[str, int, int, int, int]]:
    starts, ends, tags, kinds, confidences = mentions
    keys = _hash(hashes, starts, ends) * _SPREAD + (tags * 8 + kinds).astype(np.uint64)
    _, first, group, counts = np.unique(keys, True, True, True)
    sums = np.bincount(group, confidences, len(first)).astype(np.int64)
    rows = np.array(
        [starts[first], ends[first], tags[first], kinds[first], counts, sums]
    ).T.tolist()
    return [
        (folded[start:end], tag, kind, count, total) for start, end, tag, kind, count, total in rows
    ]


def _ngrams(folded: str, hashes: tuple[Array, Array], tokens: Array, least_count: int) -> list[str]:
    """The n-gram extractor: recurring runs of tokens, with no punctuation."""
    starts, ends, joinable = tokens
    _, word, counts = np.unique(_hash(hashes, starts, ends), False, True, True)
    frequency = counts[word]
    firsts, found = np.flatnonzero(joinable), []
    rarest = frequency[firsts]
    for more in range(1, _MAX_NGRAM_TOKENS):
        lasts = np.minimum(firsts + more, len(starts) - 1)
        fits = (joinable[lasts] > 0) & (starts[lasts] == ends[lasts - 1]) & (lasts == firsts + more)
        fits &= ends[lasts] - starts[firsts] <= _MAX_NGRAM_LENGTH
        firsts, lasts, rarest = firsts[fits], lasts[fits], rarest[fits]
        rarest = np.minimum(rarest, frequency[lasts])
        keys = _hash(hashes, starts[firsts], ends[lasts])
        _, first, group, counts = np.unique(keys, True, True, True)
        needed = np.clip(_LEAST_SHARE * rarest[first], least_count, _ALWAYS_FROM)
        kept = first[counts >= needed]
        found += [folded[a:b] for a, b in zip(starts[firsts[kept]], ends[lasts[kept]], strict=True)]
        firsts, rarest = firsts[counts[group] >= least_count], rarest[counts[group] >= least_count]
    return found
