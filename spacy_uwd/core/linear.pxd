cimport cython
from libc.math cimport exp, log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, reals
from spacy_uwd.core.containers cimport IntList
from spacy_uwd.core.constants cimport AMOUNT_BITS, ENTRY_BATCH, FRACTION_BITS, HASH_BITS, SLOT_BITS

cpdef double logit(double probability) noexcept
cpdef double sigmoid(double score) noexcept
cpdef Int odds_band(double odds) except -1
cpdef Int bit_length(Int count) noexcept

@cython.final
cdef class Features:
    cdef readonly IntList entries
    cdef Ints group_of
    cdef Ints mask
    cdef Shorts weights
    cdef Reals sums
    cdef readonly Int rows
    cdef readonly Int groups
    cpdef Int prepare(self, Ints group_of, Ints mask, Int max_rows, Shorts weights) except -1
    cpdef Int mark(self, Int feature, Int value) except -1
    cpdef Int weigh(self, Int feature, double amount) except -1
    cpdef Int weigh_by(self, Int feature, Int value, double amount) except -1
    cdef inline Int _add(self, Int feature, Int key, double amount) except -1
    cpdef Reals contributions(self, Shorts weights)
    cdef Int _sum_into(self, Reals sums, Shorts weights) except -1
    cpdef Int end_row(self) except -1
