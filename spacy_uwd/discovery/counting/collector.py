"""Collecting the words and the recurring n-grams of a shard, from the analyses of its blocks."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntList, IntMap, hash_codes
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.discovery.counting.constants import (
        AMPLE_NGRAM_COUNT,
        KNOWN_CONFIDENCE,
        MAX_NGRAM_LENGTH,
        MAX_NGRAM_TOKENS,
        MIN_NGRAM_SHARE,
        ROW_WIDTH,
        MentionField,
    )
    from spacy_uwd.stages.recurrence.constants import MIN_CONFIDENCE
    from spacy_uwd.stages.recurrence.ngrams import NgramFinder
    from spacy_uwd.stages.segmentation.constants import Joinability, TokenType
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.verification.candidates import Candidates
    from spacy_uwd.text.normalized import Text


@cython.final
@cython.cclass
class Collector:
    text: Text
    # The offsets in the shard, and the `Joinability`, of every token so far.
    starts: IntList
    ends: IntList
    joinabilities: IntList
    # For each string, tag and kind: where its row of `MentionField` starts in `rows`.
    row_starts: IntMap
    rows: IntList

    def __init__(self, text: Text) -> None:
        self.text = text
        self.starts, self.ends, self.joinabilities = IntList(), IntList(), IntList()
        self.row_starts, self.rows = IntMap(), IntList()

    def add(self, candidates: Candidates, offset: Int) -> None:
        """Add the known words and likely candidates of the block that starts at `offset`."""
        tokens: Tokens = candidates.tokens
        if not 0 <= offset <= len(self.text.codes) - len(tokens.codes):
            raise ValueError("a block lies outside its shard")
        for item in range(candidates.live.size):
            each = candidates.live.items[item]
            if candidates.confidences[each] >= MIN_CONFIDENCE:
                start, end = offset + candidates.start(each), offset + candidates.end(each)
                thousandths: Int = int(1000 * candidates.confidences[each] + 0.5)
                self._add_mention(
                    start, end, candidates.tags[each], candidates.kinds[each], thousandths
                )
        joined: Ints = candidates.joined()
        for token in range(tokens.size):
            start, end, token_type = tokens.starts[token], tokens.ends[token], tokens.types[token]
            is_short_atom: Flag = token_type <= TokenType.LATIN and end - start <= 2
            self._add_token(
                offset + start, offset + end, token_type <= TokenType.WORD or is_short_atom
            )
            is_continued: Flag = token + 1 < tokens.size and joined[token + 1] != 0
            is_piece: Flag = joined[token] != 0 or is_continued
            if (
                (token_type == TokenType.WORD or token_type == TokenType.OWN)
                and end - start > 1
                and not is_piece
            ):
                probability: float = KNOWN_CONFIDENCE
                if tokens.crf is not None:
                    probability = tokens.crf.word_probability(start, end)
                thousandths = int(1000 * probability)
                self._add_mention(offset + start, offset + end, tokens.tags[token], 0, thousandths)

    def words(self) -> list[tuple[str, int, int, int, int]]:
        """Return rows of text, tag, kind, mentions and summed confidence in thousandths."""
        rows: Ints = self.rows.items
        words = []
        for row in range(self.rows.size // ROW_WIDTH):
            at = ROW_WIDTH * row
            text = self.text.folded[rows[at + MentionField.START] : rows[at + MentionField.END]]
            tag, kind = rows[at + MentionField.TAG], rows[at + MentionField.KIND]
            mentions = rows[at + MentionField.MENTIONS]
            words.append((text, tag, kind, mentions, rows[at + MentionField.THOUSANDTHS]))
        return words

    def ngrams(self, min_count: Int) -> list[str]:
        """Return the n-grams of tokens that recur in the shard and contain no punctuation."""
        size = self.starts.size
        starts: Ints = self.starts.items
        ends: Ints = self.ends.items
        counts = IntMap()
        hashes: Ints = ints(size)
        frequency: Ints = ints(size)
        for token in range(size):
            hashes[token] = hash_codes(self.text.codes, starts[token], ends[token])
            counts.add(hashes[token], 1)
        for token in range(size):
            frequency[token] = counts.get(hashes[token], 0)
        finder = NgramFinder(
            min_count, MIN_NGRAM_SHARE, AMPLE_NGRAM_COUNT, MAX_NGRAM_TOKENS, MAX_NGRAM_LENGTH, True
        )
        found = finder.find(
            self.text.codes, starts, ends, hashes, frequency, self.joinabilities.items
        )
        ngrams = []
        for item in range(found.size // 2):
            first, stop = found.items[2 * item], found.items[2 * item + 1]
            ngrams.append(self.text.folded[starts[first] : ends[stop - 1]])
        return ngrams

    @cython.cfunc
    def _add_mention(self, start: Int, end: Int, tag: Int, kind: Int, thousandths: Int) -> Int:
        key = mix(mix(hash_codes(self.text.codes, start, end), tag), kind)
        at = self.row_starts.get(key, -1)
        if at < 0:
            at = self.row_starts.put(key, self.rows.size)
            for _ in range(ROW_WIDTH):
                self.rows.append(0)
            self.rows.items[at + MentionField.START] = start
            self.rows.items[at + MentionField.END] = end
            self.rows.items[at + MentionField.TAG] = tag
            self.rows.items[at + MentionField.KIND] = kind
        self.rows.items[at + MentionField.MENTIONS] += 1
        self.rows.items[at + MentionField.THOUSANDTHS] += thousandths
        return 0

    @cython.cfunc
    def _add_token(self, start: Int, end: Int, is_joinable: Flag) -> Int:
        joinability: Int = Joinability.CLOSED
        if is_joinable:
            touches: Flag = self.ends.size > 0 and self.ends.items[self.ends.size - 1] == start
            joinability = Joinability.CONTINUING if touches else Joinability.JOINABLE
        self.starts.append(start)
        self.ends.append(end)
        return self.joinabilities.append(joinability)
