"""The verifier's features, its reasons for rejecting a candidate, and its limits."""

from __future__ import annotations

from enum import IntEnum, IntFlag
from typing import Any

METHODS = ("model", "checks", "rules")

# A string that is proposed more than once is scored if it has at least this probability.
MIN_PROBABILITY_IF_RECURRING = 0.002
# The CRF must be this sure of a longer word before that may take in a suggested word.
MIN_PROBABILITY_AROUND_SUGGESTION = 0.8
# A tag bigram is common if the corpus has it this often.
COMMON_BIGRAM = 5
# A mention below these log-odds is not pooled, because its context speaks against it.
MIN_ODDS_TO_POOL = -2.0


class Group(IntEnum):
    """The groups of features that explain a decision. PRIOR is the same for every candidate."""

    CHARACTER_MODEL = 0
    RECURRENCE = 1
    WORD_LISTS = 2
    RULES = 3
    CATEGORY = 4
    PIECES = 5
    PRIOR = 6


GROUPS = tuple(group.name.lower().replace("_", " ") for group in Group)
GROUP_COUNT = len(GROUPS)


class VerifierFeature(IntEnum):
    """The features. Stored weights depend on these numbers, so never change or reuse one."""

    group: Group
    line: str

    def __new__(cls, number: int, group: Group, line: str) -> VerifierFeature:
        member = int.__new__(cls, number)
        member._value_, member.group, member.line = number, group, line
        return member

    BIAS = 1, Group.PRIOR, "how often any candidate is a word"

    ODDS = 10, Group.CHARACTER_MODEL, "the odds that these characters are one word"
    ODDS_BY_LENGTH = 11, Group.CHARACTER_MODEL, "those odds, for a word of its length"
    BAND_OF_ODDS = 12, Group.CHARACTER_MODEL, "the range that those odds are in"
    CUT_BEFORE = 13, Group.CHARACTER_MODEL, "the odds that a word starts where it does"
    CUT_AFTER = 14, Group.CHARACTER_MODEL, "the odds that a word ends where it does"

    CONSISTENT = 20, Group.RECURRENCE, "whether a shorter form of it is more frequent"
    MENTIONS = 21, Group.RECURRENCE, "how often it occurs, and whether its neighbours vary"
    ODDS_ELSEWHERE = 22, Group.RECURRENCE, "how likely its other mentions are to be words"
    MENTIONS_AND_SHAPE = 23, Group.RECURRENCE, "how often it occurs, for a word of its shape"

    BAND_IN_LIST = 25, Group.WORD_LISTS, "how common a word list has it"
    HINT = 26, Group.WORD_LISTS, "the tag that a word list gives it"
    HINT_AND_TAG = 27, Group.WORD_LISTS, "a word list's tag beside the guessed one"
    BAND_AGAINST_PIECES = 28, Group.WORD_LISTS, "how common it is beside its rarest piece"
    BANDS_IN_ALL_LISTS = 29, Group.WORD_LISTS, "which word lists have it"
    WITHOUT_LAST = 60, Group.WORD_LISTS, "whether it is listed without its last character"
    WITHOUT_FIRST = 61, Group.WORD_LISTS, "whether it is listed without its first character"
    ACROSS_START = 62, Group.WORD_LISTS, "whether a listed word straddles its start"
    ACROSS_END = 63, Group.WORD_LISTS, "whether a listed word straddles its end"

    SOURCE = 30, Group.RULES, "a rule or model that proposed it"
    VALID_STRUCTURE = 31, Group.RULES, "whether a function word is part of it"
    FLAGS_OF_PIECES = 32, Group.RULES, "which of its pieces are flagged"
    FLAGS_AROUND = 33, Group.RULES, "whether its neighbours are flagged"

    TAG_AND_LENGTH = 40, Group.CATEGORY, "its tag and its length"
    TAG_AND_ITS_LEAD = 41, Group.CATEGORY, "how sure its tag is"
    TAG_AND_TAG_BEFORE = 42, Group.CATEGORY, "its tag and the one before"
    TAG_AND_TAG_AFTER = 43, Group.CATEGORY, "its tag and the one after"
    FITS_CONTEXT = 44, Group.CATEGORY, "whether its tag is common between its neighbours'"

    LENGTHS_AND_TAG = 50, Group.PIECES, "its tag and the lengths of its pieces"
    TAGS_OF_PIECES = 51, Group.PIECES, "the tags and lengths of its pieces"
    FIRST_PIECE = 52, Group.PIECES, "its first piece"
    LAST_PIECE_AFTER_LENGTH = 53, Group.PIECES, "its last piece, and the length of the one before"
    LAST_PIECE_AFTER_TAG = 54, Group.PIECES, "its last piece, and the tag of the one before"
    WORD_BEFORE = 55, Group.PIECES, "its tag and the word before"
    WORD_AFTER = 56, Group.PIECES, "its tag and the word after"


# The features of a stored model that lists none. Never change this.
ORIGINAL_FEATURES = (
    1,
    *range(10, 15),
    *range(20, 24),
    *range(25, 34),
    *range(40, 45),
    *range(50, 57),
    *range(60, 64),
)

_GROUPS_BY_NUMBER = {feature.value: feature.group for feature in VerifierFeature}
# The group of each feature's number.
GROUP_OF = [
    _GROUPS_BY_NUMBER.get(number, Group.PRIOR) for number in range(max(VerifierFeature) + 1)
]


class Reason(IntEnum):
    """Why a candidate was rejected. Stored Docs hold the text, so the numbers may change."""

    line: str

    def __new__(cls, number: int, line: str) -> Reason:
        member = int.__new__(cls, number)
        member._value_, member.line = number, line
        return member

    ACCEPTED = 0, ""
    KNOWN = 1, "the lexicon has it"
    NOT_CHINESE = 2, "a number, a date or a Latin string"
    BROKEN = 3, "it holds punctuation or white space"
    OWN_WORD = 4, "it would swallow a user's word"
    BLOCKED = 5, "the user blocked it"
    FORBIDDEN = 6, "a rule forbids this merge"
    TOO_LONG = 7, "too long for a word"
    REPETITION = 8, "mere repetition"
    RULED_OUT = 9, "the character model rules it out"
    BAD_STRUCTURE = 10, "invalid structure: a function word is part of it"
    STRANDS = 11, "invalid structure: it leaves a flagged character alone"
    BAD_CONTEXT = 12, "its category does not fit between its neighbours"
    INCONSISTENT = 13, "a shorter form of it stands alone elsewhere"
    UNLIKELY = 14, "confidence below the threshold"
    OVERLAPPED = 15, "a better candidate overlaps it"
    CORRECTED = 16, "fine-tuning taught another cut"


REASONS = tuple(reason.line for reason in Reason)


class Action(IntFlag):
    """What a source asks for. A candidate has the actions of all its sources."""

    STATISTIC = 1
    PROPOSE = 2
    REGULAR = 4
    FORCE = 8
    FORBID = 16
    # The string recurs, so the reranker decides.
    REPEAT = 32


class Pooled(IntEnum):
    """The fields of a candidate's score, pooled over the mentions of its string."""

    MEAN_ODDS = 0
    LOG_COUNT = 1
    WIDTH = 2


# The classifier of kinds hashes each feature to this many bits.
KIND_FEATURE_BITS = 18
MAX_KIND_FEATURES = 64
# Its weights are whole multiples of 1 / KIND_WEIGHT_UNIT.
KIND_WEIGHT_UNIT = 64


class KindFeature(IntEnum):
    """The features of a word's kind. Stored weights are addressed by these numbers."""

    # The word's spelling. Lists of names also train these.
    SPELLED_LENGTH = 1
    OPENING = 2
    CLOSING = 3
    OPENING_PAIR = 4
    CLOSING_PAIR = 5
    ANY_CHARACTER = 6
    INNER_PAIR = 7
    OPENING_AND_LENGTH = 8
    CLOSING_AND_LENGTH = 9
    FOREIGN_SHARE = 10
    # The results of earlier stages.
    IN_TEXT = 20
    GUESSED_TAG = 21
    LIST_HINT = 22
    STEM_HINT = 23
    PIECE_LENGTHS = 24
    LAST_PIECE_TAG = 25
    # The word's context.
    WORD_ON_LEFT = 30
    WORD_ON_RIGHT = 31
    SECOND_ON_LEFT = 32
    SECOND_ON_RIGHT = 33
    TAG_ON_LEFT = 34
    TAG_ON_RIGHT = 35
    CHARACTER_ON_LEFT = 36
    CHARACTER_ON_RIGHT = 37


# The features of a stored model that lists none. Never change this.
ORIGINAL_KIND_FEATURES = (*range(1, 11), *range(20, 26), *range(30, 38))


def __getattr__(name: str) -> Any:
    """Offer `WordKind` here too. The import is lazy, because the build runs this file alone."""
    if name != "WordKind":
        raise AttributeError(name)
    from spacy_uwd.text.constants import WordKind

    return WordKind
