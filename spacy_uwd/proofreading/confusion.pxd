cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.proofreading.constants cimport COMMON, LETTER_BITS, LETTERS, UNLISTED_CONFUSION, TypoFeature
from spacy_uwd.proofreading.table cimport CompactMap

cpdef Int confusion_key(Int before, Int written, Int meant, Int after) noexcept

@cython.final
cdef class ConfusionSet:
    cdef Packed offsets
    cdef Packed meant
    cdef Packed costs
    cdef Packed wrong_rates
    cdef Packed missed_rates
    cdef CompactMap seen
    cpdef Int cost(self, Int written, Int meant) noexcept
    cpdef Int describe(self, Ints letters, Int at, Int meant, Ints cells, Int row) noexcept
    cpdef Int seen_in_context(self, Ints letters, Int at, Int meant) noexcept
