"""The proofreader's units, packed fields and features. Stored trees depend on their numbers."""

from enum import IntEnum


class Letter(IntEnum):
    """A letter is a character's number. The alphabet starts at FIRST, most frequent first."""

    EDGE = 1
    DIGIT = 2
    LATIN = 3
    RARE = 4
    FIRST = 5


class Sound(IntEnum):
    """How alike two characters sound, from least to most."""

    UNLIKE = 0
    ONE_LETTER_OFF = 1
    # Sounds that many speakers merge, such as z and zh, or in and ing.
    MERGED = 2
    SAME_IN_ANOTHER_READING = 3
    SAME_BUT_FOR_TONE = 4
    SAME = 5


class CharacterProperty(IntEnum):
    """What is stored of each character. 0 is unknown."""

    # Readings, commonest first: a syllable's number and a tone.
    READING = 0
    SECOND_READING = 1
    THIRD_READING = 2
    # The class of the component that gives its sound.
    PHONETIC = 3
    CANGJIE = 4
    FOUR_CORNERS = 5


class WordFeature(IntEnum):
    """Features of the text with a given character at one position.

    A row has them for the written character, then for the meant one, and then the `TypoFeature`s.
    """

    # The language model's costs of that character and the next two, and their sum.
    COST_HERE = 0
    COST_NEXT = 1
    COST_AFTER = 2
    COST = 3
    # Counts of the bigrams and trigrams that contain it.
    LEFT_PAIR = 4
    RIGHT_PAIR = 5
    LEFT_TRIPLE = 6
    MIDDLE_TRIPLE = 7
    RIGHT_TRIPLE = 8
    RARITY = 9
    LEFT_AFFINITY = 10
    RIGHT_AFFINITY = 11
    # The cost of the best segmentation into listed words, and its word at this position.
    PATH = 12
    WORD_LENGTH = 13
    WORD_OFFSET = 14
    WORD_COST = 15
    WORD_IS_HEADWORD = 16
    WORD_CLASS = 17
    # The cost of that word in Taiwan, minus its cost on the mainland.
    WORD_LEAN = 18
    BEFORE_LENGTH = 19
    BEFORE_CLASS = 20
    AFTER_LENGTH = 21
    AFTER_CLASS = 22
    # The number of other mentions in the window.
    LOCAL_CHARACTER = 23
    LOCAL_LEFT_PAIR = 24
    LOCAL_RIGHT_PAIR = 25
    LOCAL_TRIPLE = 26


WORD_FEATURES = len(WordFeature)
WRITTEN = 0
MEANT = WORD_FEATURES


class TypoFeature(IntEnum):
    """The rest of a row. A gain is the written character's cost minus the meant one's."""

    PLACE = 54
    LETTER = 55
    LANGUAGE_GAIN = 56
    GAIN_HERE = 57
    GAIN_NEXT = 58
    WORD_GAIN = 59
    # The weighted mean of both gains, minus the confusion cost. Then its lead over the other
    # corrections at this position, and at the two beside it.
    NET_GAIN = 60
    LEAD_HERE = 61
    LEAD_BESIDE = 62
    CONFUSION_COST = 63
    SOUND = 64
    SHAPE = 65
    # Counts of real typos: of this pair, of this pair with the same neighbour, and per thousand
    # uses of each character.
    SEEN = 66
    SEEN_IN_CONTEXT = 67
    WRITTEN_WRONG_RATE = 68
    MEANT_MISSED_RATE = 69
    LEFT_RARITY = 70
    RIGHT_RARITY = 71
    # The language model's costs of the characters around the three that the place affects.
    SURROUNDING_COST = 72
    # The detector's probabilities, and the unknown word at this position.
    IMPROPER = 73
    IMPROPER_BESIDE = 74
    UNKNOWN_CONFIDENCE = 75
    UNKNOWN_LENGTH = 76
    UNKNOWN_IS_NAME = 77
    UNKNOWN_MENTIONS = 78
    # The user's word, or the document's recurring one, that the correction completes.
    TERM_LENGTH = 79
    TERM_MENTIONS = 80
    TERM_OFFSET = 81


ROW_WIDTH = 2 * WORD_FEATURES + len(TypoFeature)


class Annotation(IntEnum):
    """What the pipeline says of each character."""

    PROBABILITY = 0
    CONFIDENCE = 1
    LENGTH = 2
    IS_NAME = 3
    MENTIONS = 4
    PROTECTION = 5


class Protection(IntEnum):
    NONE = 0
    # A confident name may be corrected only to a term or an everyday word.
    NAME = 1
    FULL = 2


ANNOTATION_WIDTH = len(Annotation)
PROPERTY_WIDTH = len(CharacterProperty)
LETTER_BITS = 13
LETTERS = 1 << LETTER_BITS
# Only this many of the most frequent letters are offered as corrections, except within terms.
COMMON = 4096
# A text's letters are padded with this many edges on each side, so no look-up needs a check.
MARGIN = 4
WORD_LENGTH_CAP = 4
# Costs are negative natural logarithms, multiplied by this.
UNIT = 8
# An affinity is stored in a byte, with this added.
NEUTRAL = 128
TONE_BITS = 3
CANGJIE_BITS = 5
CORNER_BITS = 4
# Shape similarity runs from 0 to 10. Two characters look alike from this value on.
ALIKE_SHAPE = 6
# The cost of a pair that is not in the confusion set.
UNLISTED_CONFUSION = 14 * UNIT
# A user's word counts as this many mentions, and a document's word as this many at most.
MAX_MENTIONS = 5

# The size of a value in a `CompactMap`.
VALUE_BITS = 40
# An n-gram's value: its count, the number of different characters after it, and their total count.
COUNT_BITS = 12
FOLLOWER_BITS = 12
TOTAL_BITS = 16
# A word's value: its mainland cost, its Taiwan cost, whether it is a headword, and its class.
COST_BITS = 8
TAIWAN_SHIFT = 8
HEADWORD_SHIFT = 16
CLASS_SHIFT = 17
UNLISTED_COST = 20 * UNIT
