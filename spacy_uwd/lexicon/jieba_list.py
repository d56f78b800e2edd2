"""The copy of jieba 0.42.1's dictionary that a pipeline holds among its word lists."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from spacy_uwd.core.errors import InputError
from spacy_uwd.core.native import array
from spacy_uwd.lexicon.store import Lexicon, band_of, hint_of
from spacy_uwd.text.characters import fold

JIEBA_LIST = "jieba"
# A lexicon stores the rank of a word's flag in that dictionary, and 0 for any rarer one.
_FLAGS = (
    *("", "n", "nr", "v", "i", "l", "ns", "m", "nz", "nrt", "zg", "nt", "a", "vn", "z", "d"),
    *("t", "j", "b", "g", "r", "s", "c", "nrfg", "x", "f", "ng", "o", "q", "vg", "p", "ad"),
)
# Training adds recent words to the list, in this band and without a flag.
_ADDED_BAND = 7


class JiebaList:
    def __init__(self, lexicon: Lexicon) -> None:
        if JIEBA_LIST not in lexicon.state["lists"]:
            raise InputError(
                "this pipeline holds no copy of jieba's dictionary; name jieba's dict.txt instead"
            )
        self._lexicon, self._number = lexicon, lexicon.state["lists"].index(JIEBA_LIST)

    def __iter__(self) -> Iterator[str]:
        """Yield the folded words."""
        lexicon = self._lexicon
        # Nodes are numbered breadth first, so a parent comes before its children.
        labels, children = array(lexicon.state["labels"]), array(lexicon.state["children"])
        parents = np.repeat(np.arange(len(labels)), np.diff(children))
        words = [""]
        for parent, code in zip(parents.tolist(), labels[1:].tolist(), strict=True):
            words.append(words[parent] + chr(code))
        for word, entries in zip(words, array(lexicon.list_entries).tolist(), strict=True):
            band = band_of(entries, self._number)
            if band and (band != _ADDED_BAND or hint_of(entries, self._number)):
                yield word

    def flag(self, word: str) -> str:
        """Return the word's flag, or nothing if the list lacks the word or the flag is rare."""
        entries = self._lexicon.list_entries[self._lexicon.entry(fold(word))]
        return _FLAGS[hint_of(entries, self._number)]
