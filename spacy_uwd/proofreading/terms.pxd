cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.proofreading.similarity cimport Similarity

@cython.final
cdef class Terms:
    cdef readonly list words
    cdef list mentions
    cdef IntMap heads
    cdef IntList terms
    cdef IntList places
    cdef IntList codes
    cdef IntList others

cdef Int _letter(Ints letter_of, Int code) noexcept
cdef Int _key_in(str word, Int place) except -1
cdef Int _differs_only_at(str word, Int place, str folded, Int at) except -1
