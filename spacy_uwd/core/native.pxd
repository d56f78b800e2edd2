from libc.stdint cimport int64_t

ctypedef int64_t Int
ctypedef bint Flag
ctypedef long long[::1] Ints
ctypedef int[::1] Packed
ctypedef double[::1] Reals
