"""Gathering the proposals of every rule and model."""

from __future__ import annotations

from collections.abc import Sequence

import cython

from spacy_uwd.core.containers import int_map
from spacy_uwd.core.storage import State
from spacy_uwd.extraction import proposals
from spacy_uwd.extraction.names import propose_personal_names, propose_transliterations
from spacy_uwd.extraction.patterns import (
    PATTERNS_PER_MATCHER,
    PatternMatcher,
    Shape,
    propose_shapes,
)
from spacy_uwd.extraction.proposals import BUILT_IN, Source
from spacy_uwd.extraction.runs import RunModel
from spacy_uwd.extraction.statistics import StatisticalRules
from spacy_uwd.lexicon.rules import Rule
from spacy_uwd.lexicon.tagsets import TagSet

if not cython.compiled:
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Flag, Int
    from spacy_uwd.core.strings import StringSet
    from spacy_uwd.extraction.proposals import Proposals
    from spacy_uwd.segmentation.chain import Chain
    from spacy_uwd.segmentation.tokens import Tokens

FAMILIES = ("characters", "names", "formation", "runs", "statistics", "recurrence")
_CHARACTER_MODEL = cython.declare(cython.longlong, proposals.CHARACTER_MODEL)
_RECURRENCE = cython.declare(cython.longlong, proposals.RECURRENCE)
_MAX_LENGTH = cython.declare(cython.longlong, proposals.MAX_LENGTH)
_LEAST_CHANCE = cython.declare(cython.double, proposals.LEAST_CHANCE)
_CHANCE_TO_RECUR = cython.declare(cython.double, 0.3)


class Extractor:
    def __init__(
        self,
        state: State,
        rules: list[Rule],
        tagset: TagSet,
        families: Sequence[str] = FAMILIES,
        least_pair_count: int = 2,
    ) -> None:
        self.families = frozenset(families)
        self.long_surnames = int_map(**state["long_surnames"])
        self.after_names = int_map(**state["after_names"])
        self.runs = RunModel(state["runs"], len(tagset.names))
        self.statistics = StatisticalRules(least_pair_count)
        written = [Source(rule.name, rule.kind, rule.action) for rule in rules]
        # Plain tuples, since Docs carry them.
        self.sources = tuple([source[:] for source in [*BUILT_IN, *dict.fromkeys(written)]])
        numbers = {source: number for number, source in enumerate(self.sources)}
        numbered = [(rule, numbers[source]) for rule, source in zip(rules, written, strict=True)]
        patterns = [pair for pair in numbered if pair[0].slots]
        self.matchers = [
            PatternMatcher(patterns[at : at + PATTERNS_PER_MATCHER], tagset)
            for at in range(0, len(patterns), PATTERNS_PER_MATCHER)
        ]
        self.shapes = [Shape(rule, source) for rule, source in numbered if rule.shape]

    def propose(self, tokens: Tokens) -> Proposals:
        found = Proposals()
        if "characters" in self.families and tokens.chain is not None:
            _propose_likely_spans(tokens, tokens.chain, found)
        if "names" in self.families:
            propose_personal_names(tokens, self.long_surnames, self.after_names, found)
            propose_transliterations(tokens, found)
        if "recurrence" in self.families:
            _propose_recurrences(tokens, found)
        if "formation" in self.families:
            for matcher in self.matchers:
                matcher.propose(tokens, found)
            propose_shapes(tokens, self.shapes, found)
        if "runs" in self.families:
            self.runs.propose(tokens, found)
        if "statistics" in self.families:
            self.statistics.propose(tokens, found)
        return found


@cython.cfunc
def _propose_likely_spans(tokens: Tokens, chain: Chain, found: Proposals) -> Int:
    for first in range(tokens.size):
        start = tokens.starts[first]
        last = first + 1
        while last < tokens.size and tokens.ends[last] - start <= _MAX_LENGTH:
            if chain.cut_probability(tokens.starts[last]) > 1 - _LEAST_CHANCE:
                break
            if chain.word_probability(start, tokens.ends[last]) >= _LEAST_CHANCE:
                found.add(first, last + 1, _CHARACTER_MODEL)
            last += 1
    return 0


@cython.cfunc
def _propose_recurrences(tokens: Tokens, found: Proposals) -> Int:
    """Propose the other mentions of names and of the character model's likelier words."""
    strings = StringSet()
    proposed = IntMap(found.size)
    for row in range(found.size):
        start = tokens.starts[found.firsts.items[row]]
        end = tokens.ends[found.stops.items[row] - 1]
        proposed.put(start * 64 + end - start, 1)
        if tokens.chain is None or tokens.chain.word_probability(start, end) >= _CHANCE_TO_RECUR:
            strings.add(tokens.codes, start, end)
    mentions: IntList = strings.scan(tokens.codes)
    for item in range(mentions.size // 3):
        start = mentions.items[3 * item + 1]
        end = mentions.items[3 * item + 2]
        first = tokens.token_at[start] - 1
        new: Flag = first >= 0 and not proposed.get(start * 64 + end - start, 0)
        if new and tokens.stop_at(end) > first + 1:
            found.add(first, tokens.stop_at(end), _RECURRENCE)
    return 0
