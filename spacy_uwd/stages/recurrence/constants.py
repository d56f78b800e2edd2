"""The layouts of character annotations, string statistics and the rerankers' features."""

from enum import IntEnum

# A string recurs in a document from this count on.
MIN_MENTIONS = 3
# Limits on an n-gram that is proposed because it recurs in a document.
MAX_PIECES = 4
MAX_CHARACTERS = 6
# It must have this share of the occurrences of its rarest piece.
MIN_SHARE = 0.25
# If it starts or ends with a function word, the character model must give it this probability.
MIN_PROBABILITY_WITH_FUNCTION = 0.002
# Most n-grams are phrases, so the reranker stops scoring one that falls below these log-odds.
HOPELESS_ODDS = -3.5
# The count of an n-gram is prefetched this many n-grams ahead.
NGRAM_LOOKAHEAD = 8


class CoarseTag(IntEnum):
    """A coarse part of speech that is the same for every tag set."""

    # Punctuation and white space.
    BREAK = 0
    FUNCTION = 1
    QUANTITY = 2
    ADVERB = 3
    VERB = 4
    ADJECTIVE = 5
    NOUN = 6
    # Names, bound morphemes and Latin words.
    NAME_OR_FOREIGN = 7


COARSE_TAGS = len(CoarseTag)

# A character annotation holds these fields, from its lowest bit:
# - the base-2 log-odds of a cut before the character, plus MAX_ODDS;
# - whether a piece starts there, whether a final word does, and whether the detector flagged it;
# - the CoarseTag of its token;
# - the cost in nats of the token that it starts.
ODDS_BITS = 6
MAX_ODDS = (1 << ODDS_BITS - 1) - 1
STARTS_PIECE = 1 << ODDS_BITS
STARTS_WORD = STARTS_PIECE << 1
IS_FLAGGED = STARTS_WORD << 1
COARSE_TAG_SHIFT = ODDS_BITS + 3
NATS_SHIFT = COARSE_TAG_SHIFT + 3
# A string's edge could be a word boundary if a cut there has at least these base-2 log-odds.
MOVABLE_ODDS = -7
# A cut inside a string is doubtful if it has at most these log-odds.
DOUBTFUL_ODDS = 3
# Neighbours are hashed into 16 buckets, which is enough to tell whether they vary.
NEIGHBOUR_BITS = 4
NEIGHBOUR_BUCKETS = 1 << NEIGHBOUR_BITS
# A mention has a neighbour on its left and one on its right.
SIDES = 2


class Statistic(IntEnum):
    """The statistics of a string. Each is a sum over occurrences, so shards can be added."""

    OCCURRENCES = 0
    # An occurrence is free if it is not inside a word, and both its edges could be word boundaries.
    FREE = 1
    ON_PIECES = 2
    ON_WORDS = 3
    AS_WORD = 4
    INSIDE = 5
    CUTS_LEFT = 6
    CUTS_RIGHT = 7
    ODDS_BEFORE = 8
    ODDS_AFTER = 9
    # The rest are sums over the free occurrences.
    # The log-odds of the likeliest inner cut, and the sum of all positive ones.
    STRONGEST_CUT = 10
    ALL_CUTS = 11
    IN_DOUBT = 12
    PIECES = 13
    WORDS = 14
    FLAGGED = 15
    NATS = 16
    # The pipeline's confidences, in thousandths.
    SUPPORT = 17
    # Each is the first of COARSE_TAGS counts.
    FIRST_TAG = 18
    LAST_TAG = 26
    TAG_BEFORE = 34
    TAG_AFTER = 42
    # Each is the first of NEIGHBOUR_BUCKETS counts.
    NEIGHBOUR_BEFORE = 50
    NEIGHBOUR_AFTER = 66


STATISTICS_WIDTH = Statistic.NEIGHBOUR_AFTER + NEIGHBOUR_BUCKETS


class DocumentStatistic(IntEnum):
    """Sums over a whole text."""

    # The cuts whose probability is between MIN_DOUBT and 1 - MIN_DOUBT.
    DOUBTFUL_CUTS = 0
    # The number of candidates that reach MIN_CONFIDENCE, and their confidences in thousandths.
    WEIGHED = 1
    CONFIDENCE = 2


DOCUMENT_STATISTICS = len(DocumentStatistic)
MIN_DOUBT = 0.08
MIN_CONFIDENCE = 0.1
# A feature's value is a whole multiple of 1 / FEATURE_UNIT.
FEATURE_UNIT = 256


class RerankerFeature(IntEnum):
    """The rerankers' features. Stored trees refer to these numbers, so add new ones last."""

    LENGTH = 0
    LOG_COUNT = 1
    LOG_RATE = 2
    # How much more frequent it is than the training frequencies of its pieces predict.
    SURPRISE = 3

    # Shares of its occurrences.
    FREE_SHARE = 4
    PIECES_SHARE = 5
    WORDS_SHARE = 6
    WORD_SHARE = 7
    INSIDE_SHARE = 8
    LEFT_CUT_SHARE = 9
    RIGHT_CUT_SHARE = 10

    # Means of the character annotations over its occurrences.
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

    # At its weakest split: the PMI, and its share of the occurrences of each of the two parts.
    COHESION = 21
    SHARE_OF_RARER = 22
    SHARE_OF_COMMONER = 23
    # Its share of the occurrences of its head (all but the last character), its tail (all but the
    # first), its first character and its last.
    SHARE_OF_HEAD = 24
    SHARE_OF_TAIL = 25
    SHARE_OF_FIRST = 26
    SHARE_OF_LAST = 27

    # How often two mentions have the same Han neighbour, and the commonest one's share.
    SAME_BEFORE = 28
    SAME_AFTER = 29
    TOP_BEFORE = 30
    TOP_AFTER = 31

    # The lexicon's data on the string, its head, its tail, and its first and last characters.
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

    # Document statistics: the rate of doubtful cuts, and the mean confidence of the candidates.
    DOUBT_RATE = 47
    MEAN_CONFIDENCE = 48

    # These describe one mention. Only the document reranker has them.
    OWN_CONFIDENCE = 49
    OWN_ODDS_BEFORE = 50
    OWN_ODDS_AFTER = 51

    # The first of 4 * COARSE_TAGS shares, in the order of Statistic.FIRST_TAG to TAG_AFTER.
    TAG_SHARES = 52

    # The phrase classifier's log-odds of a word.
    GRAMMAR_ODDS = TAG_SHARES + 4 * COARSE_TAGS

    # These compare it with the other candidates. Only the corpus reranker has them.
    # The largest share of its occurrences that lie in one longer candidate, and in one that the
    # pipeline takes for a word.
    IN_LONGER_CANDIDATE = GRAMMAR_ODDS + 1
    IN_LONGER_WORD = GRAMMAR_ODDS + 2
    # The largest mean support of a candidate that it starts with, and of one that it ends with.
    PREFIX_SUPPORT = GRAMMAR_ODDS + 3
    SUFFIX_SUPPORT = GRAMMAR_ODDS + 4
    # The rank of its commonest tag in RANKED_POS, or 0.
    GUESSED_POS = GRAMMAR_ODDS + 5
    # The mean support of a full personal name that has it as the given name.
    FULL_NAME_SUPPORT = GRAMMAR_ODDS + 6

    # These say how the pipeline cut the corpus. Only the corpus reranker has them.
    # The share of the occurrences of its first character, and of its last, that are a whole word.
    FIRST_ALONE_SHARE = GRAMMAR_ODDS + 7
    LAST_ALONE_SHARE = GRAMMAR_ODDS + 8
    # The logarithms of how often its head and its tail are words.
    HEAD_AS_WORD = GRAMMAR_ODDS + 9
    TAIL_AS_WORD = GRAMMAR_ODDS + 10
    # At the split into the commonest words: its count, against that of each word.
    SHARE_OF_RARER_WORD = GRAMMAR_ODDS + 11
    SHARE_OF_COMMONER_WORD = GRAMMAR_ODDS + 12
    # The share of its mentions after a numeral, which suggests that it starts with a classifier.
    AFTER_NUMERAL_SHARE = GRAMMAR_ODDS + 13


RERANKER_FEATURES = max(RerankerFeature) + 1
# Strings with the later parts of speech are more often words.
RANKED_POS = ("", "ADV", "ADJ", "VERB", "NOUN", "PROPN")

PHRASE_FEATURE_BITS = 18
# The phrase classifier's weights are whole multiples of 1 / PHRASE_WEIGHT_UNIT.
PHRASE_WEIGHT_UNIT = 256
# The key of a labelled string is its hash without this many bits, which keeps the table small.
LABEL_KEY_SHIFT = 26


class PhraseFeature(IntEnum):
    """The phrase classifier's features. Stored weights are addressed by these numbers.

    A string's prefix and suffix are the longest known words that it starts and ends with.
    """

    STRING_LENGTH = 1
    FIRST_CHARACTER = 2
    LAST_CHARACTER = 3
    FIRST_AND_LENGTH = 4
    LAST_AND_LENGTH = 5
    INNER_CHARACTER = 6
    INNER_POS = 7
    PREFIX_WORD = 8
    SUFFIX_WORD = 9
    PREFIX_POS = 10
    SUFFIX_POS = 11
    POS_PAIR = 12
    PREFIX_AND_SUFFIX_POS = 13
    SUFFIX_AND_PREFIX_POS = 14
    FIRST_POS_AND_BAND = 15
    LAST_POS_AND_BAND = 16
    CHARACTER_POS_PAIR = 17
    FIRST_TWO = 18
    LAST_TWO = 19
