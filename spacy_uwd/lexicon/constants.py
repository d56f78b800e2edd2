"""The layout of a lexicon's tags, characters and words. Stored pipelines depend on it."""

from enum import IntEnum, IntFlag

MAX_WORD_LENGTH = 16
MAX_TAGS = 240
# A cost is this many times a negative natural logarithm.
COST_UNIT = 16
RAREST_COST = 17 * COST_UNIT
# The cost of a character or an atom that is not a known word.
STRAY_COST = RAREST_COST + COST_UNIT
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


# A character's marks pack its Mark and two affinities: how often it is a suffix, and how often a
# prefix.
MARK_BITS = len(Mark)
MARK_MASK = (1 << MARK_BITS) - 1
AFFINITY_BITS = 4
MAX_AFFINITY = (1 << AFFINITY_BITS) - 1
SUFFIX_SHIFT = MARK_BITS
PREFIX_SHIFT = SUFFIX_SHIFT + AFFINITY_BITS
AFFINITY_PAIRS = 1 << 2 * AFFINITY_BITS

# A word's entry in each list is a band of frequency, and above it a hint of its tag.
MAX_LISTS = 6
BAND_BITS = 5
HINT_BITS = 5
LIST_ENTRY_BITS = BAND_BITS + HINT_BITS
MAX_BAND = (1 << BAND_BITS) - 1
MAX_HINT = (1 << HINT_BITS) - 1
LIST_ENTRY_MASK = (1 << LIST_ENTRY_BITS) - 1
# A 1 in each list's entry. A value times this is repeated in every lane.
EACH_LIST = sum(1 << LIST_ENTRY_BITS * each for each in range(MAX_LISTS))
LIST_ENTRIES_LIMIT = 1 << MAX_LISTS * LIST_ENTRY_BITS


class SlotField(IntEnum):
    """A slot of the lexicon's hash table."""

    SUMMARY = 0
    LIST_ENTRIES = 1


SLOT_WIDTH = len(SlotField)

# A summary packs, from its lowest bit: whether the string is a prefix of a longer word, whether
# another string found this slot taken, the cost, the entry, and some bits of the hash as a check.
GOES_ON = 1
HAS_DISPLACED = 2
COST_SHIFT = 2
ENTRY_SHIFT = COST_SHIFT + 9
CHECK_SHIFT = ENTRY_SHIFT + 23
MAX_COST = (1 << ENTRY_SHIFT - COST_SHIFT) - 1
MAX_NODES = 1 << CHECK_SHIFT - ENTRY_SHIFT
CHECK_MASK = (1 << 63 - CHECK_SHIFT) - 1

# Words are counted by the length of the word before: none, one, two, and more.
LENGTH_CLASSES = 4
