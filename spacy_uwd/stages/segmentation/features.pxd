cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, packed
from spacy_uwd.text.constants cimport CharacterType
from spacy_uwd.core.containers cimport IntMap
from spacy_uwd.lexicon.constants cimport (
    AFFINITY_PAIRS, BAND_BITS, EACH_LIST, LIST_ENTRY_BITS, LIST_ENTRY_MASK, HINT_BITS, MARK_BITS, MARK_MASK, MAX_BAND,
    MAX_HINT, MAX_LISTS, SUFFIX_SHIFT,
)
from spacy_uwd.lexicon.store cimport Lexicon
from spacy_uwd.stages.segmentation.constants cimport *
from spacy_uwd.stages.segmentation.lattice cimport Lattice

cdef Ints _NO_WEIGHTS

@cython.final
cdef class Sink:
    cdef Ints weights
    cdef Int width
    cdef readonly Ints sums
    cdef readonly Packed rows
    cdef inline Int weight(self, Int at, Int column, Int row) noexcept
    cdef inline Int shared(self, Int at, Int template, Int value) noexcept
    cdef inline Int listed(self, Int at, Int word_list, Int template, Int value) noexcept

cpdef Ints symbols(Lattice lattice)
cpdef Ints pair_keys(Lattice lattice)
cpdef Int emit_features(Lattice lattice, IntMap bigrams, Ints weights, Sink sink) except -1

cdef Int _character_row(Int node, Int place) noexcept
cdef Int _max_by_lane(Int first, Int second) noexcept
cdef Int _pair_key(Int first, Int second) noexcept
cdef Int _label(Int is_first, Int is_last) noexcept
cdef Int _label_and_length(Int label, Int length) noexcept
cdef Int _list_entry(Int list_entries, Int word_list) noexcept
cdef Int _band(Int list_entry) noexcept
cdef Int _hint(Int list_entry) noexcept
cdef Int _step(Int cost, Int length, Int list_entry) noexcept
cdef Int _step_length(Int step) noexcept
cdef Int _ring(Int at) noexcept
