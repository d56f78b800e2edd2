"""Converting tokens and tags between the engine and a Doc. It passes numbers, which is faster."""

from __future__ import annotations

import threading
from typing import Any

import cython
import numpy as np
from spacy.attrs import IDX, LEMMA, LENGTH, ORTH, POS, TAG
from spacy.parts_of_speech import IDS
from spacy.tokens import Doc

from spacy_uwd.core.native import as_ints
from spacy_uwd.engine.results.alignment import AlignedTokens, tags_to_original, tokens_from_original
from spacy_uwd.lexicon.tagsets import TagSet
from spacy_uwd.text.normalized import Text

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntMap
    from spacy_uwd.core.native import Flag, Int, Ints, all_bytes_of, mix
    from spacy_uwd.engine.results.output_tokens import OutputTokens
    from spacy_uwd.lexicon.constants import Reserved
    from spacy_uwd.stages.segmentation.tokens import Tokens

_UNSIGNED = cython.declare(cython.ulonglong, 0xFFFFFFFFFFFFFFFF)
# The part of a spaCy string's hash that is a key of an IntMap.
_KEY_BITS = cython.declare(cython.longlong, (1 << 61) - 1)
# Up to so many, setting each token costs less than making an array.
_FEW_TOKENS = cython.declare(cython.longlong, 30)


@cython.final
@cython.cclass
class DocMaker:
    vocab: Any
    lock: Any
    # spaCy's number for each word that the vocabulary will keep, by the word's hash.
    orths: IntMap
    # For each tag, spaCy's numbers for it and for its Universal POS; and the way back.
    tags: Ints
    universal: Ints
    tag_ids: IntMap

    def __init__(self, vocab: Any, tagset: TagSet) -> None:
        self.vocab = vocab
        self.lock = threading.Lock()
        self.orths = IntMap()
        added = [vocab.strings.add(name, allow_transient=False) for name in tagset.names]
        self.tags = as_ints(np.array(added, np.uint64).view(np.int64))
        self.universal = as_ints([IDS[name] for name in tagset.universal])
        self.tag_ids = IntMap()
        for tag in range(len(self.tags)):
            self.tag_ids.put(self.tags[tag] & _KEY_BITS, tag)

    def untagged(self, tokens: OutputTokens) -> Doc:
        doc: Doc = self._make(tokens.text, tokens.starts, tokens.ends, ints(len(tokens.starts)))
        return doc

    def tagged(self, tokens: OutputTokens) -> Doc:
        words: Ints = ints(len(tokens.starts))
        doc: Doc = self._make(tokens.text, tokens.starts, tokens.ends, words)
        self._write_tags(doc, tokens.starts, tokens.tags, words, tokens.user_tags)
        return doc

    def write_tags(self, doc: Doc, tokens: Tokens) -> None:
        starts, tags, user_tags = tokens.starts, tokens.tags, tokens.user_tags
        if tokens.text.offsets is not None:
            aligned = _align(doc, tokens.text)[1]
            starts, tags = aligned.starts, aligned.with_blanks(tags)
            user_tags = tags_to_original(tokens.text, user_tags)
        self._write_tags(doc, starts, tags, _lemmas(doc), user_tags)

    def has_tokens(self, doc: Any, tokens: Tokens) -> Flag:
        """Whether the Doc still has these tokens. Its text never changes, so the starts tell."""
        starts = doc.to_array(IDX) if tokens.text.offsets is None else _align(doc, tokens.text)[0]
        return bool(bytes(starts) == bytes(tokens.starts))

    def read_tags(self, doc: Any, tokens: Tokens) -> Flag:
        """Give the tokens the Doc's tags. Return False if they are not the Doc's tokens."""
        table = doc.to_array([IDX, TAG])
        if tokens.text.offsets is not None:
            starts, aligned = _align(doc, tokens.text)
            table = table[aligned.is_visible]
            table[:, 0] = starts
        if len(table) != tokens.size:
            return False
        cells: Ints = table.ravel().view(np.longlong).data
        for token in range(tokens.size):
            start, tag = cells[2 * token], cells[2 * token + 1]
            if start != tokens.starts[token]:
                return False
            if tag != self.tags[tokens.tags[token]]:
                tokens.tags[token] = self.tag_ids.get(tag & _KEY_BITS, Reserved.OUTSIDE)
        return True

    @cython.cfunc
    def _make(self, raw: str, starts: Ints, ends: Ints, words: Ints) -> Any:
        """`words` starts as zeros. It gets each token's key in `orths`, and then spaCy's number."""
        size: Int = len(starts)
        spaces = bytearray(size)
        with self.lock:
            for token in range(size):
                for at in range(starts[token], ends[token]):
                    words[token] = mix(words[token], ord(raw[at]))
                self.orths.prefetch(words[token])
            for token in range(size):
                spaces[token] = ends[token] < (starts[token + 1] if token + 1 < size else len(raw))
                orth = self.orths.get(words[token], 0)
                words[token] = orth or self._add(raw[starts[token] : ends[token]], words[token])
        # Lists would hold an object for each number.
        numbers: Any = memoryview(all_bytes_of(words)).cast("Q")
        flags: Any = spaces
        return Doc(self.vocab, numbers, flags)

    @cython.cfunc
    def _add(self, word: str, key: Int) -> Int:
        unsigned = self.vocab.strings.add(word)
        orth: Int = unsigned - (unsigned >> 63 << 64)
        # What is added inside a memory zone is freed at its end.
        return orth if self.vocab.in_memory_zone else self.orths.put(key, orth)

    @cython.cfunc
    def _write_tags(
        self, doc: Any, starts: Ints, tags: Ints, lemmas: Ints, user_tags: dict[int, str]
    ) -> Int:
        size: Int = len(tags)
        if size <= _FEW_TOKENS:
            for token in range(size):
                each = doc[token]
                each.tag, each.pos = self.tags[tags[token]] & _UNSIGNED, self.universal[tags[token]]
                each.lemma = lemmas[token] & _UNSIGNED
        else:
            columns = np.empty(3 * size, np.longlong)
            cells: Ints = columns.data
            for token in range(size):
                cells[token] = self.tags[tags[token]]
                cells[size + token] = self.universal[tags[token]]
                cells[2 * size + token] = lemmas[token]
            doc.from_array([TAG, POS, LEMMA], np.ndarray((size, 3), np.uint64, columns, order="F"))
        # A user's tag stands even if the tag set lacks it.
        for token in range(size if user_tags else 0):
            if user_tags.get(starts[token]):
                doc[token].tag_ = user_tags[starts[token]]
        return 0


def token_spans(doc: Any) -> tuple[Any, Any]:
    """The starts and the ends of a Doc's tokens."""
    starts, lengths = doc.to_array([IDX, LENGTH]).reshape(-1, 2).T
    return as_ints(starts), as_ints(starts + lengths)


@cython.cfunc
def _lemmas(doc: Any) -> Ints:
    """Chinese does not inflect, so a token's lemma is its text, unless it has one already."""
    size: Int = len(doc)
    lemmas: Ints = ints(size)
    if size:
        cells: Ints = doc.to_array([LEMMA, ORTH]).ravel().view(np.longlong).data
        for token in range(size):
            lemmas[token] = cells[2 * token] or cells[2 * token + 1]
    return lemmas


def _align(doc: Any, text: Text) -> tuple[Any, AlignedTokens]:
    """Return the starts of the Doc's visible tokens in the visible text, and all its tokens."""
    starts, ends = token_spans(doc)
    visible_starts, _, is_visible = tokens_from_original(text, starts, ends)
    return visible_starts, AlignedTokens(starts, ends, is_visible)
