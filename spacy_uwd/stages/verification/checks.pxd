cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, reals
from spacy_uwd.text.constants cimport CharacterType
from spacy_uwd.core.containers cimport IntList
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.verification.candidates cimport Candidates
from spacy_uwd.lexicon.constants cimport Role
from spacy_uwd.stages.verification.constants cimport COMMON_BIGRAM, Action, Reason
from spacy_uwd.core.constants cimport OCCURRENCE_WIDTH, Occurrence

@cython.final
cdef class Mentions:
    cdef readonly Ints counts
    cdef readonly Ints lefts
    cdef readonly Ints rights
    cdef readonly Reals probabilities

cpdef Flag has_valid_structure(Candidates candidates, Int candidate) except -1
cpdef Flag fits_context(Candidates candidates, Int candidate) except -1
cpdef Flag is_consistent(Candidates candidates, Int candidate, Mentions mentions) except -1
cpdef Flag strands_a_character(Candidates candidates, Int candidate) except -1
cpdef Int failed_check(Candidates candidates, Int candidate, Mentions mentions) except -1
cpdef Int failed_own_check(Candidates candidates, Int candidate, Mentions mentions) except -1
