cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, packed
from spacy_uwd.text.constants cimport Kind
from spacy_uwd.core.containers cimport IntMap
from spacy_uwd.lexicon.store cimport Lexicon
from spacy_uwd.segmentation.lattice cimport Lattice

@cython.final
cdef class Sink:
    cdef Ints weights
    cdef Int width
    cdef readonly Ints sums
    cdef readonly Packed rows
    cdef inline Int weight(self, Int at, Int column, Int row) noexcept

cpdef Int emit_features(Lattice lattice, IntMap bigrams, Sink sink) except -1
