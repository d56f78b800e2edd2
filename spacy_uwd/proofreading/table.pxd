cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.proofreading.constants cimport VALUE_BITS

@cython.final
cdef class CompactMap:
    cdef Ints slots
    cdef Int size
    cpdef Int get(self, Int key) noexcept
    cpdef Int prefetch(self, Int key) noexcept
    cdef inline Int _home(self, Int hashed) noexcept

cdef Int _check(Int hashed) noexcept
