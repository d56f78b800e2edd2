from spacy_uwd.core.native cimport *

cdef Int _BLOCK, _SMALL, _LARGE
cdef Ints _ints
cdef Packed _packed
cdef Reals _reals
cdef Int _ints_used, _packed_used, _reals_used

cpdef Ints ints(Int size)
cpdef Packed packed(Int size)
cpdef Reals reals(Int size)
