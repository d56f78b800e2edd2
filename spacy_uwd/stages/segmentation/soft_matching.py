"""Match suggested and learned words where the context allows them.

A mention's log-odds combine the CRF's probabilities with what is known of the word. The CRF is
trusted far more on the edges than on the inside. It confidently cuts a new word made of common
characters, but it is seldom wrong that 服务 has no cut.
"""

from __future__ import annotations

import cython

from spacy_uwd.lexicon.soft_words import MAX_COUNT
from spacy_uwd.lexicon.user import DictionaryMatches

if not cython.compiled:
    from math import log

    from spacy_uwd.core.buffers import ints, reals
    from spacy_uwd.core.containers import IntList
    from spacy_uwd.core.linear import sigmoid
    from spacy_uwd.core.native import Flag, Int, Ints, Reals
    from spacy_uwd.lexicon.soft_words import SoftWords
    from spacy_uwd.stages.segmentation.constants import (
        COUNT_WEIGHT,
        EDGE_WEIGHT,
        LABELS,
        LEARNED_INSIDE_WEIGHT,
        LEARNED_ODDS,
        LENGTH_ODDS,
        MAX_CONFIDENCE,
        MAX_COUNTED,
        MAX_CREDITED_LENGTH,
        MAX_NESTED_ODDS,
        MIN_PROBABILITY,
        SUGGESTED_INSIDE_WEIGHT,
        SUGGESTED_ODDS,
        SURE_ODDS,
        UNMODELLED_EDGE,
        UNMODELLED_MERGE,
        USUAL_COUNT,
        Label,
    )
    from spacy_uwd.stages.segmentation.crf import Crf
    from spacy_uwd.stages.segmentation.lattice import Lattice
    from spacy_uwd.text.constants import CharacterType, Cut


def match_soft_words(
    matches: DictionaryMatches,
    soft_words: SoftWords,
    lattice: Lattice,
    crf: Crf | None,
    folded: str,
    bounds: Ints,
) -> DictionaryMatches:
    """Return `matches` with the accepted mentions. `bounds` has the cuts made without them."""
    found: IntList = soft_words.scan(lattice.codes)
    if not found.size:
        return matches
    size: Int = found.size // 2
    odds: Reals = reals(size)
    # How many of the characters before each place are in a user's word or a protected match.
    own: Ints = ints(lattice.size + 1)
    start: Int
    end: Int
    item: Int
    at: Int
    for start, end, _ in matches.own:
        for at in range(start, end):
            own[at + 1] = 1
    for at in range(lattice.size):
        own[at + 1] += own[at]
    suggested, learned, known = [], [], set()
    for item in range(size):
        start, end = found.items[2 * item], found.items[2 * item + 1]
        if own[start] < own[end] or not _may_match(lattice, bounds, start, end):
            continue
        odds[item] = _odds(soft_words, folded[start:end], crf, bounds, start)
    chosen: Ints = _choose(found, odds, lattice.size)
    for item in range(size):
        start, end = found.items[2 * item], found.items[2 * item + 1]
        is_known: Flag = lattice.is_known(start, end)
        if end - start > 1 and not is_known and folded[start:end] in soft_words.suggested:
            known.add(folded[start:end])
        if not chosen[item]:
            continue
        word = folded[start:end]
        record = soft_words.learned.get(word)
        if record is not None and not is_known:
            thousandths: Int = int(1000 * sigmoid(odds[item]) + 0.5)
            confidence = thousandths / 1000.0
            learned.append((start, end, record.kind, record.tag, confidence, record.occurrences))
            continue
        tag = soft_words.suggested[word][0] if record is None else ""
        # Most words of a large dictionary change nothing, and a Doc need not carry those.
        if tag or not ((is_known or end - start == 1) and _is_token(bounds, start, end)):
            suggested.append((start, end, tag))
    return DictionaryMatches(matches.own, matches.blocked, suggested, sorted(known), learned)


@cython.cfunc
def _odds(soft_words: SoftWords, word: str, crf: Crf | None, bounds: Ints, start: Int) -> float:
    """Return the log-odds of a mention, or 0 for a word that was removed."""
    suggestion, record = soft_words.suggested.get(word), soft_words.learned.get(word)
    if suggestion is None and record is None:
        return 0.0
    end: Int = start + len(word)
    if end - start == 1:
        # One character never beats a word. If it may be a piece of one, its tag would mislead.
        is_alone: Flag = crf is None or crf.word_probability(start, end) > MAX_CONFIDENCE
        return MIN_PROBABILITY if is_alone else 0.0
    inside: float = _inside(crf, bounds, start, end)
    odds: float = 0.0
    if suggestion is not None:
        odds = SUGGESTED_ODDS + SUGGESTED_INSIDE_WEIGHT * inside
        odds += _count_odds(suggestion[1] or USUAL_COUNT)
        if suggestion[1] == MAX_COUNT:
            odds = SURE_ODDS
        odds += LENGTH_ODDS * (min(end - start, MAX_CREDITED_LENGTH) - 2)
    elif record is not None:
        if crf is not None and crf.contradicts(start, end):
            return 0.0
        odds = LEARNED_ODDS + LEARNED_INSIDE_WEIGHT * inside
        odds += _count_odds(record.occurrences) + _confidence_odds(record.confidence)
    if _is_nested(crf, bounds, start, end):
        odds = min(odds, MAX_NESTED_ODDS)
    return odds + EDGE_WEIGHT * _edges(crf, bounds, start, end)


@cython.cfunc
def _may_match(lattice: Lattice, bounds: Ints, start: Int, end: Int) -> Flag:
    if end - start == 1:
        return bounds[start] != 0 and bounds[end] != 0
    return _may_cut(lattice, bounds, start) and _may_cut(lattice, bounds, end)


@cython.cfunc
def _may_cut(lattice: Lattice, bounds: Ints, at: Int) -> Flag:
    """Whether a cut is allowed: not inside an atom or a number in Chinese numerals."""
    if bounds[at] or lattice.cuts[at] == Cut.NEVER:
        return bounds[at] != 0
    return (
        lattice.char_types[at - 1] != CharacterType.NUMERAL
        or lattice.char_types[at] != CharacterType.NUMERAL
    )


@cython.cfunc
def _is_token(bounds: Ints, start: Int, end: Int) -> Flag:
    for at in range(start + 1, end):
        if bounds[at]:
            return False
    return bounds[start] != 0 and bounds[end] != 0


@cython.cfunc
def _count_odds(count: float) -> float:
    return COUNT_WEIGHT * log(min(count, MAX_COUNTED) / USUAL_COUNT)


@cython.cfunc
def _confidence_odds(confidence: float) -> float:
    confidence = min(max(confidence, 1 - MAX_CONFIDENCE), MAX_CONFIDENCE)
    return log(confidence / (1 - confidence))


@cython.cfunc
def _inside(crf: Crf | None, bounds: Ints, start: Int, end: Int) -> float:
    """Return the log-probability that the mention has no cut inside, given its edges."""
    if crf is not None and crf.word_probability(start, end) > 0.0:
        edges: float = _edges(crf, bounds, start, end)
        return min(_log(crf.word_probability(start, end)) - edges, 0.0)
    # The CRF also gives no probability to a word that contains a space or punctuation.
    inner_cuts: Int = 0
    for at in range(start + 1, end):
        inner_cuts += bounds[at]
    return UNMODELLED_MERGE * inner_cuts


@cython.cfunc
def _edges(crf: Crf | None, bounds: Ints, start: Int, end: Int) -> float:
    """Return the log-probability of a cut at both ends."""
    if crf is None:
        return UNMODELLED_EDGE * (2 - bounds[start] - bounds[end])
    return _log(crf.cut_probability(start)) + _log(crf.cut_probability(end))


@cython.cfunc
def _is_nested(crf: Crf | None, bounds: Ints, start: Int, end: Int) -> Flag:
    """Whether the mention lies within a longer word, known or not."""
    for at in range(start + 1, end):
        if _is_cut(crf, bounds, at):
            return False
    return not (_is_cut(crf, bounds, start) and _is_cut(crf, bounds, end))


@cython.cfunc
def _is_cut(crf: Crf | None, bounds: Ints, at: Int) -> Flag:
    return bounds[at] != 0 if crf is None else crf.cut_probability(at) > 0.5


@cython.cfunc
def _log(probability: float) -> float:
    return log(max(probability, MIN_PROBABILITY))


@cython.cfunc
def _choose(found: IntList, odds: Reals, length: Int) -> Ints:
    """Mark the non-overlapping mentions with the largest sum of log-odds times length."""
    totals: Reals = reals(length + 1)
    # For each position, the number of the mention that the best path takes, plus one.
    steps: Ints = ints(length + 1)
    item: Int = len(odds) - 1
    start: Int
    for start in range(length - 1, -1, -1):
        totals[start] = totals[start + 1]
        while item >= 0 and found.items[2 * item] == start:
            end: Int = found.items[2 * item + 1]
            total: float = totals[end] + odds[item] * (end - start)
            if odds[item] > 0.0 and total > totals[start]:
                totals[start] = total
                steps[start] = item + 1
            item -= 1
    chosen: Ints = ints(len(odds))
    start = 0
    while start < length:
        if steps[start]:
            chosen[steps[start] - 1] = 1
            start = found.items[2 * steps[start] - 1]
        else:
            start += 1
    return chosen


def move_cuts(matches: DictionaryMatches, lattice: Lattice, crf: Crf) -> Flag:
    """Force a cut in the CRF at each accepted edge that it doubts. Return whether there was one.

    Nothing else changes, so a longer word around an accepted one keeps its probability.
    """
    doubted = set()
    at: Int
    for at in _accepted_edges(matches):
        if lattice.cuts[at] == Cut.FREE and crf.cut_probability(at) <= 0.5:
            doubted.add(at)
    for at in doubted:
        crf.potentials[LABELS * at + Label.MIDDLE] = 0.0
        crf.potentials[LABELS * at + Label.END] = 0.0
    done_until: Int = 0
    for at in sorted(doubted):
        if at > done_until:
            first: Int = at
            done_until = at
            while lattice.cuts[first] != Cut.MUST:
                first -= 1
            while lattice.cuts[done_until] != Cut.MUST:
                done_until += 1
            crf.forward_backward(first, done_until)
    return len(doubted) > 0


def set_edges(matches: DictionaryMatches, lattice: Lattice, bounds: Ints) -> None:
    """Make a suggested word one token. A learned word stays in pieces, like any unknown word."""
    start: Int
    end: Int
    at: Int
    for at in _accepted_edges(matches):
        _split(lattice, bounds, at)
    for start, end, _ in matches.suggested:
        for at in range(start + 1, end):
            bounds[at] = 0


@cython.cfunc
def _accepted_edges(matches: DictionaryMatches) -> list[int]:
    edges = [at for mention in matches.suggested for at in mention[:2]]
    return edges + [at for mention in matches.learned for at in mention[:2]]


@cython.cfunc
def _split(lattice: Lattice, bounds: Ints, at: Int) -> Int:
    """Cut a token in two, and each half into known pieces."""
    start: Int = at
    end: Int = at
    while not bounds[start]:
        start -= 1
    while not bounds[end]:
        end += 1
    if start < end:
        lattice.cut_cheapest(start, at, bounds, None)
        lattice.cut_cheapest(at, end, bounds, None)
    return 0
