"""The runs of tokens that recur within one document."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.lexicon.constants import Role
    from spacy_uwd.stages.recurrence.constants import (
        MAX_CHARACTERS,
        MAX_PIECES,
        MIN_MENTIONS,
        MIN_PROBABILITY_WITH_FUNCTION,
        MIN_SHARE,
    )
    from spacy_uwd.stages.segmentation.tokens import Tokens


def find_repeats(tokens: Tokens) -> IntList:
    """The first token and the stop of each mention, one after the other."""
    found = IntList(8)
    singles = IntMap(min(tokens.size, 1 << 14))
    frequent: Int = 0
    for token in range(tokens.size):
        if tokens.joinable(token):
            frequent += singles.add(tokens.hashes[token], 1) == MIN_MENTIONS
    if not frequent:
        return found
    frequency: Ints = ints(tokens.size)
    # For each run that is still growing, by its first token.
    firsts = IntList(tokens.size)
    keys: Ints = ints(tokens.size)
    rarest: Ints = ints(tokens.size)
    for token in range(tokens.size):
        keys[token] = tokens.hashes[token]
        frequency[token] = rarest[token] = singles.get(keys[token], 0)
        if frequency[token] >= MIN_MENTIONS:
            firsts.append(token)
    for size in range(2, MAX_PIECES + 1):
        if firsts.size < MIN_MENTIONS:
            break
        counts = IntMap(firsts.size)
        kept: Int = 0
        for item in range(firsts.size):
            first = firsts.items[item]
            last = first + size - 1
            goes_on: Flag = tokens.continues(last) and frequency[last] >= MIN_MENTIONS
            if goes_on and tokens.ends[last] - tokens.starts[first] <= MAX_CHARACTERS:
                keys[first] = mix(keys[first], tokens.hashes[last])
                rarest[first] = min(rarest[first], frequency[last])
                counts.add(keys[first], 1)
                firsts.items[kept] = first
                kept += 1
        firsts.size = 0
        for item in range(kept):
            first = firsts.items[item]
            count = counts.get(keys[first], 0)
            if count >= MIN_MENTIONS:
                firsts.append(first)
                if count >= MIN_SHARE * rarest[first] and _may_be_word(tokens, first, size):
                    found.append(first)
                    found.append(first + size)
    return found


@cython.cfunc
def _may_be_word(tokens: Tokens, first: Int, size: Int) -> Flag:
    last = first + size - 1
    roles = tokens.lexicon.roles[tokens.tags[first]] | tokens.lexicon.roles[tokens.tags[last]]
    if not roles & Role.FUNCTION or tokens.crf is None:
        return not roles & Role.FUNCTION
    probability: float = tokens.crf.word_probability(tokens.starts[first], tokens.ends[last])
    return probability >= MIN_PROBABILITY_WITH_FUNCTION
