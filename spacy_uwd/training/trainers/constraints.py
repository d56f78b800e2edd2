"""Selecting and constraining the extraction rules by their precision on the training folds."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np
from scipy import sparse

from spacy_uwd.core.containers import IntMap
from spacy_uwd.core.native import Array, array
from spacy_uwd.core.storage import State
from spacy_uwd.stages.extraction.constraints import RuleMatch, describe_matches
from spacy_uwd.stages.extraction.extractor import Extractor
from spacy_uwd.stages.extraction.morphemes import MorphemeStatistics, count_morphemes
from spacy_uwd.stages.verification.candidates import Candidates
from spacy_uwd.stages.verification.verifier import source_tables
from spacy_uwd.text.tables import DATA
from spacy_uwd.training.folds import Group, group_of, progress, train_groups
from spacy_uwd.training.views import View

PAIR_RULES_FILE = DATA / "rules" / "pairs.txt"
# A prior on each condition's precision, so that a few errors do not rule it out.
_PRIOR_MATCHES = 5
_PRIOR_PRECISION = 0.7
_ROUNDS = 12
_FIRST_THRESHOLD = 0.05


def constrain_rules(
    views: list[View], extractors: Mapping[Group, Extractor], min_precision: float
) -> dict[Group, State]:
    """Return the constraints learned without each group of folds. The key () uses all folds."""
    texts = [(view.fold, view.sample.folded_words()) for view in views]
    whole, partial = train_groups(
        "morphemes",
        lambda group: count_morphemes(words for fold, words in texts if fold not in group),
    )
    matches = _RuleMatches(
        views, extractors, {group: MorphemeStatistics(each) for group, each in partial.items()}
    )
    return {
        group: {"habits": morphemes, "exceptions": matches.exceptions(min_precision, group)}
        for group, morphemes in {(): whole, **partial}.items()
    }


class _RuleMatches:
    """The matches of the unconstrained rules in held-out text."""

    def __init__(
        self,
        views: list[View],
        extractors: Mapping[Group, Extractor],
        morphemes: Mapping[Group, MorphemeStatistics],
    ) -> None:
        numbers: dict[tuple[str, str], int] = {}
        rows, columns, records = list[int](), list[int](), list[tuple[int, float, bool]]()
        for view in progress(views, "constraints"):
            group = group_of(view.fold)
            labelled = _labelled_matches(view, extractors[group], morphemes[group])
            # Extraction is scored over each document's distinct words.
            mentions = Counter((match.rule, match.text) for match, _ in labelled)
            for match, is_word in labelled:
                rows += [len(records)] * len(match.conditions)
                pairs = ((match.rule, condition) for condition in match.conditions)
                columns += [numbers.setdefault(pair, len(numbers)) for pair in pairs]
                records.append((view.fold, 1 / mentions[match.rule, match.text], is_word))
        self._conditions = list(numbers)
        shape = len(records), len(numbers)
        self._meets = sparse.csr_matrix((np.ones(len(rows)), (rows, columns)), shape)
        self._folds, self._weights, self._are_words = np.reshape(records, (-1, 3)).T

    def exceptions(self, min_precision: float, without: Group) -> State:
        """Return, for each rule, the conditions under which its precision is too low.

        The threshold rises in rounds, and each round counts only the matches that remain. So the
        worst conditions are removed first, and a whole rule is scored on what is left of it.
        """
        weights = self._weights * ~np.isin(self._folds, without)
        is_exception = np.zeros(len(self._conditions), bool)
        for threshold in np.linspace(min(_FIRST_THRESHOLD, min_precision), min_precision, _ROUNDS):
            is_exception |= self._are_below(threshold, weights * (self._meets @ is_exception == 0))
        by_rule = defaultdict(list)
        for rule, condition in sorted(self._conditions[at] for at in np.flatnonzero(is_exception)):
            by_rule[rule].append(condition)
        return dict(by_rule)

    def _are_below(self, threshold: float, weights: Array) -> Array:
        matches, right = weights @ self._meets, (weights * self._are_words) @ self._meets
        precision = (right + _PRIOR_MATCHES * _PRIOR_PRECISION) / (matches + _PRIOR_MATCHES)
        # The observed precision must be low too, so that the prior alone rules nothing out.
        return np.asarray((precision < threshold) & (right < threshold * matches))


def _labelled_matches(
    view: View, extractor: Extractor, morphemes: MorphemeStatistics
) -> list[tuple[RuleMatch, bool]]:
    """Return the matches that reach the verifier, each with whether it is a gold word."""
    found = extractor.propose(view.tokens, False)
    actions, *_ = source_tables(extractor.sources)
    candidates = Candidates(view.tokens, found).screened(actions, IntMap())
    is_live = np.isin(array(candidates.of_row), array(candidates.live.view()))
    is_word = view.are_words(found)
    matches = describe_matches(view.tokens, found, extractor.sources, morphemes)
    return [(match, is_word[match.row]) for match in matches if is_live[match.row]]
