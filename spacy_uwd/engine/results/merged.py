"""A text's final words: its tokens, with each unknown word made one."""

from __future__ import annotations

import cython

if not cython.compiled:
    from spacy_uwd.core.buffers import ints, packed
    from spacy_uwd.core.native import Int, Ints, Packed, bytes_of
    from spacy_uwd.stages.segmentation.tokens import Tokens
    from spacy_uwd.stages.verification.candidates import Candidates


class Merged:
    """`merge_offsets` says where pieces met, and `user_tags` the user's tags by start."""

    def __init__(self, candidates: Candidates) -> None:
        tokens: Tokens = candidates.tokens
        # For each token, one more than the accepted candidate that it opens.
        opened: Ints = ints(tokens.size)
        user_tags: dict[int, str] = dict(tokens.user_tags) if tokens.user_tags else tokens.user_tags
        for candidate in range(candidates.size):
            if not candidates.reasons[candidate]:
                opened[candidates.firsts[candidate]] = candidate + 1
                # A suggested word's tag is not that of a longer word which it opens.
                if user_tags:
                    user_tags.pop(candidates.start(candidate), None)
        self.user_tags = user_tags
        starts: Ints = ints(tokens.size)
        ends: Ints = ints(tokens.size)
        tags: Ints = ints(tokens.size)
        merge_offsets: Packed = packed(tokens.size)
        size: Int = 0
        first: Int = 0
        while first < tokens.size:
            stop: Int = first + 1
            tags[size] = tokens.tags[first]
            if opened[first]:
                stop = candidates.stops[opened[first] - 1]
                tags[size] = candidates.tags[opened[first] - 1]
                for piece in range(first + 1, stop):
                    merge_offsets[piece - size - 1] = tokens.starts[piece]
            starts[size] = tokens.starts[first]
            ends[size] = tokens.ends[stop - 1]
            size += 1
            first = stop
        self.size = size
        self.starts = starts[:size]
        self.ends = ends[:size]
        self.tags = tags[:size]
        self.merge_offsets = bytes_of(merge_offsets, tokens.size - size)
