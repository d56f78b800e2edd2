from spacy_uwd.core.native cimport *

cdef Int _BLOCK, _SMALL
cdef Ints _spare_ints
cdef Packed _spare_packed
cdef Reals _spare_reals

cpdef Ints ints(Int size)
cpdef Packed packed(Int size)
cpdef Reals reals(Int size)
