"""Turning the counts of a corpus into scored entries."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from spacy_uwd.discovery.counting.candidates import CorpusCandidate
from spacy_uwd.discovery.counting.passes import Passes, Shard
from spacy_uwd.discovery.counting.statistics import CorpusStatistics
from spacy_uwd.discovery.scoring.confirmation import Confirmer
from spacy_uwd.discovery.scoring.reasons import MeasuredReason, TermMeasures
from spacy_uwd.discovery.scoring.reranker import agents_of, reranker_of
from spacy_uwd.discovery.scoring.verdicts import Verdicts
from spacy_uwd.discovery.terms.mentions import term_confidence
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.engine.entries import Entry, Verdict
from spacy_uwd.lexicon.constants import COST_UNIT, STRAY_COST
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.stages.verification.kinds import kind_by_roles
from spacy_uwd.text.constants import WordKind

# The share of a term's mentions that should lack its commonest neighbour.
_ENOUGH_VARIETY = 0.4


@dataclass
class Scorer:
    passes: Passes
    shards: list[Shard]
    reference: list[Shard] | None
    candidates: list[CorpusCandidate]
    confirmer: Confirmer
    analyzer: Analyzer
    # The sums of the mentions as terms, by text. It is empty unless compounds are wanted.
    terms: Mapping[str, CorpusCandidate]

    def __post_init__(self) -> None:
        self.lexicon = lexicon = self.confirmer.lexicon
        self.evidence = CorpusStatistics(self.passes, self.shards, self.candidates, lexicon)
        self.corpus_counts = sentences = self.evidence.corpus_counts
        texts = self.evidence.texts
        if self.reference is not None:
            sentences = self.passes.count(self.reference, texts, len(texts))
        self.costs = [lexicon.costs[lexicon.entry(text)] for text in texts]
        self.verdicts = Verdicts(
            self.evidence,
            sentences,
            self.confirmer,
            reranker_of(self.analyzer),
            agents_of(self.analyzer),
        )

    def entries(self, min_count: int, floor: float) -> dict[int, Entry]:
        """Score the frequent candidates. Return those that reach `floor` as words or as terms."""
        is_term = np.array([text in self.terms for text in self.evidence.texts], bool)
        may_reach = is_term | self.verdicts.may_reach(floor)
        (numbers,) = (may_reach & (self.corpus_counts.counts >= min_count)).nonzero()
        scored = ((number, self.entry(number)) for number in numbers.tolist())
        return {
            number: entry
            for number, entry in scored
            if entry.confidence >= floor
            or (is_term[number] and self.term_verdict(number).confidence >= floor)
        }

    def entry(self, number: int) -> Entry:
        """Return an entry with the reranker's score, folded and without examples."""
        candidate, count = self.candidates[number], int(self.corpus_counts.counts[number])
        verdicts, (kind, tag) = self.verdicts.of(number), self._kind_and_tag(candidate)
        documents, keyness = int(self.corpus_counts.documents[number]), self.keyness(number, count)
        confidence = verdicts[-1].confidence
        return Entry(candidate.text, count, documents, confidence, kind, tag, (), verdicts, keyness)

    def is_compound(self, number: int) -> bool:
        term = self.terms.get(self.candidates[number].text)
        return term is not None and term.kind == WordKind.COMPOUND

    def is_new_and_mostly_cut(self, number: int) -> bool:
        """Return whether the lexicon lacks a candidate, and the pipeline splits most mentions."""
        mentions, count = self.candidates[number].mentions, int(self.corpus_counts.counts[number])
        return not self.costs[number] and 2 * mentions < count

    def term_verdict(self, number: int) -> Verdict:
        text, count = self.candidates[number].text, int(self.corpus_counts.counts[number])
        term = self.terms.get(text, CorpusCandidate(text))
        reason = MeasuredReason(TermMeasures(term.mentions, max(count, term.mentions)))
        # A string that mostly has the same neighbour is a part of something longer.
        variety = min((1 - self.evidence.top_neighbour_share(number)) / _ENOUGH_VARIETY, 1)
        return Verdict("term", round(variety * term_confidence(term.support, count), 4), reason)

    def keyness(self, number: int, count: float) -> float:
        """Return the count times the log-ratio of its rates here and in the training text."""
        rarity = (self.costs[number] or STRAY_COST) / COST_UNIT
        return round(count * (math.log(max(count, 1) / self.evidence.size) + rarity), 1)

    def _kind_and_tag(self, candidate: CorpusCandidate) -> tuple[str, str]:
        tagset = self.lexicon.tagset
        tag = candidate.tag or tagset.first_with("noun")
        # No stage gives a known word a kind, so its tag must.
        is_known = self.lexicon.costs[self.lexicon.entry(candidate.text)]
        if is_known and not candidate.kind:
            return known_word_kind(tagset.roles[tag]), tagset.names[tag]
        return KINDS[candidate.kind], tagset.names[tag]


def known_word_kind(roles: int) -> str:
    """Return the kind of a known word from the roles of its tag."""
    return KINDS[kind_by_roles(roles)]
