"""The judge's features for the candidates that recur within one document."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.constants import OCCURRENCE_WIDTH, Occurrence
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.core.strings import StringSet
    from spacy_uwd.recurrence.constants import (
        CLIMATE_WIDTH,
        LEAST_CONFIDENCE,
        LEAST_DOUBT,
        SIGN_UNIT,
        SIGNS,
        TALLY_WIDTH,
        Climate,
        Sign,
        Sum,
    )
    from spacy_uwd.recurrence.notes import note_range, odds_in, tally
    from spacy_uwd.recurrence.signs import Signs
    from spacy_uwd.segmentation.tokens import Tokens
    from spacy_uwd.verification.candidates import Candidates
    from spacy_uwd.verification.constants import Action, Reason


def climate_of(candidates: Candidates) -> Ints:
    """How much a text puzzles the pipeline, which tells how far it is from the training text."""
    tokens: Tokens = candidates.tokens
    doubtful: Int = 0
    for at in range(len(tokens.codes) if tokens.chain is not None else 0):
        assert tokens.chain is not None
        doubtful += LEAST_DOUBT < tokens.chain.cut_probability(at) < 1 - LEAST_DOUBT
    weighed: Int = 0
    confidence: float = 0.0
    for candidate in range(candidates.size):
        if candidates.confidences[candidate] >= LEAST_CONFIDENCE:
            weighed += 1
            confidence += candidates.confidences[candidate]
    thousandths: Int = int(1000 * confidence)
    sums: Ints = ints(CLIMATE_WIDTH)
    row: Int = 0
    sums[row + Climate.DOUBTFUL_CUTS] = doubtful
    sums[row + Climate.WEIGHED] = weighed
    sums[row + Climate.CONFIDENCE] = thousandths
    return sums


class Recount:
    """`members` are the candidates to judge again. They must have their first verdicts."""

    def __init__(self, candidates: Candidates) -> None:
        self.candidates = candidates
        self.members = IntList(8)
        # Each member's string, and a member for each string.
        self.strings = IntList(8)
        self.examples = IntList(8)
        wanted = StringSet()
        for candidate in range(candidates.size):
            reason, actions = candidates.reasons[candidate], candidates.actions[candidate]
            is_open: Flag = (
                reason == Reason.ACCEPTED or reason == Reason.RULED_OUT or reason >= Reason.UNLIKELY
            )
            if is_open and actions & Action.REPEAT and not actions & Action.FORCE:
                start, end = candidates.start(candidate), candidates.end(candidate)
                string = wanted.add(candidates.tokens.codes, start, end)
                self.members.append(candidate)
                self.strings.append(string)
                if string == self.examples.size:
                    self.examples.append(candidate)
        if self.members.size:
            self._describe(wanted)

    def show(self, member: Int) -> Int:
        """Put a member's own signs in its string's row, and return the row's number."""
        candidates: Candidates = self.candidates
        candidate = self.members.items[member]
        row = SIGNS * self.strings.items[member]
        confidence: Int = int(SIGN_UNIT * candidates.confidences[candidate])
        self.rows[row + Sign.OWN_CONFIDENCE] = confidence
        self.rows[row + Sign.OWN_ODDS_BEFORE] = odds_in(self.notes[candidates.start(candidate)])
        self.rows[row + Sign.OWN_ODDS_AFTER] = odds_in(self.notes[candidates.end(candidate)])
        return self.strings.items[member]

    def mentions(self, member: Int) -> Int:
        return self.tallies[TALLY_WIDTH * self.strings.items[member] + Sum.OCCURRENCES]

    def _describe(self, wanted: StringSet) -> Int:
        candidates: Candidates = self.candidates
        tokens: Tokens = candidates.tokens
        strings = self.examples.size
        for string in range(strings):
            start = candidates.start(self.examples.items[string])
            end = candidates.end(self.examples.items[string])
            for joint in range(start + 2, end):
                wanted.add(tokens.codes, start, joint)
                wanted.add(tokens.codes, joint - 1, end)
        found: IntList = wanted.scan(tokens.codes)
        self._take_notes(found)
        self.tallies = ints(TALLY_WIDTH * strings)
        tally(tokens.text, self.notes, found, strings, self.tallies)
        for member in range(self.members.size):
            thousandths: Int = int(1000 * candidates.confidences[self.members.items[member]])
            self.tallies[TALLY_WIDTH * self.strings.items[member] + Sum.SUPPORT] += thousandths
        counts = self._count_parts(wanted, found)
        signs = Signs(tokens.lexicon, tokens.text, counts, len(tokens.codes))
        signs.prepare(self.tallies, strings, climate_of(candidates))
        for string in range(strings):
            example = self.examples.items[string]
            signs.describe(string, candidates.start(example), candidates.end(example))
        self.rows = signs.rows
        return 0

    def _take_notes(self, found: IntList) -> Int:
        """Only around the strings, since notes are dear."""
        tokens: Tokens = self.candidates.tokens
        joined: Ints = self.candidates.joined()
        self.notes = ints(len(tokens.codes) + 1)
        noted: Int = 0
        for item in range(found.size // OCCURRENCE_WIDTH):
            if found.items[OCCURRENCE_WIDTH * item + Occurrence.STRING] < self.examples.size:
                start = found.items[OCCURRENCE_WIDTH * item + Occurrence.START]
                end = found.items[OCCURRENCE_WIDTH * item + Occurrence.END]
                while noted < tokens.size and tokens.ends[noted] < start:
                    noted += 1
                first = noted
                while noted < tokens.size and tokens.starts[noted] <= end:
                    noted += 1
                note_range(tokens, joined, first, noted, self.notes)
        return 0

    def _count_parts(self, wanted: StringSet, found: IntList) -> IntMap:
        tokens: Tokens = self.candidates.tokens
        counts = IntMap(4 * wanted.ids.size + 64)
        for string in range(self.examples.size):
            example = self.examples.items[string]
            counts.put(mix(0, tokens.codes[self.candidates.start(example)]), 0)
            counts.put(mix(0, tokens.codes[self.candidates.end(example) - 1]), 0)
        for at in range(len(tokens.codes)):
            if counts.get(mix(0, tokens.codes[at]), -1) >= 0:
                counts.add(mix(0, tokens.codes[at]), 1)
        for item in range(found.size // OCCURRENCE_WIDTH):
            start = found.items[OCCURRENCE_WIDTH * item + Occurrence.START]
            counts.add(tokens.hash(start, found.items[OCCURRENCE_WIDTH * item + Occurrence.END]), 1)
        return counts
