"""The sorts of token."""

from enum import IntEnum


class Sort(IntEnum):
    """Stored weights depend on these numbers. The first two are Chinese, and may be joined."""

    # One Han character.
    SINGLE = 0
    WORD = 1
    NUMBER = 2
    LATIN = 3
    PUNCTUATION = 4
    BLANK = 5
    # A user's word or pattern.
    OWN = 6
