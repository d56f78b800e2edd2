"""Generating candidate corrections from the language model, word lists and confusion set."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from spacy_uwd.core.native import Array, Ints, array, as_ints
from spacy_uwd.core.storage import State, require_table
from spacy_uwd.proofreading.alphabet import Alphabet
from spacy_uwd.proofreading.annotated import AnnotatedText, with_margins
from spacy_uwd.proofreading.candidates import TypoCandidates
from spacy_uwd.proofreading.confusion import ConfusionSet
from spacy_uwd.proofreading.constants import (
    ALIKE_SHAPE,
    HEADWORD_SHIFT,
    LETTER_BITS,
    MAX_MENTIONS,
    UNIT,
    VALUE_BITS,
    WORD_LENGTH_CAP,
    Annotation,
    Protection,
    Sound,
)
from spacy_uwd.proofreading.language_model import LanguageModel
from spacy_uwd.proofreading.paths import Paths, mainland_cost
from spacy_uwd.proofreading.scripts import Scripts
from spacy_uwd.proofreading.similarity import Similarity
from spacy_uwd.proofreading.table import CompactMap
from spacy_uwd.proofreading.terms import NearMiss, Terms
from spacy_uwd.text.sentences import pieces

# The window within which mentions count as near. Training saw none longer.
WINDOW_LENGTH = 800
_MIN_MENTIONS = 2
# About once in a million words.
_COMMON_COST = 14 * UNIT


class Window(NamedTuple):
    start: int
    end: int
    is_traditional: bool
    # A row for each suspect, whose place counts from `start`.
    rows: Ints


class CandidateGenerator:
    def __init__(self, state: State) -> None:
        self.alphabet = Alphabet(state["alphabet"])
        self.scripts = Scripts(state["scripts"])
        self._language = LanguageModel(state["language"])
        self._similarity = Similarity(state["likeness"])
        self._confusions = ConfusionSet(state["slips"])
        require_table(state["word_values"], len(state["words"]), 1, (1 << VALUE_BITS) - 1)
        self._words = CompactMap(state["words"], as_ints(array(state["word_values"])))

    def headword_in(self, word: str, offset: int) -> tuple[int, int]:
        """Return the longest headword around an offset. Other listed strings may be phrases."""
        for length in range(len(word), 1, -1):
            starts = range(max(offset - length + 1, 0), min(offset, len(word) - length) + 1)
            entries = ((self._entry(word[start : start + length]), start) for start in starts)
            found = [(mainland_cost(e), start) for e, start in entries if e >> HEADWORD_SHIFT & 1]
            if found:
                return min(found)[1], min(found)[1] + length
        return 0, len(word)

    def is_common(self, word: str) -> bool:
        return 0 < mainland_cost(self._entry(word)) <= _COMMON_COST

    def is_variant_spelling(self, written: str, word: str) -> bool:
        """Whether a string that is no headword both sounds and looks like a common word."""
        if self._entry(written) >> HEADWORD_SHIFT & 1 or not self.is_common(word):
            return False
        pairs = zip(
            map(self.alphabet.letter, written), map(self.alphabet.letter, word), strict=True
        )
        return all(
            self._similarity.sound(a, b) > Sound.MERGED
            and self._similarity.shape(a, b) >= ALIKE_SHAPE
            for a, b in pairs
            if a != b
        )

    def _entry(self, word: str) -> int:
        if len(word) > WORD_LENGTH_CAP:
            return 0
        key = 0
        for character in word:
            key = key << LETTER_BITS | self.alphabet.letter(character)
        return self._words.get(key)

    def generate(self, reading: AnnotatedText, terms: Sequence[Terms] = ()) -> Iterator[Window]:
        """Generate the candidate corrections. Recurring unknown words serve as terms too."""
        text, mentions = reading.text, reading.mentions()
        char_annotations = reading.char_annotations(mentions)
        recurring = {w: min(n, MAX_MENTIONS) for w, n in mentions.items() if n >= _MIN_MENTIONS}
        terms = [*terms, Terms(recurring)] if recurring else terms
        whole_lean = self.scripts.lean(text.visible)
        for start, end in pieces(text.visible, WINDOW_LENGTH):
            is_whole = end - start == len(text.visible)
            lean = (
                whole_lean if is_whole else self.scripts.lean(text.visible[start:end]) or whole_lean
            )
            codes, folded = text.codes[start:end], text.folded[start:end]
            letters = self.alphabet.with_margins(codes)
            paths, own = (
                Paths(self._words, letters, lean > 0),
                with_margins(char_annotations[start:end]),
            )
            candidates = TypoCandidates(
                self._language, self._confusions, self._similarity, paths, letters, own
            )
            misses = (
                self._best_misses(terms, folded, codes, char_annotations[start:end])
                if terms
                else ()
            )
            for place, offset, term, count in misses:
                meant = self.alphabet.letter(term[offset])
                candidates.add_term(place, meant, len(term), count, offset)
            yield Window(start, end, lean > 0, candidates.finish())

    def _best_misses(
        self, terms: Sequence[Terms], folded: str, codes: Ints, char_annotations: Array
    ) -> Iterable[NearMiss]:
        """If several terms suggest the same correction, keep the longest and most frequent."""
        places = as_ints(
            (char_annotations[:, Annotation.PROTECTION] != Protection.FULL.value).nonzero()[0]
        )
        letter_of = self.alphabet.letter_of
        misses = [
            miss
            for each in terms
            for miss in each.near_misses(folded, codes, places, letter_of, self._similarity)
        ]
        misses.sort(key=lambda miss: (len(miss.term), miss.mentions, miss.term))
        return {(miss.place, miss.term[miss.offset]): miss for miss in misses}.values()
