"""The columns of a Doc's attribute table."""

from enum import IntEnum


class TokenColumn(IntEnum):
    """Reading a column is slow, so those from HEAD on are read only for a parse or entities."""

    ORTH = 0
    SPACY = 1
    IDX = 2
    LENGTH = 3
    TAG = 4
    POS = 5
    NORM = 6
    LEMMA = 7
    MORPH = 8
    SENT_START = 9
    DEP = 10
    ENT_IOB = 11
    HEAD = 12
    ENT_TYPE = 13
    ENT_ID = 14
    ENT_KB_ID = 15
