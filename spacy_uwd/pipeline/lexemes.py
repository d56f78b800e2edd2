"""Making a Doc from tokens. spaCy does so far faster from words' numbers than from strings."""

from __future__ import annotations

import threading
from typing import Any

import cython
from spacy.tokens import Doc

from spacy_uwd.pipeline.analyses import Surface

if not cython.compiled:
    from spacy_uwd.core.buffers import ints
    from spacy_uwd.core.containers import IntList, IntMap
    from spacy_uwd.core.native import Ints, mix
    from spacy_uwd.segmentation.tokens import Tokens

_BITS_64 = cython.declare(cython.ulonglong, 0xFFFFFFFFFFFFFFFF)


@cython.final
@cython.cclass
class DocMaker:
    vocab: Any
    lock: Any
    # spaCy's number for each word that the vocabulary will keep, by the word's hash.
    numbers: IntMap

    def __init__(self, vocab: Any) -> None:
        self.vocab = vocab
        self.lock = threading.Lock()
        self.numbers = IntMap()

    def make(self, tokens: Tokens) -> tuple[Doc, Surface]:
        raw: str = tokens.text.raw
        keys: Ints = ints(tokens.size)
        words: list[Any] = []
        new = IntList()
        with self.lock:
            for token in range(tokens.size):
                for at in range(tokens.starts[token], tokens.ends[token]):
                    keys[token] = mix(keys[token], ord(raw[at]))
                self.numbers.expect(keys[token])
            for token in range(tokens.size):
                number = self.numbers.get(keys[token], 0)
                if number:
                    words.append(number & _BITS_64)
                else:
                    words.append(raw[tokens.starts[token] : tokens.ends[token]])
                    new.append(token)
        surface = Surface(words, tokens.spaces(), tokens.starts)
        doc = Doc(self.vocab, words=words, spaces=surface.spaces)
        # What is added inside a memory zone is freed at its end.
        if new.size and not self.vocab.in_memory_zone:
            orths: Ints = doc.to_array("ORTH").view("int64").data
            with self.lock:
                for item in range(new.size):
                    self.numbers.put(keys[new.items[item]], orths[new.items[item]])
        return doc, surface
