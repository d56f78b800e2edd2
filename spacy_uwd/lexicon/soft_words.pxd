cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.containers cimport IntList, IntMap

@cython.final
cdef class SoftWords:
    cdef readonly dict suggested
    cdef readonly dict learned
    cdef IntMap _hashes
    cdef IntMap _longest
    cpdef bint is_empty(self) except -1
    cpdef IntList scan(self, Ints codes)
    cdef Int _index(self, str word) except -1
