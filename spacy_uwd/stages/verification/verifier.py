"""The verifier scores each candidate, and selects words that do not overlap."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import cython

from spacy_uwd.core.containers import hash_text
from spacy_uwd.core.linear import SLOTS, UNIT, spread_weights
from spacy_uwd.core.native import as_ints, as_reals
from spacy_uwd.core.storage import State, require_table
from spacy_uwd.lexicon.rules import KINDS
from spacy_uwd.stages.verification import constants
from spacy_uwd.stages.verification.features import VERIFIER_FEATURES
from spacy_uwd.stages.verification.unknown_word import UnknownWord

if not cython.compiled:
    from math import log

    from spacy_uwd.core.buffers import ints, reals
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.linear import Features, sigmoid
    from spacy_uwd.core.native import Flag, Int, Ints, Reals, Shorts
    from spacy_uwd.core.trees import Forest
    from spacy_uwd.stages.extraction.proposals import Proposals
    from spacy_uwd.stages.recurrence.constants import HOPELESS_ODDS, RERANKER_FEATURES
    from spacy_uwd.stages.recurrence.phrases import PhraseClassifier
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.tagging.tagger import Choices, Tagger
    from spacy_uwd.stages.verification.candidates import Candidates
    from spacy_uwd.stages.verification.checks import Mentions, failed_check, failed_own_check
    from spacy_uwd.stages.verification.classifier import KindClassifier
    from spacy_uwd.stages.verification.constants import (
        GROUP_COUNT,
        MIN_ODDS_TO_POOL,
        Action,
        Pooled,
        Reason,
    )
    from spacy_uwd.stages.verification.evidence import word_of
    from spacy_uwd.stages.verification.features import describe
    from spacy_uwd.stages.verification.kinds import kind_by_rules
    from spacy_uwd.stages.verification.reranking import RerankerInput

# The name, kind and action of each source.
Sources = tuple[tuple[str, str, str], ...]


def source_tables(sources: Sources) -> tuple[Ints, ...]:
    """Return each source's Action, feature key and WordKind."""
    actions = {name.lower(): action for name, action in constants.Action.__members__.items()}
    return (
        as_ints([actions.get(action, 0) for _, _, action in sources]),
        as_ints([hash_text(name) for name, _, _ in sources]),
        as_ints([KINDS.index(kind) for _, kind, _ in sources]),
    )


@cython.final
@cython.cclass
class _SourceTables:
    actions: Ints
    keys: Ints
    kinds: Ints
    lines: list[str]

    def __init__(self, sources: Sources) -> None:
        self.actions, self.keys, self.kinds = source_tables(sources)
        self.lines = [f"proposed by {name}" for name, _, _ in sources]


_tables_of = lru_cache(maxsize=16)(_SourceTables)


@cython.final
@cython.cclass
class Verifier:
    weights: Shorts
    feature_mask: Ints
    calibration: Reals
    tagger: Tagger
    threshold: float
    by_checks: Flag
    by_rules_alone: Flag
    reranker: Forest | None
    _phrases: PhraseClassifier
    _classifier: KindClassifier | None
    latest: tuple[Sources, _SourceTables]

    def __init__(self, state: State, tagger: Tagger, threshold: float, method: str) -> None:
        require_table(state["calibration"], 3, -100 * UNIT, 100 * UNIT)
        self.feature_mask = VERIFIER_FEATURES.trained_mask(state)
        self.weights = spread_weights(state, SLOTS)
        self.calibration = as_reals([value / UNIT for value in state["calibration"]])
        self.tagger = tagger
        self.threshold = threshold
        self.by_checks = method != "model"
        self.by_rules_alone = method == "rules"
        has_reranker = "document_judge" in state and not self.by_checks
        self.reranker = Forest(state["document_judge"], RERANKER_FEATURES) if has_reranker else None
        assert tagger.lexicon is not None
        self._phrases = PhraseClassifier(tagger.lexicon, state.get("phrases"))
        self._classifier = KindClassifier(state["kinds"]) if "kinds" in state else None
        self.latest = ((), _tables_of(()))

    @property
    def classifier(self) -> KindClassifier | None:
        return self._classifier

    @property
    def phrases(self) -> PhraseClassifier:
        return self._phrases

    def verify(
        self,
        tokens: Tokens,
        proposals: Proposals,
        sources: Sources,
        blocked: IntMap,
        describes: Flag = True,
        network_weights: Any = None,
    ) -> tuple[Candidates, list[UnknownWord]]:
        """Return the scored candidates, and the accepted words with their kinds and evidence.

        Without `describes`, only the candidates say which are accepted, and there are no words.
        In the accurate mode, `network_weights` joins each confidence with the word's probability.
        """
        tables = self._tables(sources)
        candidates = Candidates(tokens, proposals)
        candidates.screened(tables.actions, blocked)
        live: IntList = candidates.live
        if not (live.size or candidates.repeats):
            return candidates, []
        mentions = Mentions(candidates)
        features: Features = describe(
            candidates, mentions, self.tagger, tables.keys, self.feature_mask, self.weights
        )
        parts: Reals = features.contributions(self.weights)
        pooled: Reals = pool(candidates, parts)
        gains: Reals = reals(candidates.size)
        item_of: Ints = ints(candidates.size)
        for item in range(live.size):
            candidate = live.items[item]
            item_of[candidate] = item + 1
            candidates.confidences[candidate] = self._confidence(pooled, item)
            if network_weights is not None:
                _join_probability(candidates, candidate, network_weights)
            _trust_finetuning(candidates, candidate)
            if describes:
                candidates.kinds[candidate] = kind_by_rules(candidates, candidate, tables.kinds)
            gains[candidate] = self._decide(candidates, candidate, mentions)
        chosen: IntList = _select(candidates, gains)
        recurring: Ints = ints(candidates.size)
        if candidates.repeats and self.reranker is not None:
            self._rerank(self.reranker, candidates, gains, recurring, tables.kinds, network_weights)
            for item in range(chosen.size):
                if not candidates.reasons[chosen.items[item]]:
                    candidates.reasons[chosen.items[item]] = Reason.OVERLAPPED
            chosen = _select(candidates, gains)
        if not describes:
            return candidates, []
        if self._classifier is not None:
            self._classifier.classify(candidates, tables.kinds)
        words = []
        for item in range(chosen.size - 1, -1, -1):
            candidate = chosen.items[item]
            row, count = item_of[candidate] - 1, recurring[candidate]
            words.append(word_of(candidates, candidate, tables.lines, parts, row, count))
        return candidates, words

    @cython.cfunc
    def _rerank(
        self,
        reranker: Forest,
        candidates: Candidates,
        gains: Reals,
        recurring: Ints,
        kinds: Ints,
        network_weights: Any,
    ) -> Int:
        """Rerank each candidate that recurs, and write its count to `recurring`."""
        reranker_input = RerankerInput(candidates, self._phrases)
        choices = Choices(self.tagger.count)
        for member in range(reranker_input.members.size):
            candidate = reranker_input.members.items[member]
            odds: float = reranker.score(
                reranker_input.rows, reranker_input.show(member), HOPELESS_ODDS
            )
            thousandths: Int = int(1000 * sigmoid(odds))
            candidates.confidences[candidate] = thousandths / 1000.0
            if network_weights is not None:
                _join_probability(candidates, candidate, network_weights)
            _trust_finetuning(candidates, candidate)
            confidence: float = candidates.confidences[candidate]
            recurring[candidate] = reranker_input.mentions(member)
            if confidence >= self.threshold and candidates.reasons[candidate] == Reason.RULED_OUT:
                first, stop = candidates.firsts[candidate], candidates.stops[candidate]
                slot = candidates.slots[candidate]
                tag = self.tagger.guess(candidates.tokens, first, stop, slot, choices)
                candidates.tags[candidate] = tag
                candidates.kinds[candidate] = kind_by_rules(candidates, candidate, kinds)
            gains[candidate] = self._decide(candidates, candidate, None)
        return 0

    @cython.cfunc
    def _tables(self, sources: Sources) -> _SourceTables:
        """Return the sources' tables. The last tuple is compared first, as hashing it is slow."""
        known, tables = self.latest
        if sources is not known:
            tables = _tables_of(sources)
            self.latest = (sources, tables)
        return tables

    @cython.cfunc
    def _confidence(self, pooled: Reals, item: Int) -> float:
        """Return the calibrated probability, rounded to thousandths."""
        at = Pooled.WIDTH * item
        score: float = self.calibration[0] + self.calibration[1] * pooled[at + Pooled.MEAN_ODDS]
        score += self.calibration[2] * pooled[at + Pooled.LOG_COUNT]
        thousandths: Int = int(1000 * sigmoid(score) + 0.5)
        return thousandths / 1000.0

    @cython.cfunc
    def _decide(self, candidates: Candidates, candidate: Int, mentions: Mentions | None) -> float:
        """Set the candidate's reason, and return the gain from selecting it."""
        actions = candidates.actions[candidate]
        length = candidates.end(candidate) - candidates.start(candidate)
        candidates.reasons[candidate] = Reason.OVERLAPPED
        if actions & Action.FORCE:
            candidates.confidences[candidate] = 1.0
            return 1e6 * length
        confidence: float = candidates.confidences[candidate]
        failed: Int = 0
        if self.by_rules_alone and mentions is not None:
            failed = failed_own_check(candidates, candidate, mentions)
        elif self.by_checks and mentions is not None:
            failed = failed_check(candidates, candidate, mentions)
        if failed or confidence < self.threshold:
            candidates.reasons[candidate] = failed or Reason.UNLIKELY
            return 0.0
        if self.by_checks and mentions is not None:
            tie_break: float = 0.0 if self.by_rules_alone else confidence / 1000
            return mentions.counts[candidates.strings[candidate]] * length + tie_break
        # Squared, so that one sure word beats two doubtful ones, whatever the threshold.
        return confidence * confidence + 1e-6


@cython.cfunc
def _join_probability(candidates: Candidates, candidate: Int, weights: Any) -> Int:
    """The verifier was trained on the CRF alone, so it trusts the network too little."""
    constant, own_weight, network_weight = weights
    odds: float = constant + own_weight * _bounded_odds(candidates.confidences[candidate])
    odds += network_weight * _bounded_odds(candidates.probabilities[candidate])
    thousandths: Int = int(1000 * sigmoid(odds) + 0.5)
    candidates.confidences[candidate] = thousandths / 1000.0
    return 0


@cython.cfunc
def _trust_finetuning(candidates: Candidates, candidate: Int) -> Int:
    """The verifier and the reranker never saw the user's corrections, so they cannot veto them."""
    if candidates.is_confirmed(candidate):
        thousandths: Int = int(1000 * candidates.probabilities[candidate])
        candidates.confidences[candidate] = max(
            candidates.confidences[candidate], thousandths / 1000.0
        )
    return 0


@cython.cfunc
def _bounded_odds(probability: float) -> float:
    """A confidence has three decimals, so this stays half a thousandth from 0 and 1."""
    bounded: float = min(max(probability, 0.0005), 0.9995)
    return log(bounded / (1 - bounded))


@cython.ccall
def pool(candidates: Candidates, parts: Reals) -> Reals:
    """Return each live candidate's mean log-odds over its string's mentions, and log count."""
    live: IntList = candidates.live
    pooled: Reals = reals(Pooled.WIDTH * live.size)
    sums: Reals = reals(candidates.string_set.ids.size)
    counts: Ints = ints(len(sums))
    for item in range(live.size):
        odds: float = 0.0
        for group in range(GROUP_COUNT):
            odds += parts[GROUP_COUNT * item + group]
        pooled[Pooled.WIDTH * item + Pooled.MEAN_ODDS] = odds
        if odds > MIN_ODDS_TO_POOL:
            string = candidates.strings[live.items[item]]
            sums[string] += odds
            counts[string] += 1
    for item in range(live.size):
        at = Pooled.WIDTH * item
        if pooled[at + Pooled.MEAN_ODDS] > MIN_ODDS_TO_POOL:
            string = candidates.strings[live.items[item]]
            pooled[at + Pooled.MEAN_ODDS] = sums[string] / counts[string]
            pooled[at + Pooled.LOG_COUNT] = log(min(counts[string], 4))
    return pooled


@cython.cfunc
def _select(candidates: Candidates, gains: Reals) -> IntList:
    """Return the non-overlapping candidates with the largest total gain, last word first."""
    size = candidates.tokens.size
    # The candidates that stop at a token form a linked list. A link is a number plus one.
    heads: Ints = ints(size + 1)
    links: Ints = ints(candidates.size)
    for candidate in range(candidates.size):
        if gains[candidate] > 0:
            links[candidate] = heads[candidates.stops[candidate]]
            heads[candidates.stops[candidate]] = candidate + 1
    totals: Reals = reals(size + 1)
    for stop in range(1, size + 1):
        totals[stop] = totals[stop - 1]
        link = heads[stop]
        heads[stop] = 0
        while link:
            total: float = totals[candidates.firsts[link - 1]] + gains[link - 1]
            if total > totals[stop]:
                totals[stop] = total
                heads[stop] = link
            link = links[link - 1]
    chosen = IntList(candidates.live.size)
    at = size
    while at > 0:
        link = heads[at]
        if link:
            chosen.append(link - 1)
            candidates.reasons[link - 1] = Reason.ACCEPTED
        at = candidates.firsts[link - 1] if link else at - 1
    return chosen
