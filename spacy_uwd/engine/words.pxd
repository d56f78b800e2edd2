cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.records cimport RecordMaker
from spacy_uwd.engine.merged cimport Merged
from spacy_uwd.stages.segmentation.tokens cimport Tokens

cdef RecordMaker _WORDS

@cython.final
cdef class OutputTokens:
    cdef readonly str text
    cdef readonly object tagset
    cdef readonly Ints starts
    cdef readonly Ints ends
    cdef readonly Ints tags
    cdef readonly dict user_tags
