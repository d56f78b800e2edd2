"""The first pass over a shard: what the pipeline takes for words, and which n-grams recur."""

from __future__ import annotations

from typing import Any

import numpy as np
import srsly

from spacy_uwd.core.native import array, as_ints, as_packed
from spacy_uwd.core.storage import State
from spacy_uwd.discovery.counting.collector import Collector
from spacy_uwd.discovery.counting.max_match import ambiguous_clauses
from spacy_uwd.discovery.terms.mentions import TermCollector
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.stages.recurrence.constants import (
    DOCUMENT_STATISTICS,
    MAX_ODDS,
    STARTS_PIECE,
    STARTS_WORD,
)
from spacy_uwd.stages.recurrence.statistics import annotate_characters
from spacy_uwd.stages.verification.reranking import document_statistics_of
from spacy_uwd.text.normalized import Text
from spacy_uwd.text.sentences import pieces

# Short documents are analysed together, which is faster and lets their words recur.
_BLOCK_CHARACTERS = 2000


def propose(
    analyzer: Analyzer, text: str, min_count: int, proposing: bool, with_terms: bool
) -> State:
    """Analyze a shard. Its words stay packed, since the count pass reads only the other results."""
    blocks = [(start, text[start:end]) for start, end in pieces(text, _BLOCK_CHARACTERS)]
    ambiguous = np.concatenate(
        [ambiguous_clauses(analyzer.segmenter.lexicon, Text(b)) for _, b in blocks]
    )
    # Where no pipeline reads the text, a word may start anywhere.
    char_annotations, words = np.full(len(text) + 1, STARTS_PIECE + STARTS_WORD + MAX_ODDS), []
    document_statistics = np.zeros(DOCUMENT_STATISTICS, np.int64)
    terms = TermCollector()
    if proposing:
        collector = Collector(Text(text))
        for start, block in blocks:
            analysis = analyzer.find_corpus_words(block)
            candidates = analysis.candidates
            if with_terms:
                terms.add(analyzer, analysis)
            noted = annotate_characters(candidates.tokens, candidates.joined())
            char_annotations[start : start + len(block) + 1] = noted
            document_statistics += array(document_statistics_of(candidates))
            collector.add(candidates, start)
        words = collector.words() + [(word, 0, 0, 0, 0) for word in collector.ngrams(min_count)]
    return {
        "words": srsly.msgpack_dumps(words),
        "terms": srsly.msgpack_dumps(terms.rows()),
        "document_statistics": as_ints(document_statistics),
        "char_annotations": as_packed(char_annotations),
        "ambiguous": np.packbits(ambiguous).tobytes(),
    }


def rows_in(state: State, name: str) -> list[Any]:
    """Return the `words` or `terms`: rows of text, tag, kind, mentions and summed thousandths."""
    rows: list[Any] = srsly.msgpack_loads(state[name])
    return rows
