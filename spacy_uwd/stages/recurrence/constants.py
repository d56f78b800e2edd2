"""What is noted of each character, summed for each string, and shown to the judge."""

from enum import IntEnum

# A string recurs in a document from this count on.
MIN_MENTIONS = 3
# Of a run of tokens that is proposed because it recurs.
MAX_PIECES = 4
MAX_CHARACTERS = 6
# It must take this share of the occurrences of its rarest piece.
MIN_SHARE = 0.25
# Unless the character model gives it this chance, it has no function word at either end.
MIN_PROBABILITY_WITH_FUNCTION = 0.002
# Most such runs are phrases. The judge gives up on one that falls below these log-odds.
HOPELESS_ODDS = -3.5


class Part(IntEnum):
    """What a token does, whatever the tag set."""

    # Punctuation and white space.
    BREAK = 0
    FUNCTION = 1
    QUANTITY = 2
    ADVERB = 3
    VERB = 4
    ADJECTIVE = 5
    NOUN = 6
    # Names, bound morphemes and Latin words.
    STRANGE = 7


PARTS = len(Part)

# A character's note holds, from its lowest bit: the binary log-odds of a cut before it, whether a
# token and whether a final word starts there, whether it is flagged, its token's Part, and the
# cost in nats of the token that it starts.
ODDS_BITS = 6
MAX_ODDS = (1 << ODDS_BITS - 1) - 1
STARTS_PIECE = 1 << ODDS_BITS
STARTS_WORD = STARTS_PIECE << 1
IS_FLAGGED = STARTS_WORD << 1
PART_SHIFT = ODDS_BITS + 3
NATS_SHIFT = PART_SHIFT + 3
# From these binary log-odds on, a cut can be moved to a string's edge.
MOVABLE_ODDS = -7
# Up to these, a cut inside a string is in doubt.
DOUBTFUL_ODDS = 3
# Han neighbours are counted in this many classes, which is enough to tell variety from none.
NEIGHBOUR_KINDS = 16


class Statistic(IntEnum):
    """A string's tally: sums over its occurrences, so that those of shards add up."""

    OCCURRENCES = 0
    # It could be a word there: it is inside none, and its edges are cuts or could be.
    FREE = 1
    ON_PIECES = 2
    ON_WORDS = 3
    AS_WORD = 4
    INSIDE = 5
    CUTS_LEFT = 6
    CUTS_RIGHT = 7
    ODDS_BEFORE = 8
    ODDS_AFTER = 9
    # The rest are over the free occurrences. First the odds of the surest inner cut, and of all.
    STRONGEST_CUT = 10
    ALL_CUTS = 11
    IN_DOUBT = 12
    PIECES = 13
    WORDS = 14
    FLAGGED = 15
    NATS = 16
    # The pipeline's confidences, in thousandths.
    SUPPORT = 17
    # Each opens a run of PARTS counts.
    FIRST_PART = 18
    LAST_PART = 26
    PART_BEFORE = 34
    PART_AFTER = 42
    # Each opens a run of NEIGHBOUR_KINDS counts.
    NEIGHBOUR_BEFORE = 50
    NEIGHBOUR_AFTER = 66


STATISTICS_WIDTH = Statistic.NEIGHBOUR_AFTER + NEIGHBOUR_KINDS


class DocumentStatistic(IntEnum):
    """Sums over a whole text."""

    # Those that are no surer than MIN_DOUBT either way.
    DOUBTFUL_CUTS = 0
    # The candidates with MIN_CONFIDENCE, and their confidences in thousandths.
    WEIGHED = 1
    CONFIDENCE = 2


DOCUMENT_STATISTICS = len(DocumentStatistic)
MIN_DOUBT = 0.08
MIN_CONFIDENCE = 0.1
# A sign is a whole multiple of 1 / FEATURE_UNIT.
FEATURE_UNIT = 256


class RerankerFeature(IntEnum):
    """The judge's features. Stored trees are addressed by these numbers: add new ones last."""

    LENGTH = 0
    LOG_COUNT = 1
    LOG_RATE = 2
    # How much commoner it is than its pieces' frequencies in the training text would make it.
    SURPRISE = 3

    # Shares of its occurrences.
    FREE_SHARE = 4
    PIECES_SHARE = 5
    WORDS_SHARE = 6
    WORD_SHARE = 7
    INSIDE_SHARE = 8
    LEFT_CUT_SHARE = 9
    RIGHT_CUT_SHARE = 10

    # The pipeline's view of it, as means.
    MEAN_ODDS_BEFORE = 11
    MEAN_ODDS_AFTER = 12
    MEAN_STRONGEST_CUT = 13
    MEAN_ALL_CUTS = 14
    DOUBT_SHARE = 15
    MEAN_PIECES = 16
    MEAN_WORDS = 17
    FLAGGED_SHARE = 18
    MEAN_NATS = 19
    MEAN_SUPPORT = 20

    # At its weakest joint: mutual information, and its share of the rarer and the commoner side.
    COHESION = 21
    SHARE_OF_RARER = 22
    SHARE_OF_COMMONER = 23
    # Its share of the occurrences of all but its last character, and so on.
    SHARE_OF_HEAD = 24
    SHARE_OF_TAIL = 25
    SHARE_OF_FIRST = 26
    SHARE_OF_LAST = 27

    # How often two mentions have the same Han neighbour, and the commonest one's share.
    SAME_BEFORE = 28
    SAME_AFTER = 29
    TOP_BEFORE = 30
    TOP_AFTER = 31

    # What the lexicon says of it, of all but one character, and of its first and last.
    OWN_COST = 32
    LISTS_WITH_IT = 33
    LISTED_BAND = 34
    HEAD_COST = 35
    TAIL_COST = 36
    FIRST_COST = 37
    LAST_COST = 38
    CHEAPEST_CHARACTER = 39
    FIRST_SURPRISE = 40
    LAST_SURPRISE = 41
    PREFIX_AFFINITY = 42
    SUFFIX_AFFINITY = 43
    HAS_SURNAME = 44
    HAS_NUMERAL = 45
    IS_DOUBLED = 46

    # Of the whole text: the share of its cuts that are in doubt, and its candidates' confidence.
    DOUBT_RATE = 47
    MEAN_CONFIDENCE = 48

    # Of one mention, in a document.
    OWN_CONFIDENCE = 49
    OWN_ODDS_BEFORE = 50
    OWN_ODDS_AFTER = 51

    # Opens the shares of the four runs of parts in a tally.
    PART_SHARES = 52


RERANKER_FEATURES = RerankerFeature.PART_SHARES + 4 * PARTS
