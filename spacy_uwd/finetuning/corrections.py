"""The user's sentences as one text with true boundaries, and what cannot be learned from them."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from spacy_uwd.core.errors import excerpt
from spacy_uwd.core.native import Array, array, as_ints
from spacy_uwd.engine.analyzer import Analyzer
from spacy_uwd.files.corpora.segmented import SegmentedText
from spacy_uwd.finetuning.evaluation import word_offsets
from spacy_uwd.stages.segmentation.constants import REACH
from spacy_uwd.stages.segmentation.shapes import join_shapes, shaped_runs
from spacy_uwd.text.atoms import find_cuts
from spacy_uwd.text.constants import CharacterType, Cut
from spacy_uwd.text.normalized import Text

# The CRF's window then sees each sentence as it would see it alone.
_GAP = "\n" * REACH
# So many characters on each side of a boundary are in the windows of its two characters.
_CONTEXT = REACH + 1
_MAX_SHOWN = 5


class Corrections:
    """`is_cut` says for each boundary of `text` what is to be learned there.

    `messages` has what had to be given up. `analyzer` is the one that is to be fine-tuned.
    """

    def __init__(self, examples: Sequence[SegmentedText], analyzer: Analyzer) -> None:
        self._examples = examples
        self._offsets = [0, *accumulate(len(each.text) + len(_GAP) for each in examples)]
        self.text = Text("".join(each.text + _GAP for each in examples))
        self.cuts = array(find_cuts(self.text))
        self.is_cut = self._boundaries([each.spans for each in examples])
        self.shapes = self._word_shapes(analyzer.segmenter.shapes)
        join_shapes(self.text, as_ints(self.cuts), self.shapes)
        self.messages = self._drop_unlearnable() + self._settle_contradictions(analyzer)

    def unlearned(self, analyzer: Analyzer) -> list[str]:
        """Return a message on each place that a fine-tuned analyzer still cuts otherwise."""
        found = self._boundaries([word_offsets(analyzer, each.text) for each in self._examples])
        return self._messages(
            found != self.is_cut,
            "is still cut otherwise; check whether your dictionaries or other sentences disagree",
        )

    def _word_shapes(self, earlier: frozenset[str]) -> frozenset[str]:
        """Return the shapes that are mostly one word, and the earlier ones that do not occur."""
        votes = Counter[str]()
        for start, end, shape in shaped_runs(self.text, as_ints(self.cuts)):
            votes[shape] += -1 if self.is_cut[start + 1 : end].any() else 1
        return frozenset(+votes) | (earlier - votes.keys())

    def _drop_unlearnable(self) -> list[str]:
        in_atoms = self.is_cut & (self.cuts == Cut.NEVER)
        at_symbols = ~self.is_cut & (self.cuts == Cut.MUST)
        self.is_cut ^= in_atoms | at_symbols
        messages = self._messages(
            in_atoms,
            "cannot be learned, because a Latin word or a number is never cut; join it, unless "
            "the text has a space there",
        )
        return messages + self._messages(
            at_symbols,
            "cannot be learned, because the rules for symbols and Latin words cut it; "
            "put spaces around the symbol, or add the word to a dictionary",
        )

    def _settle_contradictions(self, analyzer: Analyzer) -> list[str]:
        """Where one context has two cuts, the one that differs from today's is the correction."""
        (free,) = (self.cuts == Cut.FREE).nonzero()
        padded = np.pad(
            array(self.text.codes).astype(np.int32), _CONTEXT, constant_values=ord("\n")
        )
        contexts = sliding_window_view(padded, 2 * _CONTEXT)[free]
        _, groups = np.unique(contexts.view(f"V{4 * 2 * _CONTEXT}").ravel(), return_inverse=True)
        cut_share = np.bincount(groups, self.is_cut[free]) / np.bincount(groups)
        disputed: dict[int, list[int]] = {}
        for item in ((cut_share > 0) & (cut_share < 1))[groups].nonzero()[0]:
            disputed.setdefault(groups[item], []).append(int(free[item]))
        messages, named = [], set()
        changes = np.zeros_like(self.is_cut)
        for places in disputed.values():
            number = self._number(places[0])
            starts = {start for start, _ in word_offsets(analyzer, self._examples[number].text)}
            is_cut_today = places[0] - self._offsets[number] in starts
            losers = [at for at in places if self.is_cut[at] == is_cut_today]
            winner = next(at for at in places if self.is_cut[at] != is_cut_today)
            changes[losers] = True
            if (pair := (self._number(winner), self._number(losers[0]))) not in named:
                named.add(pair)
                messages.append(
                    f"{self._describe(winner)} contradicts {self._describe(losers[0])}; the first "
                    "is learned, since it differs from today's cut, but do make the two agree"
                )
        self.is_cut ^= changes
        return _first_few(len(messages), messages.__getitem__)

    def _boundaries(self, spans: list[list[tuple[int, int]]]) -> Array:
        is_cut = np.zeros(len(self.cuts), bool)
        for offset, each in zip(self._offsets, spans, strict=False):
            is_cut[[offset + edge for span in each for edge in span]] = True
        # White space is no word, so it is cut as the atoms are.
        is_space = np.pad(
            array(self.text.char_types) == CharacterType.SPACE, 1, constant_values=True
        )
        return np.where(is_space[:-1] & is_space[1:], self.cuts != Cut.NEVER, is_cut)

    def _messages(self, is_faulty: Array, problem: str) -> list[str]:
        """One for each sentence that has a fault."""
        firsts = {self._number(at): at for at in is_faulty.nonzero()[0][::-1].tolist()}
        places = sorted(firsts.values())
        return _first_few(len(places), lambda item: f"{self._describe(places[item])} {problem}")

    def _number(self, at: int) -> int:
        return bisect_right(self._offsets, at) - 1

    def _describe(self, at: int) -> str:
        """The place of a boundary, and the user's words around it."""
        number = self._number(at)
        example, at = self._examples[number], at - self._offsets[number]
        near = (example.text[a:b] for a, b in example.spans if a <= at <= b)
        return f"{example.place}: {excerpt(' '.join(near))}"


def _first_few(count: int, message: Callable[[int], str]) -> list[str]:
    shown = [message(item) for item in range(min(count, _MAX_SHOWN))]
    if count > _MAX_SHOWN:
        shown[-1] += f" (and {count - _MAX_SHOWN:,} more of this kind)"
    return shown
