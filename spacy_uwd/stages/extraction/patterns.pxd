cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.stages.extraction.proposals cimport Proposals
from spacy_uwd.stages.segmentation.constants cimport Joinability
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.extraction.constants cimport Status

cdef Int _SLOTS

cpdef Int status_of(Tokens tokens, Int token) noexcept

@cython.final
cdef class PatternMatcher:
    cdef IntMap word_rows
    cdef Ints by_word
    cdef Ints by_tag
    cdef Ints by_state
    cdef Ints ending
    cdef Ints sources
    cpdef Int propose(self, Tokens tokens, Proposals found) except -1

@cython.final
cdef class Shape:
    cdef Int source
    cdef Int doubled_at
    cdef Ints places
    cdef Ints conditions
    cdef Flag fits(self, Tokens tokens, Int start) except -1

cpdef Int propose_shapes(Tokens tokens, list[Shape] shapes, Proposals found) except -1
