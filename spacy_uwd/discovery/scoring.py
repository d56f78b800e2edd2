"""Turning the counts of a corpus into scored entries."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from spacy_uwd.discovery.candidates import CorpusCandidate
from spacy_uwd.discovery.confirmation import Confirmer
from spacy_uwd.discovery.kinds import is_any_name, known_word_kind, name_by_contexts
from spacy_uwd.discovery.passes import Passes, Shard
from spacy_uwd.discovery.reasons import MeasuredReason, TermMeasures
from spacy_uwd.discovery.reranker import agents_of, reranker_of
from spacy_uwd.discovery.statistics import CorpusStatistics
from spacy_uwd.discovery.term_mentions import term_confidence
from spacy_uwd.discovery.verdicts import Verdicts
from spacy_uwd.engine.bundle import ModelBundle
from spacy_uwd.engine.entries import Entry, Verdict
from spacy_uwd.engine.model import Model
from spacy_uwd.lexicon.constants import COST_UNIT, STRAY_COST
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.text.constants import WordKind
from spacy_uwd.text.sentences import context

_EXAMPLES = 3
_SPELLING_VOTES = 9
# A compound's confidence is raised to this at most, which keeps it out of a strict list.
_MAX_FOR_COMPOUND = 0.85
_ABOUT_AS_LIKELY = 0.1
# The share of a term's mentions that should lack its commonest neighbour.
_ENOUGH_VARIETY = 0.4


@dataclass
class Scorer:
    passes: Passes
    shards: list[Shard]
    reference: list[Shard] | None
    candidates: list[CorpusCandidate]
    confirmer: Confirmer
    bundle: ModelBundle
    # The sums of the mentions as terms, by text. It is empty unless compounds are wanted.
    terms: Mapping[str, CorpusCandidate]

    def __post_init__(self) -> None:
        lexicon = self.confirmer.lexicon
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
            reranker_of(self.bundle),
            agents_of(self.bundle),
        )

    def worth_judging(self, min_count: int, confidence: float) -> list[int]:
        """Return the numbers of the frequent candidates that may reach a confidence."""
        is_term = np.array([text in self.terms for text in self.evidence.texts], bool)
        may_reach = is_term | self.verdicts.may_reach(confidence)
        chosen: list[int] = (
            (may_reach & (self.corpus_counts.counts >= min_count)).nonzero()[0].tolist()
        )
        return chosen

    def entry(self, number: int) -> Entry:
        """Return an entry with the built-in verdicts, folded and without examples."""
        candidate, count = self.candidates[number], int(self.corpus_counts.counts[number])
        verdicts, (kind, tag) = self.verdicts.of(number), self._kind_and_tag(candidate)
        # The reranker follows the word standards, which cut compounds.
        as_term = self.term_verdict(number) if self.is_compound(number) else None
        if as_term and min(as_term.confidence, _MAX_FOR_COMPOUND) > verdicts[-1].confidence > 0:
            limited = replace(as_term, confidence=min(as_term.confidence, _MAX_FOR_COMPOUND))
            verdicts, kind = (*verdicts, limited), "compound" if kind == "other" else kind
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

    def illustrate(self, entries: dict[int, Entry], model: Model) -> dict[int, Entry]:
        """Give each entry its commonest spelling and some contexts, reading each shard once."""
        wanted = defaultdict(list)
        for number in entries:
            for rank, (shard, at) in enumerate(
                self.corpus_counts.sampled(number)[:_SPELLING_VOTES]
            ):
                wanted[shard].append((number, rank, at))
        found = defaultdict(list)
        for shard, places in wanted.items():
            text = self.passes.folder.read("text", self.shards[shard].text)["text"]
            for number, rank, at in places:
                end = at + len(entries[number].text)
                found[number].append((rank, text[at:end], context(text, at, end)))
        illustrated = {}
        for number, entry in entries.items():
            samples = sorted(found[number])
            # The pipeline gave a kind only to the mentions that it took for unknown words.
            is_known = self.costs[number] > 0
            is_mostly_cut = self.is_new_and_mostly_cut(number) and not self.is_compound(number)
            is_name = is_known and is_any_name(self.confirmer.lexicon.tagset, entry.tag)
            if is_mostly_cut or is_name:
                named = name_by_contexts(model, (sample[1:] for sample in samples))
                kind, tag = named or (entry.kind, entry.tag)
                entry = replace(entry, kind=kind, tag=entry.tag if is_name else tag)
            illustrated[number] = _illustrated(entry, samples)
        return illustrated

    def _kind_and_tag(self, candidate: CorpusCandidate) -> tuple[str, str]:
        tagset = self.confirmer.lexicon.tagset
        tag = candidate.tag or tagset.first_with("noun")
        # No stage gives a known word a kind, so its tag must.
        is_known = self.confirmer.lexicon.costs[self.confirmer.lexicon.entry(candidate.text)]
        if is_known and not candidate.kind:
            return known_word_kind(tagset.roles[tag]), tagset.names[tag]
        return KINDS[candidate.kind], tagset.names[tag]


def find_pieces(
    evidence: CorpusStatistics, likely: Mapping[str, float], min_count: int
) -> set[str]:
    """Return the strings that rarely occur outside a longer one that is about as likely a word."""
    pieces = set()
    for text, confidence in likely.items():
        inner = {text[a:b] for a in range(len(text)) for b in range(a + 2, len(text) + 1)} - {text}
        total = evidence.occurrences(text)
        for piece in inner & likely.keys():
            is_bound = evidence.occurrences(piece) - total < min_count
            if is_bound and likely[piece] <= confidence + _ABOUT_AS_LIKELY:
                pieces.add(piece)
    return pieces


def _illustrated(entry: Entry, samples: list[tuple[int, str, str]]) -> Entry:
    spellings = Counter(spelling for _, spelling, _ in samples).most_common(1)
    examples = tuple(dict.fromkeys(example for _, _, example in samples))[:_EXAMPLES]
    return replace(entry, text=spellings[0][0] if spellings else entry.text, examples=examples)
