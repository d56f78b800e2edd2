"""The segmenter cuts a text into known words, atoms and single characters."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any, Protocol

import cython
import regex

from spacy_uwd.core.errors import InputError, require_choice
from spacy_uwd.lexicon.rules import ATOM_ACTIONS, Rule
from spacy_uwd.lexicon.store import Lexicon
from spacy_uwd.lexicon.user import (
    NO_MATCHES,
    DictionaryMatches,
    UserDictionary,
    blocked_hashes,
    fence_own,
)
from spacy_uwd.stages.segmentation.constants import PATH_SCORERS
from spacy_uwd.stages.segmentation.paths import LengthModel, WordTagModel, cut_longest_first
from spacy_uwd.stages.segmentation.shapes import join_shapes
from spacy_uwd.stages.segmentation.soft_matching import match_soft_words, move_cuts, set_edges
from spacy_uwd.text.numbers import SIGNS

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.lexicon.soft_words import SoftWords
    from spacy_uwd.stages.segmentation.bounds import (
        cut_blocked,
        cut_into_pieces,
        find_spans,
        join_mixed_words,
        join_numbers,
    )
    from spacy_uwd.stages.segmentation.crf import Crf
    from spacy_uwd.stages.segmentation.lattice import Lattice
    from spacy_uwd.stages.segmentation.model import CharacterModel
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.text.atoms import find_cuts
    from spacy_uwd.text.normalized import Text


def atom_pattern(rules: list[Rule], actions: tuple[str, ...]) -> regex.Pattern[str]:
    expressions = [f"(?:{rule.expression})" for rule in rules if rule.action in actions]
    return regex.compile("|".join(expressions) or "(?!)")


def _atom_test(rules: list[Rule], actions: tuple[str, ...]) -> Callable[[str], bool]:
    pattern = atom_pattern(rules, actions)
    return lru_cache(4096)(lambda folded: pattern.fullmatch(folded.lstrip(SIGNS)) is not None)


def word_coverage(lexicon: Lexicon, raw: str) -> int:
    """Count the characters in known words of two or more. Only real Chinese has many."""
    text = Text(raw)
    lattice: Lattice = Lattice(lexicon, text).within(find_cuts(text))
    covered: Int = 0
    reached: Int = 0
    for start in range(lattice.size):
        for edge in range(lattice.offsets[start], lattice.offsets[start + 1]):
            end = lattice.end_of(edge)
            if end - start > 1 and end > reached and lattice.cost_of(edge):
                covered += end - max(start, reached)
                reached = end
    return covered


class Rescorer(Protocol):
    """The network of the accurate mode, which changes the CRF's probabilities."""

    def rescore(self, text: Any, lattice: Any, crf: Any) -> Any: ...


class Segmenter:
    def __init__(
        self,
        lexicon: Lexicon,
        model: CharacterModel | None,
        rules: list[Rule],
        path_scorer: str,
        user: UserDictionary,
        network: Rescorer | None = None,
    ) -> None:
        require_choice("path_scorer", path_scorer, PATH_SCORERS)
        if path_scorer == "characters" and model is None:
            raise InputError("this pipeline has no character model; choose another path_scorer")
        self.lexicon = lexicon
        self.model = model
        self.shapes = frozenset[str]() if model is None else model.shapes
        self.user = user
        self.network = network
        self.path_scorer = path_scorer
        self.numbers = _atom_test(rules, ("number",))
        self.numbers_and_dates = _atom_test(rules, ATOM_ACTIONS)
        self.scorer: LengthModel | WordTagModel | None = None
        if path_scorer in ("previous_length", "word_tag"):
            self.scorer = (WordTagModel if path_scorer == "word_tag" else LengthModel)(lexicon)

    def segment(self, raw: str) -> Tokens:
        return self.read(Text(raw))[0]

    def read(
        self,
        text: Text,
        spans: tuple[Ints, ...] | None = None,
        matches: DictionaryMatches | None = None,
    ) -> tuple[Tokens, DictionaryMatches]:
        """Segment a text. Return the tokens, and the user dictionary's matches.

        If the tokens exist already, `spans` gives their starts and ends, and `matches` gives the
        matches of the dictionary that made them.
        """
        with self.user.lock:
            return self._read(text, spans, matches)

    def _read(
        self, text: Text, spans: tuple[Ints, ...] | None, matches: DictionaryMatches | None
    ) -> tuple[Tokens, DictionaryMatches]:
        cuts: Ints = find_cuts(text)
        model: CharacterModel | None = self.model
        if model is not None and model.shapes:
            join_shapes(text, cuts, model.shapes)
        soft_words: SoftWords = self.user.soft_words
        may_match_soft: Flag = matches is None and not soft_words.is_empty()
        if matches is None:
            # Passing an array to plain Python is slow.
            matches = (
                NO_MATCHES if self.user.matches_nothing() else self.user.matches_in(text, cuts)
            )
        user_tags: dict[int, str] = {} if matches is NO_MATCHES else fence_own(matches, cuts)
        lattice = Lattice(self.lexicon, text)
        lattice.within(cuts)
        crf: Crf | None = model.read(lattice) if model is not None else None
        scores = None
        if self.network is not None and crf is not None:
            scores = self.network.rescore(text, lattice, crf)
        # Given tokens need no bounds, unless soft words must still be matched.
        needs_bounds: Flag = spans is None or may_match_soft
        bounds: Ints = _bounds(self, lattice, crf, text.folded) if needs_bounds else ints(1)
        if may_match_soft:
            matches = match_soft_words(matches, soft_words, lattice, crf, text.folded, bounds)
        has_soft_matches: Flag = matches is not NO_MATCHES and bool(
            matches.suggested or matches.learned
        )
        if has_soft_matches and crf is not None and move_cuts(matches, lattice, crf):
            bounds = _bounds(self, lattice, crf, text.folded)
        tokens = Tokens(text, self.lexicon, crf, user_tags)
        tokens.network_scores = scores
        if spans is not None:
            tokens.at(spans[0], spans[1])
            return _with_tags(tokens, matches) if has_soft_matches else tokens, matches
        if has_soft_matches:
            set_edges(matches, lattice, bounds)
        if matches.blocked:
            cut_blocked(lattice, bounds, blocked_hashes(matches), user_tags)
        starts = IntList(lattice.size)
        ends = IntList(lattice.size)
        find_spans(text.visible, bounds, user_tags, starts, ends)
        tokens.at(starts.items[: starts.size], ends.items[: ends.size])
        return _with_tags(tokens, matches) if has_soft_matches else tokens, matches


@cython.cfunc
def _with_tags(tokens: Tokens, matches: DictionaryMatches) -> Tokens:
    """Set the tags of suggested words. Their TokenType is already set, so they may still merge."""
    start: Int
    for start, end, tag in matches.suggested:
        token: Int = tokens.token_at[start] - 1
        if tag and token >= 0 and tokens.ends[token] == end:
            tokens.user_tags[start] = tag
    return tokens


@cython.cfunc
def _bounds(segmenter: Segmenter, lattice: Lattice, crf: Crf | None, folded: str) -> Ints:
    bounds: Ints = ints(lattice.size + 1)
    _cut(segmenter, lattice, crf, folded, bounds)
    return bounds


@cython.cfunc
def _cut(segmenter: Segmenter, lattice: Lattice, crf: Crf | None, folded: str, bounds: Ints) -> Int:
    bounds[0] = bounds[lattice.size] = 1
    if segmenter.path_scorer == "characters" and crf is not None:
        _follow_model(lattice, crf, folded, bounds, segmenter.numbers_and_dates)
        join_mixed_words(lattice, crf, bounds)
        # Whether 五年 is a date or five years is the model's decision.
        return join_numbers(lattice, crf, folded, bounds, segmenter.numbers)
    if segmenter.path_scorer == "max_match":
        cut_longest_first(lattice, bounds)
    elif segmenter.scorer is not None:
        segmenter.scorer.cut(lattice, bounds)
    else:
        lattice.cut_cheapest(0, lattice.size, bounds, None)
    return join_numbers(lattice, None, folded, bounds, segmenter.numbers_and_dates)


@cython.cfunc
def _follow_model(
    lattice: Lattice, crf: Crf, folded: str, bounds: Ints, is_atom: Callable[[str], bool]
) -> Int:
    """Cut where the model does, and cut its unknown words further, into known pieces."""
    start: Int = 0
    for end in range(1, lattice.size + 1):
        if crf.cut_probability(end) <= 0.5:
            continue
        bounds[end] = 1
        if end - start > 1:
            cut_into_pieces(lattice, crf, folded, bounds, is_atom, start, end)
        start = end
    return 0
