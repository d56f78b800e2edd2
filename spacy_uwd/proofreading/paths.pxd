cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.proofreading.constants cimport (
    CLASS_SHIFT, COST_BITS, HEADWORD_SHIFT, WORD_LENGTH_CAP, MARGIN, TAIWAN_SHIFT, UNLISTED_COST, WordFeature,
)
from spacy_uwd.proofreading.language_model cimport key_of
from spacy_uwd.proofreading.table cimport CompactMap

cpdef Int mainland_cost(Int word) noexcept
cdef Int _taiwan_cost(Int word) noexcept

@cython.final
cdef class Paths:
    cdef CompactMap words
    cdef Ints letters
    cdef Flag is_traditional
    cdef Int first
    cdef Int stop
    cdef Ints up_to
    cdef Ints cost_to_end
    cdef Ints ending
    cdef Ints starting
    cdef Ints found
    cpdef Int prefetch(self, Int at) noexcept
    cpdef Int write_features(self, Int at, Ints cells, Int row) noexcept
    cdef inline Int _word(self, Int start, Int length) noexcept
    cdef inline Int _cost(self, Int word, Int length) noexcept
