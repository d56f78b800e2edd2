from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.lexicon.constants cimport Role
from spacy_uwd.stages.recurrence.constants cimport (
    MIN_PROBABILITY_WITH_FUNCTION, MIN_MENTIONS, MIN_SHARE, MAX_CHARACTERS, MAX_PIECES,
)
from spacy_uwd.stages.segmentation.tokens cimport Tokens

cpdef IntList find_repeats(Tokens tokens)
