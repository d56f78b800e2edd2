"""The corrections worth weighing in one stretch of text, each as a row of features."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.proofreading.constants import (
        COMMON,
        LETTERS,
        MARGIN,
        MEANT,
        NEUTRAL,
        NOTE_WIDTH,
        ROW_WIDTH,
        VIEW_WIDTH,
        WRITTEN,
        Letter,
        Note,
        Shield,
        Sign,
        View,
    )
    from spacy_uwd.proofreading.language import Language, key_of
    from spacy_uwd.proofreading.likeness import Likeness
    from spacy_uwd.proofreading.paths import Paths
    from spacy_uwd.proofreading.slips import Slips

# In parts of UNIT: what a correction must gain by its two pairs alone, and then by both models,
# net of the slip. Hardly any below these would reach the threshold.
_LEAST_BY_PAIRS = cython.declare(cython.longlong, -68)
_LEAST_PROMISE = cython.declare(cython.longlong, -54)
_NEARLY_SAME_SHAPE = cython.declare(cython.longlong, 8)
# For each character of a word.
_EVERYDAY_COST = cython.declare(cython.longlong, 48)
_NO_RIVAL = cython.declare(cython.longlong, -200)


class Suspects:
    """`letters` has a margin on each side, and `notes` a row of `Note` for each of them."""

    def __init__(
        self,
        language: Language,
        slips: Slips,
        likeness: Likeness,
        paths: Paths,
        letters: Ints,
        notes: Ints,
    ) -> None:
        self.language = language
        self.slips = slips
        self.likeness = likeness
        self.paths = paths
        self.letters = letters
        self.notes = notes
        self.size: Int = 0
        self.cells: Ints = ints(16 * ROW_WIDTH)
        # The written view of the place that was weighed last.
        self.written: Ints = ints(VIEW_WIDTH)
        self.viewed: Int = 0
        self.nearby = IntMap(3 * len(letters))
        for end in range(MARGIN, len(letters)):
            for length in range(1, 4):
                self.nearby.add(key_of(letters, end - length, end), 1)

    def add_term(self, place: Int, meant: Int, length: Int, mentions: Int, offset: Int) -> Int:
        """Weigh the correction toward a term. Call it before `finish`."""
        at = place + MARGIN
        is_open: Flag = self._note(at, Note.SHIELD) != Shield.FULL
        is_rarer: Flag = 2 * self._note(at, Note.MENTIONS) <= mentions
        if is_open and is_rarer and self.likeness.is_alike(self.letters[at], meant):
            row = self._weigh(at, meant, self.slips.cost(self.letters[at], meant), True)
            self.cells[row + Sign.TERM_LENGTH] = length
            self.cells[row + Sign.TERM_MENTIONS] = mentions
            self.cells[row + Sign.TERM_OFFSET] = offset
            self._count_as_near(row + MEANT, length, mentions - 1, offset)
        return 0

    def finish(self) -> Ints:
        """Add the corrections that the pairs of characters suggest, and return all rows."""
        toward_terms = IntMap(self.size)
        for number in range(self.size):
            row = number * ROW_WIDTH
            place, letter = self.cells[row + Sign.PLACE], self.cells[row + Sign.LETTER]
            toward_terms.put(place * LETTERS + letter, 1)
        passed = IntList()
        for at in range(MARGIN, len(self.letters) - MARGIN):
            shield = self._note(at, Note.SHIELD)
            if shield == Shield.FULL:
                continue
            self._sift(at, passed)
            for number in range(passed.size):
                item = passed.items[number]
                meant: Int = self.slips.meant[item]
                if shield == Shield.NAME and not self._may_be_no_name(at, meant):
                    continue
                if not toward_terms.get((at - MARGIN) * LETTERS + meant, 0):
                    self._weigh(at, meant, self.slips.costs[item], False)
        self._compare()
        return self.cells[: self.size * ROW_WIDTH]

    def _may_be_no_name(self, at: Int, meant: Int) -> Flag:
        """Names pun on the sound of common words, but not on their shape."""
        if self.slips.seen_in_context(self.letters, at, meant):
            return True
        if self.likeness.shape(self.letters[at], meant) < _NEARLY_SAME_SHAPE:
            return False
        row = self._free_row()
        written, self.letters[at] = self.letters[at], meant
        self.paths.view(at, self.cells, row)
        self.letters[at] = written
        length = self.cells[row + View.WORD_LENGTH]
        return length > 1 and self.cells[row + View.WORD_COST] <= _EVERYDAY_COST * length

    def _sift(self, at: Int, passed: IntList) -> Int:
        """Most of the time goes here, so it reads only two rows of bytes."""
        written = self.letters[at]
        before = self.letters[at - 1] if self.letters[at - 1] < COMMON else Letter.RARE
        after = self.letters[at + 1] if self.letters[at + 1] < COMMON else Letter.RARE
        own = self.language.affinity(before, written) + self.language.affinity(written, after)
        least = own - self.language.rarity[written] + _LEAST_BY_PAIRS + 2 * NEUTRAL
        passed.size = 0
        for item in range(self.slips.offsets[written], self.slips.offsets[written + 1]):
            meant: Int = self.slips.meant[item]
            fit: Int = self.language.following[before * COMMON + meant]
            fit += self.language.preceding[after * COMMON + meant]
            if fit - self.language.rarity[meant] - self.slips.costs[item] >= least:
                passed.append(item)
        return 0

    def _weigh(self, at: Int, meant: Int, slip_cost: Int, is_certain: Flag) -> Int:
        """Add a row if the correction has promise, and return where it starts; or -1."""
        row = self._free_row()
        if self.viewed != at:
            self.viewed = at
            self.language.expect(self.letters, at)
            self.language.view(self.letters, at, self.written, 0)
            self.paths.view(at, self.written, 0)
            self._count_nearby(at, self.written, 0, 1)
        written, self.letters[at] = self.letters[at], meant
        self.language.expect(self.letters, at)
        self.paths.expect(at)
        self.language.view(self.letters, at, self.cells, row + MEANT)
        self.paths.view(at, self.cells, row + MEANT)
        language_gain = self._written(View.COST) - self.cells[row + MEANT + View.COST]
        word_gain = self._written(View.PATH) - self.cells[row + MEANT + View.PATH]
        promise = (2 * language_gain + word_gain) // 3 - slip_cost
        is_kept: Flag = is_certain or promise >= _LEAST_PROMISE
        if is_kept:
            self._count_nearby(at, self.cells, row + MEANT, 0)
        self.letters[at] = written
        if not is_kept:
            return -1
        self.cells[row + Sign.LANGUAGE_GAIN] = language_gain
        self.cells[row + Sign.WORD_GAIN] = word_gain
        self.cells[row + Sign.PROMISE] = promise
        self.cells[row + Sign.SLIP_COST] = slip_cost
        self._describe(at, meant, row)
        self.size += 1
        return row

    def _describe(self, at: Int, meant: Int, row: Int) -> Int:
        written = self.letters[at]
        for field in range(VIEW_WIDTH):
            self.cells[row + WRITTEN + field] = self.written[field]
        for step in range(2):
            cost = self.cells[row + MEANT + View.COST_HERE + step]
            self.cells[row + Sign.GAIN_HERE + step] = self.written[View.COST_HERE + step] - cost
        self.cells[row + Sign.PLACE] = at - MARGIN
        self.cells[row + Sign.LETTER] = meant
        self.cells[row + Sign.SOUND] = self.likeness.sound(written, meant)
        self.cells[row + Sign.SHAPE] = self.likeness.shape(written, meant)
        self.slips.describe(self.letters, at, meant, self.cells, row)
        self.cells[row + Sign.LEFT_RARITY] = self.language.rarity[self.letters[at - 1]]
        self.cells[row + Sign.RIGHT_RARITY] = self.language.rarity[self.letters[at + 1]]
        around = self.language.cost_at(self.letters, at - 1)
        around += self.language.cost_at(self.letters, at - 2)
        self.cells[row + Sign.SURROUNDING_COST] = around + self.language.cost_at(
            self.letters, at + 3
        )
        self.cells[row + Sign.IMPROPER] = self._note(at, Note.CHANCE)
        self.cells[row + Sign.IMPROPER_BESIDE] = max(
            self._note(at - 1, Note.CHANCE), self._note(at + 1, Note.CHANCE)
        )
        self.cells[row + Sign.UNKNOWN_CONFIDENCE] = self._note(at, Note.CONFIDENCE)
        self.cells[row + Sign.UNKNOWN_LENGTH] = self._note(at, Note.LENGTH)
        self.cells[row + Sign.UNKNOWN_IS_NAME] = self._note(at, Note.IS_NAME)
        self.cells[row + Sign.UNKNOWN_MENTIONS] = self._note(at, Note.MENTIONS)
        return 0

    def _count_nearby(self, at: Int, cells: Ints, row: Int, own: Int) -> Int:
        cells[row + View.LOCAL_CHARACTER] = self._mentions(at, at + 1) - own
        cells[row + View.LOCAL_LEFT_PAIR] = self._mentions(at - 1, at + 1) - own
        cells[row + View.LOCAL_RIGHT_PAIR] = self._mentions(at, at + 2) - own
        outer = max(self._mentions(at - 2, at + 1), self._mentions(at, at + 3))
        cells[row + View.LOCAL_TRIPLE] = max(outer, self._mentions(at - 1, at + 2)) - own
        return 0

    def _count_as_near(self, row: Int, length: Int, mentions: Int, offset: Int) -> Int:
        """A term speaks as if its mentions were nearby, wherever they are."""
        self._raise(row + View.LOCAL_CHARACTER, mentions)
        self._raise(row + View.LOCAL_LEFT_PAIR, mentions if offset else 0)
        self._raise(row + View.LOCAL_RIGHT_PAIR, mentions if offset + 1 < length else 0)
        return self._raise(row + View.LOCAL_TRIPLE, mentions if length > 2 else 0)

    def _raise(self, cell: Int, least: Int) -> Int:
        self.cells[cell] = max(self.cells[cell], least)
        return 0

    def _compare(self) -> Int:
        """Give each correction its lead over its best rivals."""
        best: Ints = ints(len(self.letters))
        second: Ints = ints(len(self.letters))
        for at in range(len(self.letters)):
            best[at] = second[at] = _NO_RIVAL
        for number in range(self.size):
            at = self.cells[number * ROW_WIDTH + Sign.PLACE] + MARGIN
            promise = self.cells[number * ROW_WIDTH + Sign.PROMISE]
            second[at] = max(second[at], min(best[at], promise))
            best[at] = max(best[at], promise)
        for number in range(self.size):
            row = number * ROW_WIDTH
            at, promise = self.cells[row + Sign.PLACE] + MARGIN, self.cells[row + Sign.PROMISE]
            rival = second[at] if promise == best[at] else best[at]
            self.cells[row + Sign.LEAD_HERE] = promise - rival
            self.cells[row + Sign.LEAD_BESIDE] = promise - max(best[at - 1], best[at + 1])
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

    def _note(self, at: Int, note: Int) -> Int:
        return self.notes[at * NOTE_WIDTH + note]
