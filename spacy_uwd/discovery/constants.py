"""What a survey takes for a word or an n-gram, and the layout of its sums."""

from enum import IntEnum

# Of a known word, where no character model can say.
KNOWN_CONFIDENCE = 0.97
MAX_NGRAM_TOKENS = 6
MAX_NGRAM_LENGTH = 10
# An n-gram must take this share of the occurrences of its rarest token, or be this frequent.
MIN_NGRAM_SHARE = 0.08
ALWAYS_FROM = 20
# How many n-grams ahead their counts are fetched into the cache.
NGRAM_LOOKAHEAD = 8


class MentionField(IntEnum):
    """The mentions of one string with one tag and kind, and where the first of them stands."""

    START = 0
    END = 1
    TAG = 2
    KIND = 3
    MENTIONS = 4
    THOUSANDTHS = 5


ROW_WIDTH = len(MentionField)
