"""The layouts of tokens, the lattice and the character model. Stored weights depend on them."""

from enum import IntEnum

PATH_SCORERS = ("characters", "unigram", "max_match", "previous_length", "word_tag")


class TokenType(IntEnum):
    """What a token is. The first two are Chinese, and may be joined."""

    # One Han character.
    SINGLE = 0
    WORD = 1
    NUMBER = 2
    LATIN = 3
    PUNCTUATION = 4
    BLANK = 5
    # A user's word or pattern.
    OWN = 6


class Joinability(IntEnum):
    """Whether a token may be joined to others."""

    CLOSED = 0
    JOINABLE = 1
    # Joinable, and it touches the token before.
    CONTINUING = 2


class EdgeField(IntEnum):
    """An edge of the lattice."""

    STOP = 0
    SUMMARY = 1
    LIST_ENTRIES = 2
    COST = 3


EDGE_WIDTH = len(EdgeField)


class Label(IntEnum):
    """A character's position in its word: the BMES label."""

    BEGIN = 0
    MIDDLE = 1
    END = 2
    ALONE = 3


class Transition(IntEnum):
    """The probability of the next label, given the current one."""

    MIDDLE_AFTER_BEGIN = 0
    MIDDLE_AFTER_MIDDLE = 1
    ALONE_AFTER_ALONE = 2


LABELS = len(Label)
TRANSITION_WIDTH = len(Transition)

# The weights that belong to no feature: two transitions, and the boost for a recurring word. They
# are not an enum, because Cython cannot use a bare member as an index.
GLOBAL_WEIGHTS = 3
MIDDLE_TRANSITION, ALONE_TRANSITION, RECURRENCE_BOOST = range(GLOBAL_WEIGHTS)

# The later stages follow the CRF at a fine-tuned character pair, if it is at least this sure.
FIRM_PROBABILITY = 0.75

# Weights are whole multiples of 1 / WEIGHT_UNIT, within MAX_WEIGHT of them.
WEIGHT_UNIT = 64
MAX_WEIGHT = 2047
MAX_LOG_ODDS = 24
MAX_SCORE = MAX_LOG_ODDS * WEIGHT_UNIT
# Each label but ALONE has a lane of one integer, so that one addition sums a row's weights.
LANES = LABELS - 1
LANE_BITS = 20
LANE_MASK = (1 << LANE_BITS) - 1
HALF_LANE = 1 << LANE_BITS - 1
# Added to a sum, this keeps a negative lane from borrowing from the next.
LANE_BIAS = sum(HALF_LANE << LANE_BITS * lane for lane in range(LANES))


class Template(IntEnum):
    """The features with few values. Each has TEMPLATE_ROWS rows of the weight table.

    Stored layouts hold the numbers of these and of `ListTemplate`, so add a new one at the end.
    """

    TYPE_TRIGRAM = 0
    # Which characters of the window equal the next, or the next but one.
    REPEAT_PATTERN = 1
    MARK_PATTERN = 2
    # On the dictionary's path: the label, and the lengths of this word and its neighbours.
    LABEL_AND_LENGTHS = 3
    PLACE_AND_AFFINITIES = 4
    # The label on each word list's own best path.
    LABEL_BY_LIST = 5


class ListTemplate(IntEnum):
    """The templates that each word list has to itself. They follow the shared ones."""

    LONGEST_BEGINNING = 0
    LONGEST_COVERING = 1
    LONGEST_ENDING = 2
    # On the list's own path: the label and the word's length, with its band or its hint.
    PATH_BAND = 3
    PATH_HINT = 4


class FeatureColumn(IntEnum):
    """The order of a character's features in training. Some names start a range of columns."""

    CHARACTERS = 0
    PAIRS = 5
    CHARACTER_IN_PLACE = 9
    # One for each Template, and then for each ListTemplate of each list.
    TEMPLATES = 10


class PathPosition(IntEnum):
    """A character's position on the dictionary's path. Smaller values are its Label."""

    # Six places, by the lengths of the words on either side.
    BETWEEN_WORDS = 3
    # Four places of a counting character, by how many numerals it follows.
    AFTER_NUMERALS = 9


class ListMatch(IntEnum):
    """The longest listed words at a character. Each field has a lane for each word list."""

    BEGINNING = 0
    COVERING = 1
    ENDING = 2


MATCH_WIDTH = len(ListMatch)
SHARED_TEMPLATES = len(Template)
LIST_TEMPLATES = len(ListTemplate)

# The window is a character and REACH more on either side.
REACH = 2
WINDOW = 2 * REACH + 1
PAIRS_IN_WINDOW = WINDOW - 1
# A pair's key is its first node, shifted by this, plus its second.
NODE_BITS = 21
PAIR_KEYS = 1 << 2 * NODE_BITS
CHARACTER_TYPES = 10
# Features treat longer lengths as equal to these.
WORD_LENGTH_CAP = 4
MAX_NEIGHBOUR_LENGTH = 3
MAX_NUMERALS_LENGTH = 4
MAX_MATCH_LENGTH = 6

# Not a power of two, so that the templates do not compete for the same cache lines.
TEMPLATE_ROWS = 4200
# The rows of characters start here, after the templates of six lists.
CHARACTER_REGION = (SHARED_TEMPLATES + 6 * LIST_TEMPLATES) * TEMPLATE_ROWS
# A row for each place in the window, and then one for each PathPosition.
ROWS_PER_CHARACTER = WINDOW + PathPosition.AFTER_NUMERALS + MAX_NUMERALS_LENGTH

# A step on a list's path packs, from its highest bits: the path's cost, HORIZON - 1 minus the
# word's length, and the list's entry. So the smallest step is the cheapest, then the longest.
HORIZON = 32
STEP_COST_SHIFT = 15
STEP_WORD_MASK = (1 << STEP_COST_SHIFT) - 1
# More than any list's top band, so that every word on a path costs something.
BAND_CEILING = 25
UNLISTED_CHARACTER_COST = BAND_CEILING + 2
PROHIBITIVE = 1 << 40

# How many characters ahead a loop prefetches.
LOOKAHEAD = 12

# The log-odds of a mention of a suggested or learned word: see soft_matching.py. These are the base
# values, for a word of two characters with the usual count.
SUGGESTED_ODDS = 4.0
LEARNED_ODDS = 2.0
# The weights of the CRF's log-probabilities of a cut at both edges, and of no cut inside. The
# inside counts less for a learned word, because discovery has already used that evidence.
EDGE_WEIGHT = 1.2
SUGGESTED_INSIDE_WEIGHT = 0.7
LEARNED_INSIDE_WEIGHT = 0.2
# A word inside a longer word gets at most these log-odds: 心电 should not cut 心电图.
MAX_NESTED_ODDS = 2.0
# Each further character makes an accidental match less likely, up to MAX_CREDITED_LENGTH.
LENGTH_ODDS = 2.0
MAX_CREDITED_LENGTH = 6
# A word without a count has the usual one. The cap keeps a huge count from forcing a word.
COUNT_WEIGHT = 0.5
USUAL_COUNT = 10.0
MAX_COUNTED = 1000.0
# A word with the largest count that can be stored is judged by its edges and these log-odds.
SURE_ODDS = 8.0
# Discovery's confidence is capped at this. Above it, the CRF counts as certain.
MAX_CONFIDENCE = 0.99
# Smaller probabilities are lost in rounding.
MIN_PROBABILITY = 1e-15
# Without a model, the log-probabilities of an edge inside a token, and of joining two tokens.
UNMODELLED_EDGE = -6.0
UNMODELLED_MERGE = -3.0
