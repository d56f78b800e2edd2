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
# Each condition starts with imagined matches, so that a few errors prove little.
_PRIOR_MATCHES = 5
_PRIOR_PRECISION = 0.7
_ROUNDS = 12
_FIRST_BAR = 0.05


def constrain_rules(
    views: list[View], extractors: Mapping[Group, Extractor], least_precision: float
) -> dict[Group, State]:
    """The constraints learned without each group of folds, and under () those of all folds."""
    texts = [(view.fold, view.sample.folded_words()) for view in views]
    whole, partial = train_groups(
        "habits", lambda group: count_morphemes(words for fold, words in texts if fold not in group)
    )
    matches = _Matches(
        views, extractors, {group: MorphemeStatistics(each) for group, each in partial.items()}
    )
    return {
        group: {"habits": morphemes, "exceptions": matches.exceptions(least_precision, group)}
        for group, morphemes in {(): whole, **partial}.items()
    }


class _Matches:
    """What the loose rules propose in text that their extractor has not seen."""

    def __init__(
        self,
        views: list[View],
        extractors: Mapping[Group, Extractor],
        morphemes: Mapping[Group, MorphemeStatistics],
    ) -> None:
        numbers: dict[tuple[str, str], int] = {}
        rows, columns, facts = list[int](), list[int](), list[tuple[int, float, bool]]()
        for view in progress(views, "constraints"):
            group = group_of(view.fold)
            judged = _judged(view, extractors[group], morphemes[group])
            # Extraction is scored over each document's distinct words.
            mentions = Counter((match.rule, match.text) for match, _ in judged)
            for match, is_word in judged:
                rows += [len(facts)] * len(match.conditions)
                pairs = ((match.rule, condition) for condition in match.conditions)
                columns += [numbers.setdefault(pair, len(numbers)) for pair in pairs]
                facts.append((view.fold, 1 / mentions[match.rule, match.text], is_word))
        self._conditions = list(numbers)
        shape = len(facts), len(numbers)
        self._meets = sparse.csr_matrix((np.ones(len(rows)), (rows, columns)), shape)
        self._folds, self._weights, self._are_words = np.reshape(facts, (-1, 3)).T

    def exceptions(self, least_precision: float, without: Group) -> State:
        """For each rule, the conditions under which it is less precise than that.

        The bar rises by rounds, and each counts only the matches that are left. So the worst
        conditions go first, and a rule as a whole is judged by what they leave of it.
        """
        weights = self._weights * ~np.isin(self._folds, without)
        is_exception = np.zeros(len(self._conditions), bool)
        for bar in np.linspace(min(_FIRST_BAR, least_precision), least_precision, _ROUNDS):
            is_exception |= self._are_below(bar, weights * (self._meets @ is_exception == 0))
        by_rule = defaultdict(list)
        for rule, condition in sorted(self._conditions[at] for at in np.flatnonzero(is_exception)):
            by_rule[rule].append(condition)
        return dict(by_rule)

    def _are_below(self, bar: float, weights: Array) -> Array:
        matches, right = weights @ self._meets, (weights * self._are_words) @ self._meets
        precision = (right + _PRIOR_MATCHES * _PRIOR_PRECISION) / (matches + _PRIOR_MATCHES)
        # Above the imagined precision, those matches alone must condemn nothing.
        return np.asarray((precision < bar) & (right < bar * matches))


def _judged(
    view: View, extractor: Extractor, morphemes: MorphemeStatistics
) -> list[tuple[RuleMatch, bool]]:
    """The matches that the verifier would weigh, and whether each is a word."""
    found = extractor.propose(view.tokens, False)
    actions, *_ = source_tables(extractor.sources)
    candidates = Candidates(view.tokens, found).screened(actions, IntMap())
    is_live = np.isin(array(candidates.of_row), array(candidates.live.view()))
    is_word = view.are_words(found)
    matches = describe_matches(view.tokens, found, extractor.sources, morphemes)
    return [(match, is_word[match.row]) for match in matches if is_live[match.row]]
