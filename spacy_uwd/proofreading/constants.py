"""The proofreader's units, packed fields and features. Stored trees depend on their numbers."""

from enum import IntEnum


class Letter(IntEnum):
    """The models number characters. Those of the alphabet follow these, commonest first."""

    EDGE = 1
    DIGIT = 2
    LATIN = 3
    RARE = 4
    FIRST = 5


class Sound(IntEnum):
    """How two characters sound to each other, closest last."""

    UNLIKE = 0
    ONE_LETTER_OFF = 1
    # As many speakers merge z and zh, or in and ing.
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
    """How the text reads with one character in a place. A row has this twice, before `TypoFeature`."""

    # The language model's costs of that character and the next two, and their sum.
    COST_HERE = 0
    COST_NEXT = 1
    COST_AFTER = 2
    COST = 3
    # Counts of the strings that hold it.
    LEFT_PAIR = 4
    RIGHT_PAIR = 5
    LEFT_TRIPLE = 6
    MIDDLE_TRIPLE = 7
    RIGHT_TRIPLE = 8
    RARITY = 9
    LEFT_AFFINITY = 10
    RIGHT_AFFINITY = 11
    # The cheapest way to cut the text into listed words, and the word that then holds the place.
    PATH = 12
    WORD_LENGTH = 13
    WORD_OFFSET = 14
    WORD_COST = 15
    WORD_IS_HEADWORD = 16
    WORD_CLASS = 17
    # The cost of that word in Taiwan, less its cost on the mainland.
    WORD_LEAN = 18
    BEFORE_LENGTH = 19
    BEFORE_CLASS = 20
    AFTER_LENGTH = 21
    AFTER_CLASS = 22
    # Mentions nearby, this one left out.
    LOCAL_CHARACTER = 23
    LOCAL_LEFT_PAIR = 24
    LOCAL_RIGHT_PAIR = 25
    LOCAL_TRIPLE = 26


WORD_FEATURES = len(WordFeature)
WRITTEN = 0
MEANT = WORD_FEATURES


class TypoFeature(IntEnum):
    """The rest of a row. A gain is the written character's cost less the meant one's."""

    PLACE = 54
    LETTER = 55
    LANGUAGE_GAIN = 56
    GAIN_HERE = 57
    GAIN_NEXT = 58
    WORD_GAIN = 59
    # Both gains, less the cost of the slip; and its lead over other corrections here and beside.
    PROMISE = 60
    LEAD_HERE = 61
    LEAD_BESIDE = 62
    CONFUSION_COST = 63
    SOUND = 64
    SHAPE = 65
    # Real typos: of this pair, with either neighbour, and for each thousand uses of a character.
    SEEN = 66
    SEEN_IN_CONTEXT = 67
    WRITTEN_WRONG_RATE = 68
    MEANT_MISSED_RATE = 69
    LEFT_RARITY = 70
    RIGHT_RARITY = 71
    # The language model's costs of the characters around the three that the place affects.
    SURROUNDING_COST = 72
    # The detector's chances, and the unknown word that holds the place.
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
    # A sure name may still be a slip for a term, or for an everyday word.
    NAME = 1
    FULL = 2


ANNOTATION_WIDTH = len(Annotation)
PROPERTY_WIDTH = len(CharacterProperty)
LETTER_BITS = 13
LETTERS = 1 << LETTER_BITS
# Only so many of the commonest are offered as corrections, unless a term holds a rarer one.
COMMON = 4096
# Edges on each side of a text's letters, so that no window needs a check.
MARGIN = 4
WORD_LENGTH_CAP = 4
# Costs are negative natural logarithms, in these parts.
UNIT = 8
# A byte holds an affinity, with this for none.
NEUTRAL = 128
TONE_BITS = 3
CANGJIE_BITS = 5
CORNER_BITS = 4
# A shape's likeness runs from 0 to 10.
ALIKE_SHAPE = 6
# For a pair that no list of confusions holds.
UNLISTED_CONFUSION = 14 * UNIT
# A user's word counts as so many mentions, and a document's as no more.
MAX_MENTIONS = 5

# A stored string's value in a `CompactMap`.
VALUE_BITS = 40
# That of a character string: its count, and the kinds and the total count of what follows it.
COUNT_BITS = 12
FOLLOWER_BITS = 12
TOTAL_BITS = 16
# That of a word: its cost on the mainland and in Taiwan, whether it is a headword, and its class.
COST_BITS = 8
TAIWAN_SHIFT = 8
HEADWORD_SHIFT = 16
CLASS_SHIFT = 17
UNLISTED_COST = 20 * UNIT
