"""What a lexicon says of tags, characters and words. Stored pipelines depend on these numbers."""

from enum import IntEnum, IntFlag

MAX_WORD_LENGTH = 16
MAX_TAGS = 240
# A cost is this many times a negative natural logarithm.
COST_UNIT = 16
# The training corpus is the first word list, and a helper corpus, if any, the second.
CORPUS_LIST = 0
HELPER_LIST = 1


class Role(IntFlag):
    """What a tag's words do, whatever the tag set calls them."""

    NOUN = 1 << 0
    VERB = 1 << 1
    ADJECTIVE = 1 << 2
    ADVERB = 1 << 3
    NUMBER = 1 << 4
    CLASSIFIER = 1 << 5
    NAME = 1 << 6
    PERSON = 1 << 7
    PLACE = 1 << 8
    ORGANIZATION = 1 << 9
    FUNCTION = 1 << 10
    BOUND_MORPHEME = 1 << 11
    FOREIGN = 1 << 12
    PUNCTUATION = 1 << 13


class Reserved(IntEnum):
    """The tags that every tag set starts with."""

    # White space, and what lies beyond either end of a text.
    EDGE = 0
    BOUND = 1
    # Any tag that another component set and the table lacks.
    OUTSIDE = 2


class Mark(IntFlag):
    """The tables that a character is in."""

    SURNAME = 1
    TRANSLITERATING = 2
