"""The types of character, the kinds of word, and the cuts allowed between two characters."""

from enum import IntEnum


class CharacterType(IntEnum):
    """A character's type. Stored weights depend on these numbers. The first three are Han."""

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


class WordKind(IntEnum):
    """The kinds of unknown word. This is the only list of them: add a new kind at the end.

    Users see the names in lower case, as in `lexicon.rules.KINDS`.
    """

    OTHER = 0
    PERSON = 1
    TRANSLITERATION = 2
    PLACE = 3
    ORGANIZATION = 4
    COMPOUND = 5
    DERIVED = 6


# The kinds from 1 to this are names. Stored classifiers have one weight per feature for each.
NAME_KINDS = WordKind.ORGANIZATION.value
