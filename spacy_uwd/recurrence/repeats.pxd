from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.lexicon.constants cimport Role
from spacy_uwd.recurrence.constants cimport (
    LEAST_CHANCE_WITH_FUNCTION, LEAST_MENTIONS, LEAST_SHARE, MOST_CHARACTERS, MOST_PIECES,
)
from spacy_uwd.segmentation.tokens cimport Tokens

cpdef IntList find_repeats(Tokens tokens)
