"""Strict rules, as Chen and Ma (2002) have them: constrained by content, context and counts.

A match needs a flagged character, and must meet none of its rule's exceptions. Training lists the
conditions under which each rule was imprecise. Stored exceptions depend on their wording here.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from spacy_uwd.core.storage import State, require_strings
from spacy_uwd.lexicon.rules import STATES
from spacy_uwd.stages.extraction.morphemes import MorphemeStatistics
from spacy_uwd.stages.extraction.patterns import status_of
from spacy_uwd.stages.extraction.proposals import Proposals
from spacy_uwd.stages.segmentation.tokens import Tokens

# Only sources with these actions are constrained. The others are certain, or propose no word.
_CONSTRAINED_ACTIONS = ("propose", "regular", "statistic")
_FLAGGED, _SINGLE = STATES[0], STATES[:2]
# The state of a token that cannot be joined, and of what lies beyond the text.
_CLOSED = "-"
_MARGIN = 2
_MAX_MENTIONS = 3
# The name, kind and action of each source.
_Sources = tuple[tuple[str, str, str], ...]


class RuleMatch(NamedTuple):
    """A proposal that contains a flagged character, and the conditions that it meets."""

    row: int
    rule: str
    text: str
    conditions: list[str]


class Constraints:
    def __init__(self, state: State) -> None:
        for conditions in state["exceptions"].values():
            require_strings(conditions)
        self._exceptions = {rule: frozenset(each) for rule, each in state["exceptions"].items()}
        self._morphemes = MorphemeStatistics(state["habits"])

    def screen(self, tokens: Tokens, found: Proposals, sources: _Sources) -> Proposals:
        allowed = {
            match.row
            for match in describe_matches(tokens, found, sources, self._morphemes)
            if self._exceptions.get(match.rule, frozenset()).isdisjoint(match.conditions)
        }
        kept = Proposals()
        for row, (first, stop, source) in enumerate(_rows(found)):
            if row in allowed or sources[source][2] not in _CONSTRAINED_ACTIONS:
                kept.add(first, stop, source)
        return kept


def describe_matches(
    tokens: Tokens, found: Proposals, sources: _Sources, morphemes: MorphemeStatistics
) -> Iterator[RuleMatch]:
    context = _TokenContext(tokens, morphemes)
    for row, (first, stop, source) in enumerate(_rows(found)):
        rule, _, action = sources[source]
        first, stop = first + _MARGIN, stop + _MARGIN
        if action in _CONSTRAINED_ACTIONS and _FLAGGED in context.states[first:stop]:
            text = "".join(context.words[first:stop])
            yield RuleMatch(row, rule, text, context.conditions(first, stop))


def _rows(found: Proposals) -> Iterator[tuple[int, int, int]]:
    return zip(found.firsts.view(), found.stops.view(), found.sources.view(), strict=True)


class _TokenContext:
    """The tokens' words, tags and states, with a margin on either side."""

    def __init__(self, tokens: Tokens, morphemes: MorphemeStatistics) -> None:
        every, margin = range(tokens.size), [_CLOSED] * _MARGIN
        folded, names = tokens.text.folded, tokens.lexicon.tagset.names
        states = (STATES[status_of(tokens, t)] if tokens.joinable(t) else _CLOSED for t in every)
        self.words = (*margin, *(folded[tokens.starts[t] : tokens.ends[t]] for t in every), *margin)
        self.tags = (*margin, *(names[tokens.tags[t]] for t in every), *margin)
        self.states = "".join([*margin, *states, *margin])
        self._morphemes = morphemes
        self._runs_by_size: dict[int, Counter[tuple[str, ...]]] = {}

    def conditions(self, first: int, stop: int) -> list[str]:
        shape = f"[{self.states[first:stop]}]"
        return [
            "always",
            *self._content(first, stop, shape),
            *self._context(first, stop, shape),
            *self._recurrence(first, stop),
        ]

    def _content(self, first: int, stop: int, shape: str) -> list[str]:
        words, tags, morphemes = self.words[first:stop], self.tags[first:stop], self._morphemes
        opening = morphemes.binding(words[0]).opening if len(words[0]) == 1 else "word"
        closing = morphemes.binding(words[-1]).closing if len(words[-1]) == 1 else "word"
        bindings = [morphemes.binding(word).anywhere for word in words if len(word) == 1]
        apart = max((morphemes.times_apart(*pair) for pair in pairwise(words)), default=0)
        return [
            shape,
            f"first word {words[0]}",
            f"last word {words[-1]}",
            f"first tag {tags[0]}",
            f"last tag {tags[-1]}",
            f"tags {' '.join(tags)}",
            f"times apart {apart}",
            f"{shape} opening {opening}",
            f"{shape} closing {closing}",
            f"{shape} opening {opening} closing {closing}",
            f"{shape} least binding {min(bindings)}",
            f"{shape} mean binding {round(sum(bindings) / len(bindings))}",
        ]

    def _context(self, first: int, stop: int, shape: str) -> list[str]:
        words, states, morphemes = self.words, self.states, self._morphemes
        before, after = words[first - 1], words[stop]
        edges = (
            morphemes.times_apart(before, words[first]),
            morphemes.times_apart(words[stop - 1], after),
        )
        left = morphemes.binding(before).anywhere if states[first - 1] in _SINGLE else "none"
        right = morphemes.binding(after).closing if states[stop] in _SINGLE else "none"
        return [
            f"word before {before}",
            f"word after {after}",
            f"tag before {self.tags[first - 1]}",
            f"tag after {self.tags[stop]}",
            f"{states[first - 1]}{shape}",
            f"{states[first - 2 : first]}{shape}",
            f"{shape}{states[stop]}",
            f"{shape}{states[stop : stop + 2]}",
            f"{shape} edges seen {min(edges[0], 1)} {min(edges[1], 1)}",
            f"{shape} binding before {left}",
            f"{shape} closing after {right}",
        ]

    def _recurrence(self, first: int, stop: int) -> list[str]:
        mentions = self._count(first, stop)
        is_part = mentions > 1 and (
            (self.states[first - 1] != _CLOSED and self._count(first - 1, stop) == mentions)
            or (self.states[stop] != _CLOSED and self._count(first, stop + 1) == mentions)
        )
        return [f"mentions {min(mentions, _MAX_MENTIONS)}", *["fixed neighbour"] * is_part]

    def _count(self, first: int, stop: int) -> int:
        """Count this run of words in the document."""
        size, words = stop - first, self.words
        if size not in self._runs_by_size:
            self._runs_by_size[size] = Counter(words[at : at + size] for at in range(len(words)))
        return self._runs_by_size[size][words[first:stop]]
