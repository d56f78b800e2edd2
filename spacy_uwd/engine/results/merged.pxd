cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, packed
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.verification.candidates cimport Candidates

@cython.final
cdef class Merged:
    cdef readonly Int size
    cdef readonly Ints starts
    cdef readonly Ints ends
    cdef readonly Ints tags
    cdef readonly dict user_tags
    cdef readonly bytes merge_offsets
