"""The kinds of character, and what may happen between two characters."""

from enum import IntEnum


class Kind(IntEnum):
    """Stored weights depend on these numbers. The first three are Han, and the first five text."""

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
    """What may happen before a character. A text of n characters has n + 1 such places."""

    FREE = 0
    MUST = 1
    NEVER = 2
