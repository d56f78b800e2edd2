cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, packed
from spacy_uwd.core.strings cimport CharacterFilter

cdef CharacterFilter _INVISIBLE
cdef Packed _FOLDING
cdef Shorts _KINDS
cdef Int _FIRST_SURROGATE, _LAST_SURROGATE

@cython.final
cdef class Text:
    cdef readonly str original
    cdef readonly object offsets
    cdef readonly str visible
    cdef readonly str folded
    cdef readonly Ints codes
    cdef readonly Ints char_types

cpdef Text normalize(str original)
