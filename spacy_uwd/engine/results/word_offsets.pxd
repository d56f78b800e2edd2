cimport cython
from spacy_uwd.core.native cimport *

@cython.final
cdef class WordOffsets:
    cdef readonly str text
    cdef readonly Ints starts
    cdef readonly Ints ends
    cpdef WordOffsets at(self, Ints starts, Ints ends)
    cpdef list strings(self)
    cpdef list strings_and_spaces(self)
