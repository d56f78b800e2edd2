cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.pipeline.constants cimport TokenColumn

@cython.final
cdef class TokenTable:
    cdef Ints old
    cdef Ints table
    cdef Int width
    cdef readonly Int size
    cdef readonly Ints origins
    cdef object strings
    cdef readonly list placed
    cdef readonly list merge_offsets
    cdef inline Int _start(self, Int token) noexcept
    cdef inline Int _end(self, Int token) noexcept
    cdef Int _add(self, Int origin, Int start, Int end, object text, Int last) except -1
    cdef Int _keep(self, object doc, Int token, Int start, Int end) except -1
