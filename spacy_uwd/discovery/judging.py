"""From the counts of a corpus to judged entries."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from spacy_uwd.discovery import agents
from spacy_uwd.discovery.census import NEIGHBOUR_CLASSES, Census, parts_of
from spacy_uwd.discovery.confirmation import COMPOUND_CODES, Confirmer, Finding
from spacy_uwd.discovery.nominees import Nominee
from spacy_uwd.discovery.passes import Passes, Shard
from spacy_uwd.discovery.records import Entry
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.lexicon.tagsets import ROLES
from spacy_uwd.text.sentences import context

_EXAMPLES = 3
_SPELLING_VOTES = 9
# Single characters that cohere so well, in contexts so varied, are a word by their counts.
_COINAGE = 0.75
# Counts alone never reach a strict list.
_MOST_BY_COUNTS = 0.85
_KINDS_BY_ROLE = ("organization", "person", "place")


@dataclass
class Judge:
    passes: Passes
    shards: list[Shard]
    reference: list[Shard] | None
    nominees: list[Nominee]
    confirmer: Confirmer
    compounds: bool

    def __post_init__(self) -> None:
        texts = [nominee.text for nominee in self.nominees]
        strings = dict.fromkeys([*texts, *(part for text in texts for part in parts_of(text))])
        self.ids = {string: number for number, string in enumerate(strings)}
        self.census = self.passes.count(self.shards, list(strings), len(texts))
        self.size = max(int(self.census.characters.sum()), 2)
        self.sentences: Census = self.census
        if self.reference is not None:
            self.sentences = self.passes.count(self.reference, texts, len(texts))

    def occurrences(self, text: str) -> int:
        """Wherever the characters stand, inside other words too."""
        return int(
            self.census.occurrences[self.ids[text]]
            if text[1:]
            else self.census.characters[ord(text)]
        )

    def cohesion(self, text: str) -> float:
        """Normalised pointwise mutual information at the weakest joint, from -1 to 1."""
        together = self.occurrences(text)
        if not together:
            return -1.0
        joints = range(1, len(text))
        apart = max(self.occurrences(text[:at]) * self.occurrences(text[at:]) for at in joints)
        surprise = max(math.log(self.size / together), 1.0)
        return min(max(math.log(together * self.size / max(apart, 1)) / surprise, -1.0), 1.0)

    def variety(self, number: int) -> float:
        """Branching entropy on the duller side, as a share of the most that the count allows."""
        count = int(self.census.counts[number])
        if count < 2:
            return 0.0
        shares = self.census.neighbours.reshape(-1, 2, NEIGHBOUR_CLASSES)[number] / count
        entropy = (-shares * np.log(shares + 1e-12)).sum(axis=1).min()
        return float(min(max(entropy, 0.0) / math.log(min(count, NEIGHBOUR_CLASSES / 2)), 1.0))

    def finding(self, number: int) -> Finding:
        ambiguous = [flag for _, _, flag in self.sentences.sampled(number)]
        count = int(self.sentences.counts[number])
        return self.confirmer.confirm(self.nominees[number].text, count, ambiguous)

    def entry(self, number: int) -> Entry:
        """With the built-in verdicts, in folded spelling, and without examples."""
        nominee, count = self.nominees[number], int(self.census.counts[number])
        finding = self.finding(number)
        cohesion, variety = self.cohesion(nominee.text), self.variety(number)
        verdicts = (
            agents.pipeline_verdict(nominee.support, nominee.mentions, count),
            agents.confirmation_verdict(finding),
            agents.cohesion_verdict(cohesion, variety),
        )
        confidence, (kind, tag) = agents.combine(verdicts), self._kind_and_tag(nominee)
        # The pipeline cuts compounds by its standard, and coinages out of ignorance.
        is_compound = self.compounds and finding.code in COMPOUND_CODES
        is_bare = finding.code in ("K4", "K5") and len(finding.words) == len(nominee.text)
        if is_compound or (is_bare and min(cohesion, variety) >= _COINAGE):
            confidence = max(confidence, min(verdicts[2].confidence, _MOST_BY_COUNTS))
            kind = "compound" if is_compound and kind == "other" else kind
        documents = int(self.census.documents[number])
        return Entry(nominee.text, count, documents, confidence, kind, tag, (), verdicts)

    def illustrate(self, entries: dict[int, Entry]) -> dict[int, Entry]:
        """Give each entry its commonest spelling and some contexts, reading each shard once."""
        wanted = defaultdict(list)
        for number in entries:
            for rank, (shard, at, _) in enumerate(self.census.sampled(number)[:_SPELLING_VOTES]):
                wanted[shard].append((number, rank, at))
        found = defaultdict(list)
        for shard, places in wanted.items():
            text = self.passes.folder.read("text", self.shards[shard].text)["text"]
            for number, rank, at in places:
                end = at + len(entries[number].text)
                found[number].append((rank, text[at:end], context(text, at, end)))
        return {
            number: _illustrated(entry, sorted(found[number])) for number, entry in entries.items()
        }

    def _kind_and_tag(self, nominee: Nominee) -> tuple[str, str]:
        tagset = self.confirmer.lexicon.tagset
        tag = nominee.tag or tagset.first_with("noun")
        named = (kind for kind in _KINDS_BY_ROLE if tagset.roles[tag] & ROLES[kind])
        return KINDS[nominee.kind] if nominee.kind else next(named, "other"), tagset.names[tag]


def without_pieces(judge: Judge, numbers: Iterable[int], min_count: int) -> list[int]:
    """Drop each string that hardly occurs outside a longer one of the list."""
    texts = {judge.nominees[number].text: number for number in numbers}
    pieces = set()
    for text in texts:
        inner = {text[a:b] for a in range(len(text)) for b in range(a + 2, len(text) + 1)} - {text}
        total = judge.occurrences(text)
        pieces |= {p for p in inner & texts.keys() if judge.occurrences(p) - total < min_count}
    return [number for text, number in texts.items() if text not in pieces]


def _illustrated(entry: Entry, samples: list[tuple[int, str, str]]) -> Entry:
    spellings = Counter(spelling for _, spelling, _ in samples).most_common(1)
    examples = tuple(dict.fromkeys(example for _, _, example in samples))[:_EXAMPLES]
    return replace(entry, text=spellings[0][0] if spellings else entry.text, examples=examples)
