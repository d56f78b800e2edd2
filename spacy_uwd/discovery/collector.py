"""Gathering the words and the recurring n-grams of a shard, from the analyses of its blocks."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntList, IntMap, hash_codes
    from spacy_uwd.core.native import Flag, Int, Ints, mix
    from spacy_uwd.discovery.constants import (
        ALWAYS_FROM,
        KNOWN_CONFIDENCE,
        MAX_NGRAM_LENGTH,
        MAX_NGRAM_TOKENS,
        MIN_NGRAM_SHARE,
        NGRAM_LOOKAHEAD,
        ROW_WIDTH,
        MentionField,
    )
    from spacy_uwd.stages.recurrence.constants import MIN_CONFIDENCE
    from spacy_uwd.stages.segmentation.constants import Sort
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.verification.candidates import Candidates
    from spacy_uwd.text.normalized import Text


@cython.final
@cython.cclass
class Collector:
    text: Text
    # Of every token so far, by offset in the shard.
    starts: IntList
    ends: IntList
    joinable: IntList
    # Where the fields of each `MentionField` are.
    places: IntMap
    rows: IntList

    def __init__(self, text: Text) -> None:
        self.text = text
        self.starts, self.ends, self.joinable = IntList(), IntList(), IntList()
        self.places, self.rows = IntMap(), IntList()

    def add(self, candidates: Candidates, offset: Int) -> None:
        """Take the block that starts at an offset: its known words and its likelier candidates."""
        tokens: Tokens = candidates.tokens
        if not 0 <= offset <= len(self.text.codes) - len(tokens.codes):
            raise ValueError("a block lies outside its shard")
        for item in range(candidates.live.size):
            each = candidates.live.items[item]
            if candidates.confidences[each] >= MIN_CONFIDENCE:
                start, end = offset + candidates.start(each), offset + candidates.end(each)
                thousandths: Int = int(1000 * candidates.confidences[each] + 0.5)
                self._mention(
                    start, end, candidates.tags[each], candidates.kinds[each], thousandths
                )
        joined: Ints = candidates.joined()
        for token in range(tokens.size):
            start, end, sort = tokens.starts[token], tokens.ends[token], tokens.sorts[token]
            self.starts.append(offset + start)
            self.ends.append(offset + end)
            is_short_atom: Flag = sort <= Sort.LATIN and end - start <= 2
            self.joinable.append(sort <= Sort.WORD or is_short_atom)
            goes_on: Flag = token + 1 < tokens.size and joined[token + 1] != 0
            is_piece: Flag = joined[token] != 0 or goes_on
            if (sort == Sort.WORD or sort == Sort.OWN) and end - start > 1 and not is_piece:
                probability: float = KNOWN_CONFIDENCE
                if tokens.crf is not None:
                    probability = tokens.crf.word_probability(start, end)
                thousandths = int(1000 * probability)
                self._mention(offset + start, offset + end, tokens.tags[token], 0, thousandths)

    def words(self) -> list[tuple[str, int, int, int, int]]:
        """Rows of text, tag, kind, mentions and their confidences' sum in thousandths."""
        rows: Ints = self.rows.items
        words = []
        for row in range(self.rows.size // ROW_WIDTH):
            at = ROW_WIDTH * row
            text = self.text.folded[rows[at + MentionField.START] : rows[at + MentionField.END]]
            tag, kind = rows[at + MentionField.TAG], rows[at + MentionField.KIND]
            words.append(
                (
                    text,
                    tag,
                    kind,
                    rows[at + MentionField.MENTIONS],
                    rows[at + MentionField.THOUSANDTHS],
                )
            )
        return words

    def ngrams(self, min_count: Int) -> list[str]:
        """The n-gram extractor: recurring runs of tokens, with no punctuation."""
        size = self.starts.size
        singles = IntMap()
        frequency: Ints = ints(size)
        # By a run's first token: its characters' hash, and the frequency of its rarest token.
        keys: Ints = ints(size)
        rarest: Ints = ints(size)
        for token in range(size):
            keys[token] = self._extended(0, token)
            singles.add(keys[token], 1)
        firsts = IntList(size)
        for token in range(size):
            frequency[token] = rarest[token] = singles.get(keys[token], 0)
            if self.joinable.items[token]:
                firsts.append(token)
        found: list[str] = []
        for more in range(1, MAX_NGRAM_TOKENS):
            counts = IntMap(firsts.size)
            kept: Int = 0
            for item in range(firsts.size):
                first = firsts.items[item]
                if self._goes_on(first, first + more):
                    keys[first] = self._extended(keys[first], first + more)
                    rarest[first] = min(rarest[first], frequency[first + more])
                    firsts.items[kept] = first
                    kept += 1
            for item in range(kept):
                counts.prefetch(keys[firsts.items[min(item + NGRAM_LOOKAHEAD, kept - 1)]])
                counts.add(keys[firsts.items[item]], 1)
            seen = IntMap()
            firsts.size = 0
            for item in range(kept):
                counts.prefetch(keys[firsts.items[min(item + NGRAM_LOOKAHEAD, kept - 1)]])
                first = firsts.items[item]
                count = counts.get(keys[first], 0)
                if count < min_count:
                    continue
                firsts.append(first)
                is_common: Flag = count >= ALWAYS_FROM or count >= MIN_NGRAM_SHARE * rarest[first]
                if seen.add(keys[first], 1) == 1 and is_common:
                    start, end = self.starts.items[first], self.ends.items[first + more]
                    found.append(self.text.folded[start:end])
        return found

    @cython.cfunc
    def _mention(self, start: Int, end: Int, tag: Int, kind: Int, thousandths: Int) -> Int:
        key = mix(mix(hash_codes(self.text.codes, start, end), tag), kind)
        at = self.places.get(key, -1)
        if at < 0:
            at = self.places.put(key, self.rows.size)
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
    def _goes_on(self, first: Int, last: Int) -> Flag:
        if last >= self.starts.size or not self.joinable.items[last]:
            return False
        touches: Flag = self.starts.items[last] == self.ends.items[last - 1]
        return touches and self.ends.items[last] - self.starts.items[first] <= MAX_NGRAM_LENGTH

    @cython.cfunc
    def _extended(self, key: Int, token: Int) -> Int:
        for at in range(self.starts.items[token], self.ends.items[token]):
            key = mix(key, self.text.codes[at])
        return key
