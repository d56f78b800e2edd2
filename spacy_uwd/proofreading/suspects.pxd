cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.proofreading.constants cimport (
    COMMON, LETTERS, MARGIN, MEANT, NEUTRAL, NOTE_WIDTH, ROW_WIDTH, VIEW_WIDTH, WRITTEN, Letter,
    Note, Shield, Sign, View,
)
from spacy_uwd.proofreading.language cimport Language, key_of
from spacy_uwd.proofreading.likeness cimport Likeness
from spacy_uwd.proofreading.paths cimport Paths
from spacy_uwd.proofreading.slips cimport Slips

@cython.final
cdef class Suspects:
    cdef Language language
    cdef Slips slips
    cdef Likeness likeness
    cdef Paths paths
    cdef Ints letters
    cdef Ints notes
    cdef Int size
    cdef Ints cells
    cdef Ints written
    cdef Int viewed
    cdef IntMap nearby
    cpdef Int add_term(self, Int place, Int meant, Int length, Int mentions, Int offset) except -1
    cpdef Ints finish(self)
    cdef Int _sift(self, Int at, IntList passed) except -1
    cdef Int _weigh(self, Int at, Int meant, Int slip_cost, Flag is_certain) except -2
    cdef Int _describe(self, Int at, Int meant, Int row) except -1
    cdef Int _count_nearby(self, Int at, Ints cells, Int row, Int own) noexcept
    cdef Int _compare(self) except -1
    cdef Int _free_row(self) except -1
    cdef inline Int _mentions(self, Int start, Int end) noexcept
    cdef inline Int _note(self, Int at, Int note) noexcept
    cdef inline Int _written(self, Int field) noexcept
    cdef Flag _may_be_no_name(self, Int at, Int meant) except -1
    cdef Int _count_as_near(self, Int row, Int length, Int mentions, Int offset) noexcept
    cdef inline Int _raise(self, Int cell, Int least) noexcept
