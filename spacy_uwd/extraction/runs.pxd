cimport cython
from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport reals
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.extraction.proposals cimport Proposals
from spacy_uwd.segmentation.tokens cimport Tokens
from spacy_uwd.segmentation.constants cimport Sort
from spacy_uwd.extraction.constants cimport LEAST_CHANCE_IN_RUN, LONGEST_RUN, RUN_UNIT
from spacy_uwd.extraction.constants cimport LONGEST_WORD, OUTCOME_BITS, PLACES, TABLE_BITS, Outcome
from spacy_uwd.extraction.constants cimport Factor, Proposer, Table

@cython.final
cdef class RunModel:
    cdef IntMap counts
    cdef Int tags
    cdef Reals openings
    cdef Reals bigrams
    cdef Reals places
    cdef Reals weights
    cdef double least_odds
    cdef double alone
    cdef double inside
    cdef double _chance(self, Int event) except -1
    cpdef Int propose(self, Tokens tokens, Proposals found) except -1
    cdef Flag _holds_word(self, Tokens tokens, Int first, Int stop) except -1
    cdef double _place_odds(self, Tokens tokens, Int token, Int place) except -1
    cdef double _score(self, Tokens tokens, Int first, Int stop, IntList events) except? -1
    cdef inline double _weight(self, Int factor) noexcept
    cdef Int _propose_words(
        self, Tokens tokens, Int first, Int stop, IntList events, Proposals found
    ) except -1
