cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.dataclass_maker cimport DataclassMaker
from spacy_uwd.engine.results.merged cimport Merged
from spacy_uwd.engine.results.word_offsets cimport WordOffsets
from spacy_uwd.stages.segmentation.tokens cimport Tokens

cdef DataclassMaker _WORDS

@cython.final
cdef class OutputTokens:
    cdef readonly str text
    cdef readonly object tagset
    cdef readonly Ints starts
    cdef readonly Ints ends
    cdef readonly Ints tags
    cdef readonly dict user_tags
    cpdef WordOffsets spans(self)
