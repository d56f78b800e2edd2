"""Finding many folded strings in a text."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import accumulate

from spacy_uwd.core.constants import OCCURRENCE_WIDTH, Occurrence
from spacy_uwd.core.native import array
from spacy_uwd.core.strings import StringSet
from spacy_uwd.text.normalized import Text

_SET_LENGTHS = range(2, 61)


def string_set(strings: list[str]) -> StringSet:
    found, codes = StringSet(), Text("".join(strings)).codes
    ends = list(accumulate(map(len, strings)))
    for string, end in zip(strings, ends, strict=True):
        found.add(codes, end - len(string), end)
    return found


class Strings:
    """A set of strings of any length to search for."""

    def __init__(self, strings: Iterable[str]) -> None:
        every = list(strings)
        usual = [string for string in every if len(string) in _SET_LENGTHS]
        self._set = string_set(usual) if usual else None
        self._others = [re.compile(re.escape(s)) for s in every if len(s) not in _SET_LENGTHS]

    def spans_in(self, text: Text) -> list[tuple[int, int]]:
        spans = [found.span() for each in self._others for found in each.finditer(text.folded)]
        if self._set is not None:
            found = array(self._set.scan(text.codes).view(), OCCURRENCE_WIDTH)
            spans += map(tuple, found[:, Occurrence.START :].tolist())
        return spans
