"""Sequential forward selection of the regular formation rules (Lin, Chiang and Su, 4.1)."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from spacy_uwd.core.native import Array, array
from spacy_uwd.core.storage import State
from spacy_uwd.lexicon.rules import Rule
from spacy_uwd.stages.extraction.extractor import Extractor
from spacy_uwd.stages.segmentation.constants import TokenType
from spacy_uwd.stages.segmentation.segmenter import atom_pattern
from spacy_uwd.training.views import View

SELECTABLE = ("regular", "date", "forbid")
_MAX_DATE_TOKENS = 4


@dataclass
class Merges:
    """The state of merging tokens over a whole corpus. An earlier merge blocks later overlaps."""

    right: Array
    true_stops: Array
    true_count: int
    found_count: int
    taken: Array

    def copy(self) -> Merges:
        return Merges(
            self.right.copy(), self.true_stops, self.true_count, self.found_count, self.taken.copy()
        )

    def apply(self, spans: list[tuple[int, int]], forbidden: set[int]) -> None:
        for first, stop in spans:
            if not self.taken[first:stop].any() and forbidden.isdisjoint(range(first + 1, stop)):
                self.taken[first:stop] = True
                self.right[first:stop] = False
                self.right[first] = self.true_stops[first] == stop
                self.found_count -= stop - first - 1

    def cost(self) -> float:
        """Return the cost by the paper's equation 2, with equal weights."""
        right = int(self.right.sum())
        return 1 - (right / self.true_count + right / self.found_count) / 2


def select_rules(views: list[View], rules: list[Rule], extraction: State) -> State:
    """Order the rules by greedy forward selection, and drop those that raise the cost.

    `views` must be tagged, and segmented by the dictionary alone, without date rules.
    """
    rules = [rule for rule in rules if rule.action in SELECTABLE]
    spans, base = _gather(views, rules, extraction)
    forbidding = {rule.name for rule in rules if rule.action == "forbid"}
    forbidden = {t for name in forbidding for a, b in spans[name] for t in range(a + 1, b)}
    waiting = [name for name in dict.fromkeys(r.name for r in rules) if name not in forbidding]
    order, costs = [], [base.cost()]
    while waiting:
        trials = {name: base.copy() for name in waiting}
        for name, trial in trials.items():
            trial.apply(spans[name], forbidden)
        best = min(waiting, key=lambda name: trials[name].cost())
        base = trials[best]
        waiting.remove(best)
        order.append(best)
        costs.append(base.cost())
    # A rule that never fires in training stays: it may be of use on other text.
    dropped = [name for at, name in enumerate(order) if costs[at + 1] > costs[at]]
    return {"order": order, "costs": costs, "dropped": dropped}


def _gather(
    views: list[View], rules: list[Rule], extraction: State
) -> tuple[dict[str, list[tuple[int, int]]], Merges]:
    extractor = Extractor(extraction, rules, views[0].tokens.lexicon.tagset, ["formation"])
    dates = [
        (rule.name, atom_pattern([rule], ("date",))) for rule in rules if rule.action == "date"
    ]
    spans, offset = defaultdict(list), 0
    rights, stops, true_count, found_count = [], [], 0, 0
    for view in views:
        tokens, found = view.tokens, extractor.propose(view.tokens)
        columns = (found.firsts.view(), found.stops.view(), found.sources.view())
        for first, stop, source in zip(*columns, strict=True):
            spans[extractor.sources[source][0]].append((offset + first, offset + stop))
        for name, pattern in dates:
            for match in pattern.finditer(tokens.text.folded):
                first, stop = tokens.token_at[match.start()] - 1, tokens.stop_at(match.end())
                if first >= 0 and 1 < stop - first <= _MAX_DATE_TOKENS:
                    spans[name].append((offset + first, offset + stop))
        written = array(tokens.types) != TokenType.BLANK
        rights.append(view.right() & written)
        stops.append(array(view.true_stops()) + offset)
        true_count += sum(tag != "_SP" for tag in view.sample.tags)
        found_count += int(written.sum())
        offset += tokens.size
    right = np.concatenate(rights)
    return spans, Merges(
        right, np.concatenate(stops), true_count, found_count, np.zeros(offset, bool)
    )
