cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.containers cimport IntList

@cython.final
cdef class Proposals:
    cdef readonly IntList firsts
    cdef readonly IntList stops
    cdef readonly IntList sources
    cdef readonly Int size
    cpdef Int add(self, Int first, Int stop, Int source) except -1
