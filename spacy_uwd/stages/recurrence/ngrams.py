"""Finding the n-grams of tokens that recur, in one document or in a shard of a corpus."""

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
        NGRAM_LOOKAHEAD,
    )
    from spacy_uwd.stages.segmentation.constants import Joinability
    from spacy_uwd.stages.segmentation.tokens import Tokens


class NgramFinder:
    """Grows n-grams one token at a time, and drops each as soon as it is too rare.

    An n-gram is reported if it occurs `min_count` times and has `min_share` of the occurrences of
    its rarest token. From `ample_count` occurrences on, it needs no share; 0 turns that off.
    With `by_string`, n-grams with the same characters and the same number of tokens count as one,
    and only the first mention is reported. Otherwise the tokens must be equal, and all mentions
    are reported.
    """

    def __init__(
        self,
        min_count: Int,
        min_share: float,
        ample_count: Int,
        max_tokens: Int,
        max_characters: Int,
        by_string: Flag,
    ) -> None:
        self.min_count = min_count
        self.min_share = min_share
        self.ample_count = ample_count
        self.max_tokens = max_tokens
        self.max_characters = max_characters
        self.by_string = by_string

    def find(
        self,
        codes: Ints,
        starts: Ints,
        ends: Ints,
        hashes: Ints,
        frequency: Ints,
        joinabilities: Ints,
    ) -> IntList:
        """Return each mention as two items: its first token, and the token after its last.

        `codes` is the text. The other arrays have an item for each token: its offsets, its hash,
        how often it occurs, and its `Joinability`.
        """
        size: Int = len(frequency)
        # The first tokens of the n-grams that are still growing. They index the next two arrays.
        firsts = IntList(size)
        keys: Ints = ints(size)
        rarest: Ints = ints(size)
        for token in range(size):
            if joinabilities[token] != Joinability.CLOSED:
                firsts.append(token)
                keys[token] = hashes[token]
                rarest[token] = frequency[token]
        found = IntList(8)
        for length in range(2, self.max_tokens + 1):
            if firsts.size < self.min_count:
                break
            kept: Int = 0
            for item in range(firsts.size):
                first = firsts.items[item]
                last = first + length - 1
                can_grow: Flag = last < size and joinabilities[last] == Joinability.CONTINUING
                if not can_grow or ends[last] - starts[first] > self.max_characters:
                    continue
                if self.by_string:
                    for at in range(starts[last], ends[last]):
                        keys[first] = mix(keys[first], codes[at])
                else:
                    keys[first] = mix(keys[first], hashes[last])
                rarest[first] = min(rarest[first], frequency[last])
                firsts.items[kept] = first
                kept += 1
            firsts.size = kept
            self._keep_frequent(firsts, keys, rarest, length, found)
        return found

    def _keep_frequent(
        self, firsts: IntList, keys: Ints, rarest: Ints, length: Int, found: IntList
    ) -> Int:
        """Count the n-grams of one length, drop the rare ones from `firsts`, and add to `found`."""
        size = firsts.size
        counts = IntMap(size)
        for item in range(size):
            counts.prefetch(keys[firsts.items[min(item + NGRAM_LOOKAHEAD, size - 1)]])
            counts.add(keys[firsts.items[item]], 1)
        firsts.size = 0
        for item in range(size):
            counts.prefetch(keys[firsts.items[min(item + NGRAM_LOOKAHEAD, size - 1)]])
            first = firsts.items[item]
            stored = counts.get(keys[first], 0)
            count: Int = max(stored, -stored)
            if count < self.min_count:
                continue
            firsts.append(first)
            # A negative count marks a string whose first mention has been seen.
            if stored < 0:
                continue
            if self.by_string:
                counts.put(keys[first], -count)
            if 0 < self.ample_count <= count or count >= self.min_share * rarest[first]:
                found.append(first)
                found.append(first + length)
        return 0


_IN_DOCUMENT = NgramFinder(MIN_MENTIONS, MIN_SHARE, 0, MAX_PIECES, MAX_CHARACTERS, False)


def find_repeats(tokens: Tokens) -> IntList:
    """Return the mentions of the n-grams that recur in a document, as `NgramFinder.find` does."""
    counts = IntMap(min(tokens.size, 1 << 14))
    frequent: Int = 0
    for token in range(tokens.size):
        if tokens.joinable(token):
            frequent += counts.add(tokens.hashes[token], 1) == MIN_MENTIONS
    if not frequent:
        return IntList(8)
    frequency: Ints = ints(tokens.size)
    joinabilities: Ints = ints(tokens.size)
    for token in range(tokens.size):
        frequency[token] = counts.get(tokens.hashes[token], 0)
        # A rare token cannot be part of a frequent n-gram, so it stays closed.
        if frequency[token] >= MIN_MENTIONS:
            joinabilities[token] = (
                Joinability.CONTINUING if tokens.continues(token) else Joinability.JOINABLE
            )
    found: IntList = _IN_DOCUMENT.find(
        tokens.codes, tokens.starts, tokens.ends, tokens.hashes, frequency, joinabilities
    )
    mentions = found.size // 2
    found.size = 0
    for mention in range(mentions):
        first, stop = found.items[2 * mention], found.items[2 * mention + 1]
        if _may_be_word(tokens, first, stop - 1):
            found.append(first)
            found.append(stop)
    return found


@cython.cfunc
def _may_be_word(tokens: Tokens, first: Int, last: Int) -> Flag:
    """An n-gram that starts or ends with a function word needs the character model's support."""
    roles = tokens.lexicon.roles[tokens.tags[first]] | tokens.lexicon.roles[tokens.tags[last]]
    if not roles & Role.FUNCTION or tokens.crf is None:
        return not roles & Role.FUNCTION
    probability: float = tokens.crf.word_probability(tokens.starts[first], tokens.ends[last])
    return probability >= MIN_PROBABILITY_WITH_FUNCTION
