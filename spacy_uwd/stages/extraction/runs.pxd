cimport cython
from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport reals
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.stages.extraction.proposals cimport Proposals
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.segmentation.constants cimport TokenType
from spacy_uwd.stages.extraction.constants cimport MIN_PROBABILITY_IN_RUN, MAX_RUN_LENGTH, RUN_UNIT
from spacy_uwd.stages.extraction.constants cimport WORD_LENGTH_CAP, OUTCOME_BITS, PLACES, TABLE_BITS, Outcome
from spacy_uwd.stages.extraction.constants cimport Factor, Proposer, CountTable

@cython.final
cdef class RunModel:
    cdef IntMap counts
    cdef Int tags
    cdef Reals openings
    cdef Reals bigrams
    cdef Reals places
    cdef Reals weights
    cdef double min_odds
    cdef double alone
    cdef double inside
    cdef double _probability(self, Int event) except -1
    cpdef Int propose(self, Tokens tokens, Proposals found) except -1
    cdef Flag _holds_word(self, Tokens tokens, Int first, Int stop) except -1
    cdef double _place_odds(self, Tokens tokens, Int token, Int place) except -1
    cdef double _score(self, Tokens tokens, Int first, Int stop, IntList events) except? -1
    cdef inline double _weight(self, Int factor) noexcept
    cdef Int _propose_words(
        self, Tokens tokens, Int first, Int stop, IntList events, Proposals found
    ) except -1
