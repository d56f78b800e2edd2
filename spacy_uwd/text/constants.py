"""The kinds of character and of word, and the cuts allowed between two characters."""

from enum import IntEnum


class Kind(IntEnum):
    """A character's kind. Stored weights depend on these numbers. The first three are Han."""

    HAN = 0
    NUMERAL = 1
    # Joins numerals in numbers and dates: 第, 点, 年.
    COUNTING = 2
    DIGIT = 3
    LETTER = 4
    SPACE = 5
    # Chinese punctuation, which no atom contains.
    STOP = 6
    # Joins the parts of a foreign name.
    DOT = 7
    MARK = 8
    SYMBOL = 9


class Cut(IntEnum):
    """Whether the text may be cut before a character. n characters have n + 1 such positions."""

    FREE = 0
    MUST = 1
    NEVER = 2
