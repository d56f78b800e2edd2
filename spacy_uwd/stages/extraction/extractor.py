"""The extractor gathers the proposals of every rule and model."""

from __future__ import annotations

from collections.abc import Sequence

import cython

from spacy_uwd.core.containers import int_map
from spacy_uwd.core.native import array, as_ints
from spacy_uwd.core.storage import State, require_table
from spacy_uwd.lexicon.rules import Rule
from spacy_uwd.lexicon.tagsets import TagSet
from spacy_uwd.stages.extraction import constants
from spacy_uwd.stages.extraction.constraints import Constraints
from spacy_uwd.stages.extraction.proposals import BUILT_IN, REPEAT, Source

if not cython.compiled:
    from spacy_uwd.core.constants import OCCURRENCE_WIDTH, Occurrence
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.core.strings import StringSet
    from spacy_uwd.stages.extraction.constants import (
        MAX_LENGTH,
        MIN_PROBABILITY_TO_RECUR,
        MIN_WORD_PROBABILITY,
        PATTERNS_PER_MATCHER,
        SHORT_TEXT,
        SURE_CUT,
        Family,
        Proposer,
    )
    from spacy_uwd.stages.extraction.names import propose_personal_names, propose_transliterations
    from spacy_uwd.stages.extraction.patterns import PatternMatcher, Shape, propose_shapes
    from spacy_uwd.stages.extraction.proposals import Proposals
    from spacy_uwd.stages.extraction.runs import RunModel
    from spacy_uwd.stages.extraction.statistics import StatisticalRules
    from spacy_uwd.stages.recurrence.ngrams import find_repeats
    from spacy_uwd.stages.segmentation.crf import Crf
    from spacy_uwd.stages.segmentation.tokens import Tokens


class Extractor:
    def __init__(
        self,
        state: State,
        rules: list[Rule],
        tagset: TagSet,
        families: Sequence[str],
        min_pair_count: int = constants.DEFAULT_MIN_PAIR_COUNT,
    ) -> None:
        self.families = sum({constants.Family[name.upper()].value for name in families})
        # Every token is looked up here, so the table keeps no surname of one character.
        surnames, is_long = array(state["long_surnames"]["keys"]), state["long_surnames"]["values"]
        require_table(is_long, len(surnames), 0, 1)
        kept = surnames[array(is_long) > 0]
        self.long_surnames = int_map(as_ints(kept), as_ints([1] * len(kept)))
        self.after_names = int_map(**state["after_names"])
        self.runs = RunModel(state["runs"], len(tagset.names))
        self.statistics = StatisticalRules(min_pair_count)
        self.constraints = Constraints(state["constraints"]) if "constraints" in state else None
        written = [Source(rule.name, rule.kind, rule.action) for rule in rules]
        # Plain tuples, since Docs carry them.
        every = [*BUILT_IN, *dict.fromkeys(written)]
        # Only a verifier with a reranker can score plain repeats.
        self.repeat_source = len(every) if state.get("repeats") else 0
        self.sources = tuple([source[:] for source in every + [REPEAT] * bool(self.repeat_source)])
        numbers = {source: number for number, source in enumerate(self.sources)}
        numbered = [(rule, numbers[source]) for rule, source in zip(rules, written, strict=True)]
        patterns = [pair for pair in numbered if pair[0].slots]
        self.forces_patterns = "force" in [rule.action for rule, _ in patterns]
        self.matchers = [
            PatternMatcher(patterns[at : at + PATTERNS_PER_MATCHER], tagset)
            for at in range(0, len(patterns), PATTERNS_PER_MATCHER)
        ]
        self.shapes = [Shape(rule, source) for rule, source in numbered if rule.shape]
        self.forcing_shapes = [
            Shape(rule, source)
            for rule, source in numbered
            if rule.shape and rule.action == "force"
        ]

    def may_join(self, tokens: Tokens) -> Flag:
        """Return False only if the verifier could accept no proposal of several tokens.

        It accepts only spans that are probable, that recur, or that a rule forces.
        """
        codes: Ints = tokens.codes
        if tokens.crf is None or self.forces_patterns or len(codes) > SHORT_TEXT:
            return True
        for token in range(1, tokens.size):
            start = tokens.starts[token]
            if tokens.crf.cut_probability(start) < SURE_CUT:
                return True
            pairs: Int = 0
            for at in range(1, len(codes)):
                pairs += (codes[at - 1] == codes[start - 1]) & (codes[at] == codes[start])
            if pairs > 1:
                return True
        forced = Proposals()
        propose_shapes(tokens, self.forcing_shapes, forced)
        return forced.size > 0

    def propose(self, tokens: Tokens, repeats: Flag = True) -> Proposals:
        found = Proposals()
        matcher: PatternMatcher
        if self.families & Family.CHARACTERS and tokens.crf is not None:
            _propose_likely_spans(tokens, tokens.crf, found)
        if self.families & Family.NAMES:
            propose_personal_names(tokens, self.long_surnames, self.after_names, found)
            propose_transliterations(tokens, found)
        if self.families & Family.RECURRENCE:
            _propose_recurrences(tokens, found)
        if self.families & Family.FORMATION:
            for matcher in self.matchers:
                matcher.propose(tokens, found)
            propose_shapes(tokens, self.shapes, found)
        if self.families & Family.RUNS:
            self.runs.propose(tokens, found)
        if self.families & Family.STATISTICS:
            self.statistics.propose(tokens, found)
        if repeats and self.repeat_source and self.families & Family.RECURRENCE:
            runs: IntList = find_repeats(tokens)
            for run in range(runs.size // 2):
                found.add(runs.items[2 * run], runs.items[2 * run + 1], self.repeat_source)
        if self.constraints is not None:
            found = self.constraints.screen(tokens, found, self.sources)
        return found


@cython.cfunc
def _propose_likely_spans(tokens: Tokens, crf: Crf, found: Proposals) -> Int:
    for first in range(tokens.size):
        start = tokens.starts[first]
        last = first + 1
        while last < tokens.size and tokens.ends[last] - start <= MAX_LENGTH:
            if crf.cut_probability(tokens.starts[last]) > 1 - MIN_WORD_PROBABILITY:
                break
            if crf.word_probability(start, tokens.ends[last]) >= MIN_WORD_PROBABILITY:
                found.add(first, last + 1, Proposer.CHARACTER_MODEL)
            last += 1
    return 0


@cython.cfunc
def _propose_recurrences(tokens: Tokens, found: Proposals) -> Int:
    """Propose the other mentions of names and of the character model's likelier words."""
    if not found.size:
        return 0
    strings = StringSet()
    proposed = IntMap(found.size)
    for row in range(found.size):
        start = tokens.starts[found.firsts.items[row]]
        end = tokens.ends[found.stops.items[row] - 1]
        proposed.put(_span(start, end), 1)
        if (
            tokens.crf is None
            or tokens.crf.word_probability(start, end) >= MIN_PROBABILITY_TO_RECUR
        ):
            strings.add(tokens.codes, start, end)
    mentions: IntList = strings.scan(tokens.codes)
    for item in range(mentions.size // OCCURRENCE_WIDTH):
        start = mentions.items[OCCURRENCE_WIDTH * item + Occurrence.START]
        end = mentions.items[OCCURRENCE_WIDTH * item + Occurrence.END]
        first = tokens.token_at[start] - 1
        new: Flag = first >= 0 and not proposed.get(_span(start, end), 0)
        if new and tokens.stop_at(end) > first + 1:
            found.add(first, tokens.stop_at(end), Proposer.OTHER_MENTION)
    return 0


@cython.cfunc
def _span(start: Int, end: Int) -> Int:
    return start * (MAX_LENGTH + 1) + end - start
