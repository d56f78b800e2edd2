cimport cython

@cython.final
cdef class DataclassMaker:
    cdef object record_class
    cdef tuple setters
    cpdef make(self, tuple values)
