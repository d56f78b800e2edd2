cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, packed

@cython.final
cdef class Joining:
    cdef readonly list rows
    cdef readonly list ranges
    cdef readonly list texts
    cdef readonly list spaces
    cdef readonly bytes joints
    cdef Int _keep(self, object surface, Ints table, Int width, Int first, Int stop) except -1
