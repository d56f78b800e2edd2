cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.constants cimport (
    CACHED_STRINGS, OCCURRENCE_WIDTH, OPENING_ROWS, SCAN_LOOKAHEAD, FILTER_SLOTS
)
from spacy_uwd.core.containers cimport IntList, IntMap, hash_codes

cdef IntMap _EMPTY

@cython.final
cdef class CharacterFilter:
    cdef Octets places
    cpdef Flag may_match(self, str text) except -1

@cython.final
cdef class StringSet:
    cdef Ints openings
    cdef IntMap lengths_by_opening
    cdef readonly IntMap ids
    cpdef Int add(self, Ints codes, Int start, Int end) except -1
    cpdef IntList scan(self, Ints codes)
    cdef inline Int _prefetch(self, Ints codes, Int start) noexcept
