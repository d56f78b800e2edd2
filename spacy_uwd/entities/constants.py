"""The entity model's labels, attributes and layout. Stored pipelines depend on them."""

from enum import IntEnum

ENTITY_LABELS = ("PERSON", "LOC", "ORG")


class EntityPosition(IntEnum):
    """Where a word is in its entity."""

    OPENING = 0
    INSIDE = 1
    CLOSING = 2
    ALONE = 3


# A word's state is OUTSIDE, or one more than its label times PLACES, plus its place.
OUTSIDE = 0
PLACES = len(EntityPosition)
STATES = 1 + len(ENTITY_LABELS) * PLACES
# In training, the state of a word that straddles an entity's edge.
ANY_STATE = -1


class WordAttribute(IntEnum):
    """The attributes of a word. All are 0 for white space and outside the text."""

    NOTHING = 0
    WORD = 1
    TAG = 2
    FIRST = 3
    SECOND = 4
    LAST_BUT_ONE = 5
    LAST = 6
    # Its length, its kinds of character, a capital, and whether it is an unknown word.
    SHAPE = 7
    # Whether it starts with a surname, and how much of it is transliterating.
    MARKS = 8
    # The class of names that its characters suit best, and by how much.
    SIMILARITY = 9
    # How its characters suit each of the first three classes, and each of the others.
    PERSON_SIMILARITY = 10
    OTHER_SIMILARITY = 11
    # The word lists' hints for the word, for its stem, and for it joined to the next word.
    HINTS = 12
    STEM_HINTS = 13
    PAIR_HINTS = 14
    # The quotation mark or bracket that is open.
    BRACKET = 15
    # One list's hint, and its band of frequency.
    LIST_0 = 16
    LIST_1 = 17
    LIST_2 = 18
    LIST_3 = 19
    LIST_4 = 20
    LIST_5 = 21


ATTRIBUTES = len(WordAttribute)
# A feature combines JOINED attributes of words that are up to REACH away.
JOINED = 2
REACH = 2
MAX_FEATURES = 64
# A feature's number is shifted by this before hashing, above every character and tag.
FEATURE_SHIFT = 40

# A character has a cost in each class of names, as a word's first, middle and last.
NAME_CLASSES = 6
PERSON_CLASSES = 3
POSITIONS = 3
# A cost is this many times a negative log-probability, relative to that in everyday words.
SIMILARITY_UNIT = 4
MAX_SIMILARITY = 64

# Weights are this many times a natural logarithm.
WEIGHT_UNIT = 24
MAX_WEIGHT = 255
ROW_BITS = 18
# Every word reads the gate's table, so that is small. It takes the low bits of a row.
GATE_SIZE = 1 << 15
# A row's weights lie in lanes of four numbers, so that one addition sums four states.
LANE_BITS = 16
LANE_MASK = (1 << LANE_BITS) - 1
LANES = 4
ROW_WIDTH = 4
# The score of an impossible transition.
NEVER = -(1 << 40)
