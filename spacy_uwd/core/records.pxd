cimport cython

@cython.final
cdef class RecordMaker:
    cdef object record_class
    cdef tuple setters
    cpdef make(self, tuple values)
