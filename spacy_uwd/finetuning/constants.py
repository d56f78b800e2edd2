"""The layouts of the character model's training tables."""

from enum import IntEnum

# A cell is the weights of the four labels, and then the sum of their squared gradients.
SQUARES = 4
CELL_WIDTH = SQUARES + 1


class Corpus(IntEnum):
    """Whose weights a cell holds. Without a helper corpus, a row has only the shared cell."""

    SHARED = 0
    MAIN = 1
    HELPER = 2


class Sentence(IntEnum):
    """The columns of the table of training sentences."""

    START = 0
    END = 1
    CORPUS = 2


SENTENCE_WIDTH = len(Sentence)
