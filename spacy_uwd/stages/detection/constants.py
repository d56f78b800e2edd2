"""The layout of a detection rule, and the features of the detector's linear model."""

from enum import IntEnum

# Probabilities are kept as whole multiples of 1 / CERTAIN.
CERTAIN = 10_000
# Rules that are less accurate are not stored, so no setting can ask for them.
MIN_ACCURACY = 0.5

# A rule's pattern has five slots, with its key in the middle. A slot holds 0 for anything,
# FIRST_TAG + a tag's number, or FIRST_WORD + a word's number in the rule set's vocabulary. The key
# may also hold FIRST_BAND + a band of the CRF's probability that the character is a word.
SLOTS = 5
KEY = 2
FIRST_TAG = 1
FIRST_BAND = 248
FIRST_WORD = 256
# The minimum probability of each band, in thousandths.
BANDS = (997, 990, 980, 950, 900, 800)
HOLDS_BITS = 2
# The number of bits in a set of shapes. If there are more shapes, some share a bit.
SHAPE_BITS = 62


class Holds(IntEnum):
    """What is in a slot. A rule's shape has HOLDS_BITS for each slot, the first slot's lowest."""

    ANYTHING = 0
    TAG = 1
    WORD = 2
    BAND = 3


class DetectorFeature(IntEnum):
    """The features. Stored weights depend on these numbers, so never change or reuse one."""

    OWN_TAG = 1
    CHARACTER = 2
    TAG_AND_TOKEN_BEFORE = 3
    TAG_AND_TOKEN_AFTER = 4
    # Without a character model.
    CHARACTER_AND_TOKEN_BEFORE = 5
    CHARACTER_AND_TOKEN_AFTER = 6
    # With a character model.
    ODDS_OF_STANDING_ALONE = 7
    BAND_OF_ODDS = 8


# The features of a stored model that lists none. Never change this.
ORIGINAL_FEATURES = tuple(range(1, 9))
