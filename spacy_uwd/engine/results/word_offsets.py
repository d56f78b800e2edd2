"""A text's words as offsets alone, which is all that cutting needs."""

from __future__ import annotations

import re

import cython

if not cython.compiled:
    from spacy_uwd.core.native import Int, Ints

_SPACE = re.compile(r"\r\n|\s")


class WordOffsets:
    """The offsets count in `text`. One space after a word may belong to no span."""

    def __init__(self, text: str) -> None:
        self.text = text

    def at(self, starts: Ints, ends: Ints) -> WordOffsets:
        """Set the offsets. Call this first."""
        self.starts, self.ends = starts, ends
        return self

    def strings(self) -> list[str]:
        """The tokens that are not white space."""
        strings = []
        for token in range(len(self.starts)):
            string: str = self.text[self.starts[token] : self.ends[token]]
            # Compiled code tests a character far faster than a string.
            for character in string:
                if not character.isspace():
                    strings.append(string)
                    break
        return strings

    def strings_and_spaces(self) -> list[str]:
        """The whole text in pieces. Each character of white space is one, but CRLF stays whole."""
        strings: list[str] = []
        done: Int = 0
        for token in range(len(self.starts)):
            start, end = self.starts[token], self.ends[token]
            if done < start:
                strings.append(self.text[done:start])
            string: str = self.text[start:end]
            if end - start > 1 and self.text[start].isspace() and string.isspace():
                strings += _SPACE.findall(string)
            else:
                strings.append(string)
            done = end
        if done < len(self.text):
            strings.append(self.text[done:])
        return strings
