"""The proposers of words, their limits, and the layouts of their tables."""

from enum import IntEnum, IntFlag

MAX_LENGTH = 20
# The CRF's probability of a span. Below this, no other evidence can get the span accepted.
MIN_WORD_PROBABILITY = 0.08
# No span across a cut this likely has that probability. The rest is a margin for rounding.
SURE_CUT = 1 - MIN_WORD_PROBABILITY + 1e-6
# A longer text nearly always has a doubtful cut, so it is not worth a search for repeats.
SHORT_TEXT = 64
# If a proposal has at least this probability, its other mentions are proposed too.
MIN_PROBABILITY_TO_RECUR = 0.3
PATTERNS_PER_MATCHER = 60

# The run model's limits, in characters.
WORD_LENGTH_CAP = 4
MAX_RUN_LENGTH = 12
# Spans below this probability under the CRF are not scored.
MIN_PROBABILITY_IN_RUN = 0.04
# An event of the run model packs a context, a table and an outcome.
TABLE_BITS = 3
OUTCOME_BITS = 10
# A character's place is 0 for alone, and then each character of a word of two, three and four.
PLACES = 10
# Its stored weights are whole multiples of 1 / RUN_UNIT.
RUN_UNIT = 1000

# The statistical rules' limits.
DEFAULT_MIN_PAIR_COUNT = 2
MAX_MERGE_LENGTH = 8
MAX_ROUNDS = 8


class Proposer(IntEnum):
    """The numbers of the built-in sources. Those of formation rules follow."""

    CHARACTER_MODEL = 0
    OTHER_MENTION = 1
    RUN_MODEL = 2
    TRANSLITERATION = 3
    # The rows of Chen and Ma's Table 2, by which of a name's characters are flagged.
    NAME_ALL_FLAGGED = 4
    NAME_SURNAME_CLEARED = 5
    NAME_SECOND_CLEARED = 6
    NAME_ENDING_IN_WORD = 7
    NAME_OF_TWO = 8
    NAME_THIRD_CLEARED = 9
    # The first of PAIR_RULES.
    FIRST_PAIR_RULE = 10
    RULE_R1 = 22
    RULE_R2 = 23


class Family(IntFlag):
    """The proposers that are turned on and off together."""

    CHARACTERS = 1
    NAMES = 2
    FORMATION = 4
    RUNS = 8
    STATISTICS = 16
    RECURRENCE = 32


FAMILIES = tuple(name.lower() for name in Family.__members__)


class CountTable(IntEnum):
    """What the run model counts. Stored counts are addressed by these numbers."""

    # A tag given the one before, in runs without and with an unknown word.
    PLAIN_BIGRAM = 0
    UNKNOWN_BIGRAM = 1
    # Whether a run holds an unknown word, given the tag before it.
    OPENING = 2
    # An unknown word's length, and the tags before, in and after it.
    LENGTH = 3
    TAG_BEFORE = 4
    TAG_INSIDE = 5
    TAG_AFTER = 6
    # A character's place in a word.
    PLACE = 7


class Outcome(IntEnum):
    """The outcomes of the run model's events, other than tags, lengths and places."""

    ALONE = 0
    # Two adjacent tokens were separate words.
    APART = 99
    # The total of a context's outcomes.
    ANY = 999


class Factor(IntEnum):
    """The features of a word in the run model. Stored weights are in this order."""

    # The log-odds of its tags, and of its characters' places.
    TAG_ODDS = 0
    PLACE_ODDS = 1
    # How often two of its characters stood apart, and how often its edges were cuts.
    INSIDE_APART = 2
    EDGES_APART = 3
    WORD_LENGTH = 4
    ANY_WORD = 5
    FACTORS = 6


class Status(IntEnum):
    """What a token or a unit is. Rules write the first four as ?, s, p and U, in this order."""

    FLAGGED = 0
    CLEARED = 1
    LONGER = 2
    MERGED = 3
    # It never merges.
    INERT = 4
    STATUSES = 5


class Asks(IntFlag):
    """The conditions that a statistical rule sets on a pair."""

    NOTHING = 0
    FREQUENT = 1
    # P(left given right) = 1, and P(right given left) = 1.
    LEFT_CERTAIN = 2
    RIGHT_CERTAIN = 4


# Ma and Chen's twelve rules, by the statuses of a pair.
PAIR_RULES = {
    "? ?": Asks.NOTHING,
    "U U": Asks.LEFT_CERTAIN | Asks.RIGHT_CERTAIN,
    "? p": Asks.FREQUENT | Asks.LEFT_CERTAIN,
    "? s": Asks.FREQUENT,
    "p ?": Asks.FREQUENT | Asks.RIGHT_CERTAIN,
    "s ?": Asks.FREQUENT,
    "? U": Asks.LEFT_CERTAIN,
    "s U": Asks.FREQUENT | Asks.LEFT_CERTAIN,
    "p U": Asks.FREQUENT | Asks.LEFT_CERTAIN | Asks.RIGHT_CERTAIN,
    "U ?": Asks.RIGHT_CERTAIN,
    "U s": Asks.FREQUENT | Asks.RIGHT_CERTAIN,
    "U p": Asks.FREQUENT | Asks.LEFT_CERTAIN | Asks.RIGHT_CERTAIN,
}


class Unit(IntEnum):
    """The fields of a token, or of tokens that the statistical rules have merged."""

    FIRST = 0
    STOP = 1
    HASH = 2
    STATUS = 3
    SOURCE = 4
    # These describe the pair that the unit begins, if that pair is eligible.
    PAIR_COUNT = 5
    PAIR_SOURCE = 6
    WIDTH = 7
