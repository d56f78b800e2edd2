cimport cython
from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.proofreading.constants cimport (
    COMMON, COUNT_BITS, FOLLOWER_BITS, LETTER_BITS, LETTERS, NEUTRAL, TOTAL_BITS, UNIT, WordFeature,
)
from spacy_uwd.proofreading.table cimport CompactMap

cdef Int _count(Int value) noexcept
cdef Int _followers(Int value) noexcept
cdef Int _total(Int value) noexcept
cpdef Int key_of(Ints letters, Int start, Int end) noexcept

@cython.final
cdef class LanguageModel:
    cdef Reals single
    cdef Reals totals
    cdef Reals spare
    cdef readonly Ints rarity
    cdef Octets following
    cdef Octets preceding
    cdef CompactMap pairs
    cdef CompactMap triples
    cpdef Int affinity(self, Int first, Int second) noexcept
    cpdef Int cost_at(self, Ints letters, Int at) noexcept
    cpdef Int prefetch(self, Ints letters, Int at) noexcept
    cpdef Int write_features(self, Ints letters, Int at, Ints cells, Int row) noexcept
    cdef inline Int _triple(self, Ints letters, Int at, Int context, Int pair) noexcept
    cdef inline Int _cost(self, Ints letters, Int at, Int context, Int pair, Int triple) noexcept
