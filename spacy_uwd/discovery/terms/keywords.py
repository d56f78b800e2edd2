"""`keywords`: each text's own terms."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from spacy_uwd.core.errors import InputError, require_collection
from spacy_uwd.discovery.terms.mentions import (
    TermMention,
    content_words,
    term_confidence,
    term_mentions,
)
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.entries import Entry
from spacy_uwd.engine.hosts import Host, analyzer_of
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.text.sentences import context, pieces

_BLOCK_CHARACTERS = 20_000
# A word with this cost, in nats, is so common that it says nothing of a text's topic.
_COMMON_COST = 6.0
# A factor for each number of words. A run of three or four is often two terms.
_LENGTH_PRIOR = {1: 1.0, 2: 1.0, 3: 0.45, 4: 0.15}
# A mention inside a longer run still shows what the text is about, so it counts at least this much.
_MIN_MENTION_WEIGHT = 0.6
# A Latin word is often a unit, a variable or the abbreviation of a term beside it.
_LATIN_PRIOR = 0.4
_UNCONFIRMED_PRIOR = 0.6
_LISTED_PRIOR = 1.5
# Most words of two characters are everyday ones.
_SHORT_PRIOR = 0.6
# The power of a term's frequency, and the weight of the share of the text that its mentions span.
_FREQUENCY_POWER = 0.8
_SPREAD_WEIGHT = 2.0
_OPENING_CHARACTERS = 50
# Of two terms of which one holds the other, the worse is dropped if they share this much.
_MAX_NESTED_SHARE = 0.85


@dataclass(slots=True)
class _Term:
    """A term's first mention in a text, and the sums over all."""

    spelling: str
    example: str
    mention: TermMention
    offset: int
    support: float = 0.0
    best_weight: float = 0.0
    count: int = 0
    # The share of the text between its first mention and its last.
    spread: float = 0.0


def keywords(texts: Iterable[str], nlp: Host | Analyzer | None = None) -> list[list[Entry]]:
    """Return, for each text, its terms with the best first. See docs/terms.md."""
    require_collection("texts", texts)
    analyzer = analyzer_of(nlp)
    found = [_terms_of(analyzer, number, text) for number, text in enumerate(texts, 1)]
    documents = Counter(folded for terms in found for folded in terms)
    return [_ranked(analyzer.segmenter.lexicon, terms, documents, len(found)) for terms in found]


def _terms_of(analyzer: Analyzer, number: int, text: object) -> dict[str, _Term]:
    if not isinstance(text, str):
        raise InputError(f"text {number} is a {type(text).__name__}; pass strings only")
    terms: dict[str, _Term] = {}
    for first, stop in pieces(text, _BLOCK_CHARACTERS):
        analysis = analyzer.find_words(text[first:stop])
        block = analysis.tokens.text
        for mention in list(term_mentions(analyzer, analysis)) or content_words(analysis):
            start, end = mention.start, mention.end
            if (folded := block.folded[start:end]) not in terms:
                example = context(block.visible, start, end)
                terms[folded] = _Term(block.visible[start:end], example, mention, first + start)
            term = terms[folded]
            term.support += mention.weight
            term.best_weight = max(term.best_weight, mention.weight)
            term.count += 1
            term.spread = (first + start - term.offset) / len(text)
    return {
        folded: term
        for folded, term in terms.items()
        if folded not in analyzer.segmenter.user.blocked
    }


def _keyness(lexicon: Lexicon, folded: str, term: _Term) -> float:
    """Return a term's weight in its own text. Rarity in general text stands in for a corpus."""
    costs = term.mention.costs
    rarity = math.sqrt(sum(max(cost - _COMMON_COST, 0) for cost in costs))
    prior = _LENGTH_PRIOR[len(costs)] * (_LATIN_PRIOR if folded.isascii() else 1)
    if len(folded) == 2:
        prior *= _SHORT_PRIOR
    elif lexicon.list_entries[lexicon.entry(folded)]:
        prior *= _LISTED_PRIOR
    elif term.count == 1:
        # A run that occurs once may be a chance combination.
        prior *= _UNCONFIRMED_PRIOR
    frequency: float = max(term.support, _MIN_MENTION_WEIGHT * term.count) ** _FREQUENCY_POWER
    frequency *= math.sqrt(term.best_weight) * (1 + _SPREAD_WEIGHT * term.spread)
    # Authors name their topic early.
    earliness = 1 + 1 / (1 + term.offset / _OPENING_CHARACTERS)
    return frequency * rarity * prior * earliness


def _ranked(
    lexicon: Lexicon, terms: dict[str, _Term], documents: Counter[str], size: int
) -> list[Entry]:
    """`documents` has the number of texts that hold each term, and `size` the number of all."""
    scores = {}
    for folded, term in terms.items():
        inverse_frequency = math.log((size + 1) / documents[folded]) / math.log(size + 1)
        scores[folded] = round(_keyness(lexicon, folded, term) * inverse_frequency, 3)
    entries = []
    for folded in _without_overlaps(sorted(terms, key=scores.__getitem__, reverse=True), terms):
        term = terms[folded]
        entry = Entry(
            text=term.spelling,
            count=term.count,
            document_count=documents[folded],
            confidence=term_confidence(term.support, term.count),
            kind="compound" if len(term.mention.costs) > 1 else "other",
            tag=lexicon.tagset.names[term.mention.tag],
            examples=(term.example,),
            evidence=(),
            keyness=scores[folded],
        )
        entries.append(entry)
    return entries


def _without_overlaps(ranked: list[str], terms: dict[str, _Term]) -> list[str]:
    kept: dict[str, int] = {}
    # For each string, the count of the commonest kept term that holds it.
    held: dict[str, int] = {}
    for folded in ranked:
        count = terms[folded].count
        inner = {folded[a:b] for a in range(len(folded)) for b in range(a + 2, len(folded) + 1)}
        is_held = held.get(folded, 0) >= _MAX_NESTED_SHARE * count
        holds = any(count >= _MAX_NESTED_SHARE * kept[part] for part in inner if part in kept)
        if not (is_held or holds):
            kept[folded] = count
            held |= {part: max(held.get(part, 0), count) for part in inner}
    return list(kept)
