cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.constants cimport (
    CACHED_STRINGS, OCCURRENCE_WIDTH, OPENING_ROWS, SCAN_LOOKAHEAD, SIEVE_PLACES
)
from spacy_uwd.core.containers cimport IntList, IntMap, hash_codes

cdef IntMap _EMPTY

@cython.final
cdef class Sieve:
    cdef Octets places
    cpdef Flag catches(self, str text) except -1

@cython.final
cdef class StringSet:
    cdef Ints openings
    cdef IntMap lengths_by_opening
    cdef readonly IntMap ids
    cpdef Int add(self, Ints codes, Int start, Int end) except -1
    cpdef IntList scan(self, Ints codes)
    cdef inline Int _expect(self, Ints codes, Int start) noexcept
