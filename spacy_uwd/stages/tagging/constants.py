"""The tagger's features and limits, and the layout of its shortlists and cells."""

from enum import IntEnum

# A score is this many times a natural logarithm.
SCORE_UNIT = 32
NO_SCORE = -(1 << 60)
# A word keeps at most BEAM tags, and only those within MAX_TRAIL of its best score.
BEAM = 4
MAX_TRAIL = 5 * SCORE_UNIT

KEY_BITS = 22
# A key is the slot of the first tag's weight. The other tags' weights follow it.
ROW_SLOTS = 256
WEIGHT_SLOTS = (1 << KEY_BITS) + ROW_SLOTS
# The key of a feature that the model was not trained with: a row of zeros after the weights.
ZERO_KEY = WEIGHT_SLOTS
# Training keeps a weight below this, so that it fits 16 bits.
WEIGHT_LIMIT = 32_000
MAX_KEYS = 40
MAX_CONTEXT_KEYS = 9
# The weights of this many tokens are prefetched together. It is a power of two.
BATCH = 16
# Morpheme-category association uses only this many of a form's first keys.
MORPHEME_KEYS = 3

# An item of a shortlist packs a tag's distance from the best score, and its number plus one.
TAG_BITS = 8
TRAIL_BITS = 6
TRAIL_STEP = 4
ITEM_BITS = TAG_BITS + TRAIL_BITS


class Key(IntEnum):
    """The features. Stored weights depend on these numbers, so never change or reuse one.

    A word's head is its first two characters and its tail its last two, but never the whole word.
    Its stem is all but the last character. A string's category is the first tag that a list gives
    it.
    """

    # The form of a rare or new word.
    FIRST_CHARACTER = 1
    LAST_CHARACTER = 2
    KINDS_AT_ENDS = 3
    FIRST_AND_LENGTH = 4
    LAST_AND_LENGTH = 5
    HINT_OF_LIST = 6
    MAKEUP = 7
    HEAD_AND_TAIL = 8
    HEAD_AND_LAST = 9
    TAIL_AND_LENGTH = 10
    HEAD_AND_LENGTH = 11
    LAST_TWO = 12
    FIRST_TWO = 13
    SECOND_CHARACTER = 14
    LAST_BUT_ONE = 15
    HINTS_OF_ENDS = 16
    STEM_AND_ENDING = 17
    MAKEUP_AND_HINT = 18
    TAIL_AND_ENDING = 19
    # The context of any word.
    CATEGORY_AND_WORD_BEFORE = 20
    CATEGORY_AND_WORD_AFTER = 21
    THREE_CATEGORIES = 22
    # The context of a known word.
    WORD_AND_CATEGORY_BEFORE = 23
    WORD_AND_CATEGORY_AFTER = 24
    # The context of a new word.
    WORD_BEFORE = 25
    WORD_AFTER = 26
    SECOND_WORD_BEFORE = 27
    SECOND_WORD_AFTER = 28
    LENGTH_AND_CATEGORY_BEFORE = 29
    LENGTH_AND_CATEGORY_AFTER = 30


# The features of a stored model that lists none. Never change this.
ORIGINAL_FEATURES = tuple(range(1, 31))


class Cell(IntEnum):
    """The fields of one tag of one token, in Viterbi's table."""

    TAG = 0
    # The score of the best path that ends here.
    SCORE = 1
    BACK = 2
    WIDTH = 3
