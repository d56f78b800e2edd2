cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.containers cimport IntMap

cpdef Int band_of(Int facts, Int word_list) noexcept
cpdef Int hint_of(Int facts, Int word_list) noexcept

@cython.final
cdef class Lexicon:
    cdef readonly object state
    cdef readonly object tagset
    cdef readonly Int lists
    cdef readonly Int characters
    cdef readonly Int size
    cdef Packed labels
    cdef Packed children
    cdef Packed roots
    cdef readonly Ints facts
    cdef readonly Packed costs
    cdef readonly Packed marks
    cdef readonly Packed tag_offsets
    cdef readonly Packed tag_ids
    cdef readonly Packed tag_counts
    cdef readonly Ints tag_pairs
    cdef readonly Ints roles
    cpdef Int child(self, Int node, Int code) except -1
    cpdef Int find(self, Ints codes, Int start, Int end) except -1
    cpdef Int entry(self, str folded) except -1
    cpdef Int marks_of(self, Int code) except -1
    cpdef Int top_tag(self, Int entry) except -1
    cpdef Int roles_of(self, Int entry) except -1
