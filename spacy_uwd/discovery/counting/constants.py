"""What the candidate pass takes for a word or an n-gram, and the layout of its sums."""

from enum import IntEnum

# The confidence of a known word, if the pipeline has no character model.
KNOWN_CONFIDENCE = 0.97
MAX_NGRAM_TOKENS = 6
MAX_NGRAM_LENGTH = 10
# An n-gram must have this share of the occurrences of its rarest token, or reach the ample count.
MIN_NGRAM_SHARE = 0.08
AMPLE_NGRAM_COUNT = 20


class MentionField(IntEnum):
    """A row sums the mentions of one string with one tag and kind. The offsets are the first's."""

    START = 0
    END = 1
    TAG = 2
    KIND = 3
    MENTIONS = 4
    THOUSANDTHS = 5


ROW_WIDTH = len(MentionField)
