"""The filters that may overrule the reranker's score. `FILTERS` has them in their order.

A filter that changes an entry adds a verdict with its name to the entry's evidence.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar

from spacy_uwd.discovery import defaults
from spacy_uwd.discovery.scoring.agents import consult_own_agents
from spacy_uwd.discovery.scoring.misspellings import find_misspellings
from spacy_uwd.discovery.scoring.scorer import Scorer
from spacy_uwd.discovery.scoring.verdicts import pieces_of
from spacy_uwd.engine.entries import Entry, Verdict
from spacy_uwd.lexicon.constants import COST_UNIT, Role

# By the numbers of their candidates.
Entries = Mapping[int, Entry]


@dataclass(frozen=True)
class FilterInput:
    scorer: Scorer
    min_count: int
    # Whether a folded string may be listed. Others are scored only as evidence for those.
    is_wanted: Callable[[str], bool] = bool
    # Whether the pipeline or the user's list of known words has a folded string.
    is_known: Callable[[str], bool] = bool
    # An entry with this confidence counts as a word when another entry is judged.
    min_likely: float = defaults.THRESHOLD


class Filter:
    name: ClassVar[str]
    # Whether the entries that it changes are left out of a list, whatever the threshold.
    removes: ClassVar[bool] = False

    def __init__(self, given: FilterInput, entries: Entries) -> None:
        """`entries` has all entries as the earlier filters left them."""
        self.given, self.scorer = given, given.scorer
        self.texts = given.scorer.evidence.texts

    def judge(self, number: int, entry: Entry) -> Entry | None:
        """Return the changed entry, or None to leave it as it is."""
        raise NotImplementedError

    def ruling(self, entry: Entry, confidence: float, reason: str) -> Entry:
        verdict = Verdict(self.name, round(confidence, 4), reason)
        return replace(entry, confidence=verdict.confidence, evidence=(*entry.evidence, verdict))


class Compound(Filter):
    """The reranker follows the word standards, which cut compounds."""

    name = "term"
    # This keeps a compound out of a strict list.
    MAX_CONFIDENCE = 0.85

    def judge(self, number: int, entry: Entry) -> Entry | None:
        if not self.scorer.is_compound(number):
            return None
        verdict = self.scorer.term_verdict(number)
        confidence = min(verdict.confidence, self.MAX_CONFIDENCE)
        if confidence <= entry.confidence:
            return None
        kind = "compound" if entry.kind == "other" else entry.kind
        return self.ruling(replace(entry, kind=kind), confidence, verdict.reason)


class OwnAgents(Filter):
    """The user's agents. Each gives its verdict under its own name."""

    name = "own agents"

    def judge(self, number: int, entry: Entry) -> Entry | None:
        return consult_own_agents(entry) if self.given.is_wanted(self.texts[number]) else None


class Fragment(Filter):
    """A string that rarely occurs outside a longer one, which is about as likely a word."""

    name, removes = "fragment", True
    ABOUT_AS_LIKELY = 0.1

    def __init__(self, given: FilterInput, entries: Entries) -> None:
        super().__init__(given, entries)
        likely = {self.texts[n]: e for n, e in entries.items() if e.confidence >= given.min_likely}
        occurrences = self.scorer.evidence.occurrences
        self._longer: dict[str, Entry] = {}
        for text, entry in likely.items():
            inner = {text[a:b] for a in range(len(text)) for b in range(a + 2, len(text) + 1)}
            for piece in (inner - {text}) & likely.keys():
                is_bound = occurrences(piece) - occurrences(text) < given.min_count
                if is_bound and likely[piece].confidence <= entry.confidence + self.ABOUT_AS_LIKELY:
                    self._longer[piece] = entry

    def judge(self, number: int, entry: Entry) -> Entry | None:
        longer = self._longer.get(self.texts[number])
        return longer and self.ruling(entry, 0.0, f"it rarely occurs outside {longer.text}")


class Misspelling(Filter):
    """A rare misspelling is no word, however well it holds together. This reads the examples."""

    name, removes = "proofreader", True
    MAX_SHARE_KEPT = 0.4

    def __init__(self, given: FilterInput, entries: Entries) -> None:
        super().__init__(given, entries)
        lexicon = self.scorer.analyzer.lexicon
        every = {self.texts[number]: entry for number, entry in entries.items()}
        self._corrections = find_misspellings(
            {text: e for text, e in every.items() if given.is_wanted(text) and text not in lexicon},
            {text: e.count for text, e in every.items() if e.confidence >= given.min_likely},
            given.is_known,
            partial(self.scorer.passes.occurrences, self.scorer.shards),
        )

    def judge(self, number: int, entry: Entry) -> Entry | None:
        if self.texts[number] not in self._corrections:
            return None
        spelling, probability = self._corrections[self.texts[number]]
        ruled = self.ruling(entry, 1 - probability, f"a misspelling of {spelling}")
        confidence = round(entry.confidence * min(1 - probability, self.MAX_SHARE_KEPT), 4)
        return replace(ruled, correction=spelling, confidence=confidence)


class StopList(Filter):
    """It follows `Fragment`, so that the pieces of a string that it rules out stay unlisted."""

    name = "stop list"

    def judge(self, number: int, entry: Entry) -> Entry | None:
        pieces = pieces_of(self.scorer.lexicon, self.texts[number])
        word = self.scorer.confirmer.own_stop_word(pieces)
        return self.ruling(entry, 0.0, f"{word} is in your stop list") if word else None


class Phrase(Filter):
    """Such a string, like 一个, is frequent everywhere, and the word standard splits it."""

    name, removes = "phrase", True
    MAX_VERDICT = 0.25

    def judge(self, number: int, entry: Entry) -> Entry | None:
        verdicts = {verdict.agent: verdict.confidence for verdict in reversed(entry.evidence)}
        if max(verdicts["pipeline"], verdicts.get("grammar", 1.0)) >= self.MAX_VERDICT:
            return None
        return self.ruling(entry, 0.0, "the pipeline and its grammar both take it for a phrase")


class Ambiguous(Filter):
    """A known word like 才能 or 所述 is often two words, so its context must decide."""

    name, removes = "ambiguous", True
    # In nats. A cheaper word is common.
    MAX_COMMON_COST = 9

    def judge(self, number: int, entry: Entry) -> Entry | None:
        if not self.scorer.costs[number]:
            return None
        word, lexicon, confirmer = self.texts[number], self.scorer.lexicon, self.scorer.confirmer
        if word[0] in confirmer.stop_first or word[-1] in confirmer.stop_last:
            return self.ruling(entry, 0.0, "it starts or ends with a function word")
        # Learning a word that is never cut here would mend nothing, and may join two elsewhere.
        is_never_cut = self.scorer.corpus_counts.as_word[number] >= entry.count
        costs = (lexicon.costs[lexicon.entry(piece)] for piece in pieces_of(lexicon, word))
        if is_never_cut and all(0 < cost < self.MAX_COMMON_COST * COST_UNIT for cost in costs):
            return self.ruling(entry, 0.0, "it is never cut here, and its pieces are common words")
        return None


class Doubtful(Filter):
    """No one reviews a learned word, so it must be likely. But a main word is worth some risk."""

    name, removes = "doubtful", True

    def judge(self, number: int, entry: Entry) -> Entry | None:
        lexicon = self.scorer.lexicon
        is_noun = lexicon.roles[lexicon.tagset.ids[entry.tag]] & Role.NOUN
        is_main = is_noun and entry.count >= defaults.MAIN_WORD_COUNT
        if is_main or entry.confidence >= defaults.ADAPT_THRESHOLD:
            return None
        return self.ruling(entry, 0.0, "it is too doubtful to learn without a review")


FILTERS = (Compound, OwnAgents, Fragment, Misspelling, StopList)
# `adapt` goes on with these. A threshold takes the place of the last.
ADAPTATION_FILTERS = (*FILTERS, Phrase, Ambiguous, Doubtful)


def apply_filters(
    filters: Iterable[type[Filter]], given: FilterInput, entries: Entries
) -> tuple[dict[int, Entry], dict[int, Entry]]:
    """Return the entries that stay, and those that a filter removed."""
    kept, removed = dict(entries), {}
    for filter_class in filters:
        current = filter_class(given, kept)
        for number, entry in list(kept.items()):
            changed = current.judge(number, entry)
            if changed and current.removes:
                removed[number] = changed
                del kept[number]
            elif changed:
                kept[number] = changed
    return kept, removed
