cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.constants cimport HASH_BITS, MAP_WIDTH, MapField

cdef uint64_t _SPREAD, _HASH_MASK
cdef Int _MIN_SLOT_BITS, _LARGE_TABLE, _LOOKAHEAD

cpdef Int hash_codes(Ints codes, Int start, Int end) noexcept

@cython.final
cdef class IntList:
    cdef readonly Ints items
    cdef public Int size
    cpdef Int append(self, Int value) except -1
    cdef Int _grow(self) except -1

@cython.final
cdef class IntMap:
    cdef Ints slots
    cdef Int shift
    cdef Int mask
    cdef readonly Int size
    cdef Int _allocate(self, Int capacity) except -1
    cdef inline Int _home(self, Int key) noexcept
    cdef inline Int _slot(self, Int key) noexcept
    cdef inline Int _claim(self, Int key) except -1
    cdef Int _grow(self) except -1
    cpdef Int get(self, Int key, Int default) noexcept
    cpdef Int prefetch(self, Int key) noexcept
    cpdef Int put(self, Int key, Int value) except? -99
    cpdef Int add(self, Int key, Int amount) except? -99
