cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport reals

@cython.final
cdef class Forest:
    cdef Packed features
    cdef Packed limits
    cdef Packed leaves
    cdef Int trees
    cdef Int depth
    cdef Int width
    cpdef double score(self, Ints rows, Int row, double min_score) except? -1e9
