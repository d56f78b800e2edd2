cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.proofreading.constants cimport COMMON, LETTER_BITS, LETTERS, UNLISTED_SLIP, Sign
from spacy_uwd.proofreading.table cimport Table

cpdef Int slip_key(Int before, Int written, Int meant, Int after) noexcept

@cython.final
cdef class Slips:
    cdef Packed offsets
    cdef Packed meant
    cdef Packed costs
    cdef Packed wrong_rates
    cdef Packed missed_rates
    cdef Table seen
    cpdef Int cost(self, Int written, Int meant) noexcept
    cpdef Int describe(self, Ints letters, Int at, Int meant, Ints cells, Int row) noexcept
    cpdef Int seen_in_context(self, Ints letters, Int at, Int meant) noexcept
