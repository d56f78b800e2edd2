cimport cython
from spacy_uwd.core.native cimport *

@cython.final
cdef class Joining:
    cdef readonly list new_index
    cdef readonly list ranges
    cdef readonly list texts
    cdef readonly list spaces
    cdef readonly bytes joints
    cdef Int _keep(self, Ints table, Int width, Int token) except -1
