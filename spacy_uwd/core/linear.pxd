cimport cython
from libc.math cimport exp, log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport reals
from spacy_uwd.core.containers cimport IntList

cpdef double logit(double probability) noexcept
cpdef double sigmoid(double score) noexcept
cpdef Int bit_length(Int count) noexcept

@cython.final
cdef class Features:
    cdef readonly IntList entries
    cdef Shorts weights
    cdef Reals sums
    cdef readonly Int rows
    cdef readonly Int groups
    cpdef Int weigh(self, Int group, Int name, double amount) except -1
    cpdef Int mark(self, Int group, Int name, Int value) except -1
    cdef inline Int _add(self, Int group, Int key, Int amount) except -1
    cdef Int _sum_into(self, Reals sums, Shorts weights) except -1
    cpdef Int end_row(self) except -1
