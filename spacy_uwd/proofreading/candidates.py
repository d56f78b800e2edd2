"""The candidate corrections in one window of text, each as a row of features."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.proofreading.confusion import ConfusionSet
    from spacy_uwd.proofreading.constants import (
        ANNOTATION_WIDTH,
        COMMON,
        LETTERS,
        MARGIN,
        MEANT,
        NEUTRAL,
        ROW_WIDTH,
        WORD_FEATURES,
        WRITTEN,
        Annotation,
        Letter,
        Protection,
        TypoFeature,
        WordFeature,
    )
    from spacy_uwd.proofreading.language_model import LanguageModel, key_of
    from spacy_uwd.proofreading.paths import Paths
    from spacy_uwd.proofreading.similarity import Similarity

# The gains that a correction needs, after the confusion cost, in units of 1 / UNIT nats: first by
# its two bigrams alone, and then by both models. Almost none below these reaches the threshold.
_MIN_BIGRAM_GAIN = cython.declare(cython.longlong, -68)
_MIN_NET_GAIN = cython.declare(cython.longlong, -54)
_NEARLY_SAME_SHAPE = cython.declare(cython.longlong, 8)
# An everyday word costs at most this much for each of its characters.
_EVERYDAY_COST = cython.declare(cython.longlong, 48)
_NO_RIVAL = cython.declare(cython.longlong, -200)


class TypoCandidates:
    """Finds the candidate corrections of a window, and computes their features.

    `letters` has a margin on each side. `char_annotations` has a row of `Annotation` per letter.
    """

    def __init__(
        self,
        language: LanguageModel,
        confusions: ConfusionSet,
        similarity: Similarity,
        paths: Paths,
        letters: Ints,
        char_annotations: Ints,
    ) -> None:
        self.language = language
        self.confusions = confusions
        self.similarity = similarity
        self.paths = paths
        self.letters = letters
        self.char_annotations = char_annotations
        self.size: Int = 0
        self.cells: Ints = ints(16 * ROW_WIDTH)
        # The features of the text as written at `written_at`. All corrections there share them.
        self.written: Ints = ints(WORD_FEATURES)
        self.written_at: Int = 0
        self.nearby = IntMap(3 * len(letters))
        for end in range(MARGIN, len(letters)):
            for length in range(1, 4):
                self.nearby.add(key_of(letters, end - length, end), 1)

    def add_term(self, place: Int, meant: Int, length: Int, mentions: Int, offset: Int) -> Int:
        """Add the correction that would complete a term. Call this before `finish`."""
        at = place + MARGIN
        is_open: Flag = self._annotation(at, Annotation.PROTECTION) != Protection.FULL
        is_rarer: Flag = 2 * self._annotation(at, Annotation.MENTIONS) <= mentions
        if is_open and is_rarer and self.similarity.is_alike(self.letters[at], meant):
            row = self._add_row(at, meant, self.confusions.cost(self.letters[at], meant), True)
            self.cells[row + TypoFeature.TERM_LENGTH] = length
            self.cells[row + TypoFeature.TERM_MENTIONS] = mentions
            self.cells[row + TypoFeature.TERM_OFFSET] = offset
            self._count_as_near(row + MEANT, length, mentions - 1, offset)
        return 0

    def finish(self) -> Ints:
        """Add the corrections that the confusion set suggests, and return all rows."""
        toward_terms = IntMap(self.size)
        for number in range(self.size):
            row = number * ROW_WIDTH
            place, letter = (
                self.cells[row + TypoFeature.PLACE],
                self.cells[row + TypoFeature.LETTER],
            )
            toward_terms.put(place * LETTERS + letter, 1)
        passed = IntList()
        for at in range(MARGIN, len(self.letters) - MARGIN):
            protection = self._annotation(at, Annotation.PROTECTION)
            if protection == Protection.FULL:
                continue
            self._prefilter(at, passed)
            for number in range(passed.size):
                item = passed.items[number]
                meant: Int = self.confusions.meant[item]
                if protection == Protection.NAME and not self._may_be_no_name(at, meant):
                    continue
                if not toward_terms.get((at - MARGIN) * LETTERS + meant, 0):
                    self._add_row(at, meant, self.confusions.costs[item], False)
        self._add_leads()
        return self.cells[: self.size * ROW_WIDTH]

    def _may_be_no_name(self, at: Int, meant: Int) -> Flag:
        """Return whether a character of a name may be a typo all the same.

        Names often sound like common words on purpose, but they seldom look like them.
        """
        if self.confusions.seen_in_context(self.letters, at, meant):
            return True
        if self.similarity.shape(self.letters[at], meant) < _NEARLY_SAME_SHAPE:
            return False
        row = self._free_row()
        written, self.letters[at] = self.letters[at], meant
        self.paths.write_features(at, self.cells, row)
        self.letters[at] = written
        length = self.cells[row + WordFeature.WORD_LENGTH]
        return length > 1 and self.cells[row + WordFeature.WORD_COST] <= _EVERYDAY_COST * length

    def _prefilter(self, at: Int, passed: IntList) -> Int:
        """Fill `passed` with the confusions that fit both neighbours well enough.

        This is the hottest loop, so it reads only two rows of bytes.
        """
        written = self.letters[at]
        before = self.letters[at - 1] if self.letters[at - 1] < COMMON else Letter.RARE
        after = self.letters[at + 1] if self.letters[at + 1] < COMMON else Letter.RARE
        own = self.language.affinity(before, written) + self.language.affinity(written, after)
        minimum = own - self.language.rarity[written] + _MIN_BIGRAM_GAIN + 2 * NEUTRAL
        passed.size = 0
        for item in range(self.confusions.offsets[written], self.confusions.offsets[written + 1]):
            meant: Int = self.confusions.meant[item]
            fit: Int = self.language.following[before * COMMON + meant]
            fit += self.language.preceding[after * COMMON + meant]
            if fit - self.language.rarity[meant] - self.confusions.costs[item] >= minimum:
                passed.append(item)
        return 0

    def _add_row(self, at: Int, meant: Int, confusion_cost: Int, always_keep: Flag) -> Int:
        """Add a row if the correction gains enough. Return where the row starts, or -1."""
        row = self._free_row()
        if self.written_at != at:
            self.written_at = at
            self.language.prefetch(self.letters, at)
            self.language.write_features(self.letters, at, self.written, 0)
            self.paths.write_features(at, self.written, 0)
            self._count_nearby(at, self.written, 0, 1)
        written, self.letters[at] = self.letters[at], meant
        self.language.prefetch(self.letters, at)
        self.paths.prefetch(at)
        self.language.write_features(self.letters, at, self.cells, row + MEANT)
        self.paths.write_features(at, self.cells, row + MEANT)
        language_gain = self._written(WordFeature.COST) - self.cells[row + MEANT + WordFeature.COST]
        word_gain = self._written(WordFeature.PATH) - self.cells[row + MEANT + WordFeature.PATH]
        net_gain = (2 * language_gain + word_gain) // 3 - confusion_cost
        is_kept: Flag = always_keep or net_gain >= _MIN_NET_GAIN
        if is_kept:
            self._count_nearby(at, self.cells, row + MEANT, 0)
        self.letters[at] = written
        if not is_kept:
            return -1
        self.cells[row + TypoFeature.LANGUAGE_GAIN] = language_gain
        self.cells[row + TypoFeature.WORD_GAIN] = word_gain
        self.cells[row + TypoFeature.NET_GAIN] = net_gain
        self.cells[row + TypoFeature.CONFUSION_COST] = confusion_cost
        self._describe(at, meant, row)
        self.size += 1
        return row

    def _describe(self, at: Int, meant: Int, row: Int) -> Int:
        written = self.letters[at]
        for field in range(WORD_FEATURES):
            self.cells[row + WRITTEN + field] = self.written[field]
        for step in range(2):
            cost = self.cells[row + MEANT + WordFeature.COST_HERE + step]
            self.cells[row + TypoFeature.GAIN_HERE + step] = (
                self.written[WordFeature.COST_HERE + step] - cost
            )
        self.cells[row + TypoFeature.PLACE] = at - MARGIN
        self.cells[row + TypoFeature.LETTER] = meant
        self.cells[row + TypoFeature.SOUND] = self.similarity.sound(written, meant)
        self.cells[row + TypoFeature.SHAPE] = self.similarity.shape(written, meant)
        self.confusions.describe(self.letters, at, meant, self.cells, row)
        self.cells[row + TypoFeature.LEFT_RARITY] = self.language.rarity[self.letters[at - 1]]
        self.cells[row + TypoFeature.RIGHT_RARITY] = self.language.rarity[self.letters[at + 1]]
        around = self.language.cost_at(self.letters, at - 1)
        around += self.language.cost_at(self.letters, at - 2)
        self.cells[row + TypoFeature.SURROUNDING_COST] = around + self.language.cost_at(
            self.letters, at + 3
        )
        self.cells[row + TypoFeature.IMPROPER] = self._annotation(at, Annotation.PROBABILITY)
        self.cells[row + TypoFeature.IMPROPER_BESIDE] = max(
            self._annotation(at - 1, Annotation.PROBABILITY),
            self._annotation(at + 1, Annotation.PROBABILITY),
        )
        self.cells[row + TypoFeature.UNKNOWN_CONFIDENCE] = self._annotation(
            at, Annotation.CONFIDENCE
        )
        self.cells[row + TypoFeature.UNKNOWN_LENGTH] = self._annotation(at, Annotation.LENGTH)
        self.cells[row + TypoFeature.UNKNOWN_IS_NAME] = self._annotation(at, Annotation.IS_NAME)
        self.cells[row + TypoFeature.UNKNOWN_MENTIONS] = self._annotation(at, Annotation.MENTIONS)
        return 0

    def _count_nearby(self, at: Int, cells: Ints, row: Int, own: Int) -> Int:
        cells[row + WordFeature.LOCAL_CHARACTER] = self._mentions(at, at + 1) - own
        cells[row + WordFeature.LOCAL_LEFT_PAIR] = self._mentions(at - 1, at + 1) - own
        cells[row + WordFeature.LOCAL_RIGHT_PAIR] = self._mentions(at, at + 2) - own
        outer = max(self._mentions(at - 2, at + 1), self._mentions(at, at + 3))
        cells[row + WordFeature.LOCAL_TRIPLE] = max(outer, self._mentions(at - 1, at + 2)) - own
        return 0

    def _count_as_near(self, row: Int, length: Int, mentions: Int, offset: Int) -> Int:
        """Count a term's mentions as nearby, wherever they are in the document."""
        self._raise_to(row + WordFeature.LOCAL_CHARACTER, mentions)
        self._raise_to(row + WordFeature.LOCAL_LEFT_PAIR, mentions if offset else 0)
        self._raise_to(row + WordFeature.LOCAL_RIGHT_PAIR, mentions if offset + 1 < length else 0)
        return self._raise_to(row + WordFeature.LOCAL_TRIPLE, mentions if length > 2 else 0)

    def _raise_to(self, cell: Int, minimum: Int) -> Int:
        self.cells[cell] = max(self.cells[cell], minimum)
        return 0

    def _add_leads(self) -> Int:
        """Give each correction its lead over its best rivals."""
        best: Ints = ints(len(self.letters))
        second: Ints = ints(len(self.letters))
        for at in range(len(self.letters)):
            best[at] = second[at] = _NO_RIVAL
        for number in range(self.size):
            at = self.cells[number * ROW_WIDTH + TypoFeature.PLACE] + MARGIN
            net_gain = self.cells[number * ROW_WIDTH + TypoFeature.NET_GAIN]
            second[at] = max(second[at], min(best[at], net_gain))
            best[at] = max(best[at], net_gain)
        for number in range(self.size):
            row = number * ROW_WIDTH
            at, net_gain = (
                self.cells[row + TypoFeature.PLACE] + MARGIN,
                self.cells[row + TypoFeature.NET_GAIN],
            )
            rival = second[at] if net_gain == best[at] else best[at]
            self.cells[row + TypoFeature.LEAD_HERE] = net_gain - rival
            self.cells[row + TypoFeature.LEAD_BESIDE] = net_gain - max(best[at - 1], best[at + 1])
        return 0

    def _free_row(self) -> Int:
        row = self.size * ROW_WIDTH
        if row == len(self.cells):
            grown: Ints = ints(2 * row)
            grown[:row] = self.cells
            self.cells = grown
        return row

    def _mentions(self, start: Int, end: Int) -> Int:
        return self.nearby.get(key_of(self.letters, start, end), 0)

    def _written(self, field: Int) -> Int:
        return self.written[field]

    def _annotation(self, at: Int, field: Int) -> Int:
        return self.char_annotations[at * ANNOTATION_WIDTH + field]
