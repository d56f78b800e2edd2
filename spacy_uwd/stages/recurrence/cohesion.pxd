cimport cython
from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.containers cimport IntMap, hash_codes

@cython.final
cdef class Cohesion:
    cdef IntMap counts
    cdef double size
    cdef Int min_count
    cdef readonly double left
    cdef readonly double right
    cpdef double pmi(self, Ints codes, Int start, Int end, double count) noexcept
    cpdef double normalized_pmi(self, Ints codes, Int start, Int end, double count) noexcept
