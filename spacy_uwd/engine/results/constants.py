"""The rows of 32-bit numbers in a Doc's results."""

from enum import IntEnum


class ProposalField(IntEnum):
    START = 0
    END = 1
    SOURCE = 2


class VerdictField(IntEnum):
    TAG = 0
    THOUSANDTHS = 1
    REASON = 2


PROPOSAL_WIDTH = len(ProposalField)
VERDICT_WIDTH = len(VerdictField)
