"""The fast mode: the words of the character model, without pieces and later stages."""

from __future__ import annotations

import cython

from spacy_uwd.lexicon.user import NO_MATCHES, blocked_hashes, fence_own
from spacy_uwd.stages.segmentation.segmenter import Segmenter
from spacy_uwd.stages.segmentation.shapes import join_shapes
from spacy_uwd.stages.segmentation.soft_matching import match_soft_words, move_cuts, set_edges

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.native import Flag, Int, Ints
    from spacy_uwd.lexicon.soft_words import SoftWords
    from spacy_uwd.stages.extraction.constants import MAX_LENGTH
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
    from spacy_uwd.stages.segmentation.tokens import is_chinese_word
    from spacy_uwd.text.atoms import find_cuts
    from spacy_uwd.text.constants import CharacterType
    from spacy_uwd.text.normalized import Text


def find_whole_words(segmenter: Segmenter, text: Text, starts: IntList, ends: IntList) -> Int:
    """Append the offsets of the words. Hold the lock of the user's dictionary."""
    model: CharacterModel | None = segmenter.model
    user, folded = segmenter.user, text.folded
    at: Int
    assert model is not None
    cuts: Ints = find_cuts(text)
    if model.shapes:
        join_shapes(text, cuts, model.shapes)
    # Passing an array to plain Python is slow.
    matches = NO_MATCHES if user.matches_nothing() else user.matches_in(text, cuts)
    user_tags: dict[int, str] = {} if matches is NO_MATCHES else fence_own(matches, cuts)
    lattice = Lattice(segmenter.lexicon, text)
    lattice.within(cuts)
    soft_words: SoftWords = user.soft_words
    has_soft_words: Flag = not soft_words.is_empty() and soft_words.scan(lattice.codes).size > 0
    # Only these two need probabilities.
    crf: Crf | None = model.read(lattice) if has_soft_words or model.is_tuned else None
    bounds: Ints = model.best_cuts(lattice) if crf is None else _likely_cuts(lattice, crf)
    _mend_words(segmenter, lattice, crf, folded, bounds)
    if has_soft_words and crf is not None:
        matches = match_soft_words(matches, soft_words, lattice, crf, folded, bounds)
        if move_cuts(matches, lattice, crf):
            bounds = _likely_cuts(lattice, crf)
            _mend_words(segmenter, lattice, crf, folded, bounds)
        set_edges(matches, lattice, bounds)
        for mention in matches.learned:
            for at in range(mention[0] + 1, mention[1]):
                bounds[at] = 0
    if matches.blocked:
        cut_blocked(lattice, bounds, blocked_hashes(matches), user_tags)
    return find_spans(text.visible, bounds, user_tags, starts, ends)


@cython.cfunc
def _likely_cuts(lattice: Lattice, crf: Crf) -> Ints:
    bounds: Ints = ints(lattice.size + 1)
    for at in range(lattice.size + 1):
        bounds[at] = crf.cut_probability(at) > 0.5
    return bounds


@cython.cfunc
def _mend_words(
    segmenter: Segmenter, lattice: Lattice, crf: Crf | None, folded: str, bounds: Ints
) -> Int:
    """Cut the words that no verifier would accept, and join those that rules make."""
    start: Int = 0
    types: Int = CharacterType.HAN
    for end in range(1, lattice.size + 1):
        types |= lattice.char_types[end - 1]
        if not bounds[end]:
            continue
        is_unusual: Flag = types != CharacterType.HAN and end - start > 1
        if end - start > MAX_LENGTH or (
            is_unusual and not is_chinese_word(lattice.char_types, start, end)
        ):
            cut_into_pieces(lattice, crf, folded, bounds, segmenter.numbers_and_dates, start, end)
        start, types = end, CharacterType.HAN
    join_mixed_words(lattice, crf, bounds)
    return join_numbers(lattice, crf, folded, bounds, segmenter.numbers)
