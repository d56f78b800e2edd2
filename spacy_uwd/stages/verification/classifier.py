"""The classifier that scores a word's kind from its characters and its mentions' contexts."""

from __future__ import annotations

import cython

from spacy_uwd.core.linear import spread_weights
from spacy_uwd.core.storage import State
from spacy_uwd.stages.verification.kind_features import KIND_FEATURES

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Int, Ints, Shorts
    from spacy_uwd.stages.recurrence.constants import MIN_CONFIDENCE
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.verification.candidates import Candidates
    from spacy_uwd.stages.verification.constants import (
        KIND_FEATURE_BITS,
        MAX_KIND_FEATURES,
        Action,
        Reason,
    )
    from spacy_uwd.stages.verification.kind_features import add_mention
    from spacy_uwd.stages.verification.kinds import kind_by_scores, proposed_kinds
    from spacy_uwd.text.constants import NAME_KINDS


class KindClassifier:
    """Multinomial logistic regression. A feature has a weight for each kind of name."""

    def __init__(self, state: State) -> None:
        self.feature_mask: Ints = KIND_FEATURES.trained_mask(state)
        self.weights: Shorts = spread_weights(state, NAME_KINDS << KIND_FEATURE_BITS)

    def add_scores(
        self, tokens: Tokens, first: Int, stop: Int, tag: Int, sums: Ints, row: Int
    ) -> Int:
        """Add a mention's log-odds to a row of `sums`."""
        features = IntList(MAX_KIND_FEATURES)
        add_mention(tokens, first, stop, tag, self.feature_mask, features)
        for item in range(features.size):
            for kind in range(NAME_KINDS):
                sums[NAME_KINDS * row + kind] += self.weights[
                    NAME_KINDS * features.items[item] + kind
                ]
        return 0

    def classify(self, candidates: Candidates, source_kinds: Ints) -> Int:
        """Set the kinds of the candidates that may be words. A forcing rule keeps its own kind."""
        tokens: Tokens = candidates.tokens
        chosen = IntList(candidates.size)
        for candidate in range(candidates.size):
            is_likely = candidates.confidences[candidate] >= MIN_CONFIDENCE
            is_word = is_likely or candidates.reasons[candidate] == Reason.ACCEPTED
            # A candidate without a tag is a repeat that the reranker did not accept.
            if is_word and candidates.tags[candidate]:
                chosen.append(candidate)
        if not chosen.size:
            return 0
        strings = IntMap(chosen.size)
        rows: Ints = ints(chosen.size)
        sums: Ints = ints(NAME_KINDS * chosen.size)
        for item in range(chosen.size):
            candidate = chosen.items[item]
            key = tokens.hash(candidates.start(candidate), candidates.end(candidate))
            rows[item] = row = strings.put(key, strings.get(key, item))
            first, stop = candidates.firsts[candidate], candidates.stops[candidate]
            self.add_scores(tokens, first, stop, candidates.tags[candidate], sums, row)
        for item in range(chosen.size):
            candidate = chosen.items[item]
            if not candidates.actions[candidate] & Action.FORCE:
                roles = tokens.lexicon.roles[candidates.tags[candidate]]
                proposed = proposed_kinds(candidates, candidate, source_kinds)
                start, end = candidates.start(candidate), candidates.end(candidate)
                folded = tokens.text.folded[start:end]
                candidates.kinds[candidate] = kind_by_scores(
                    sums, rows[item], folded, roles, proposed
                )
        return 0
