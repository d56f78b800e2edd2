cimport cython
from spacy_uwd.stages.extraction.proposals cimport Proposals
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.verification.candidates cimport Candidates

@cython.final
cdef class Analysis:
    cdef readonly Tokens tokens
    cdef readonly object matches
    cdef public bytes cleared
    cdef public list rules
    cdef public Proposals proposals
    cdef public object sources
    cdef public Candidates candidates
    cdef public list words
