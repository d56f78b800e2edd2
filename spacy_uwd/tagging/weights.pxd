cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.containers cimport IntList, IntMap

@cython.final
cdef class TagWeights:
    cdef readonly IntMap heads
    cdef readonly IntList cells
    cpdef Int cell(self, Int key, Int tag) except -1
    cpdef Int add_to(self, IntList keys, Ints scores) except -1
