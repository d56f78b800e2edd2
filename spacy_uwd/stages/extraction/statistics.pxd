cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.stages.extraction.proposals cimport Proposals
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.lexicon.constants cimport Role
from spacy_uwd.stages.extraction.constants cimport MAX_MERGE_LENGTH, MAX_ROUNDS, Asks, Proposer, Status, Unit
from spacy_uwd.stages.extraction.patterns cimport status_of

@cython.final
cdef class StatisticalRules:
    cdef Int min_count
    cdef Ints sources
    cdef Ints asks
    cpdef Int propose(self, Tokens tokens, Proposals found) except -1
    cdef Int _find_covered(self, Tokens tokens, Ints units, Int size, IntList covered) except -1
    cdef Int _find_eligible(self, Ints units, IntList covered, IntMap counts) except -1
    cdef Int _rule(self, Int left, Int right, Int together, Int lefts, Int rights) noexcept
