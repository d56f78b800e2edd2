cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.lexicon.constants cimport Role
from spacy_uwd.stages.recurrence.constants cimport (
    MAX_CHARACTERS, MAX_PIECES, MIN_MENTIONS, MIN_PROBABILITY_WITH_FUNCTION, MIN_SHARE,
    NGRAM_LOOKAHEAD,
)
from spacy_uwd.stages.segmentation.constants cimport Joinability
from spacy_uwd.stages.segmentation.tokens cimport Tokens

@cython.final
cdef class NgramFinder:
    cdef Int min_count
    cdef double min_share
    cdef Int ample_count
    cdef Int max_tokens
    cdef Int max_characters
    cdef Flag by_string
    cpdef IntList find(
        self, Ints codes, Ints starts, Ints ends, Ints hashes, Ints frequency, Ints joinabilities
    )
    cdef Int _keep_frequent(
        self, IntList firsts, Ints keys, Ints rarest, Int length, IntList found
    ) except -1

cdef NgramFinder _IN_DOCUMENT

cpdef IntList find_repeats(Tokens tokens)
