cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.text.constants cimport Cut
from spacy_uwd.core.containers cimport IntMap, hash_codes
from spacy_uwd.lexicon.constants cimport (
    COST_SHIFT, GOES_ON, MAX_COST, MAX_WORD_LENGTH, STRAY_COST, SlotField,
)
from spacy_uwd.lexicon.store cimport Lexicon, entry_in
from spacy_uwd.stages.segmentation.constants cimport EDGE_WIDTH, LOOKAHEAD, EdgeField
from spacy_uwd.text.normalized cimport Text

@cython.final
cdef class Lattice:
    cdef readonly Lexicon lexicon
    cdef readonly Ints codes
    cdef readonly Ints char_types
    cdef readonly Ints cuts
    cdef readonly Int size
    cdef readonly Ints offsets
    cdef readonly Ints edges
    cdef Ints totals
    cdef readonly Ints steps
    cpdef Lattice within(self, Ints cuts)
    cdef Ints _short_keys(self)
    cdef inline Int _prefetch(self, Int start, Ints keys, Ints slots) noexcept
    cpdef Int end_of(self, Int edge) noexcept
    cpdef Int entry_of(self, Int edge) except -1
    cpdef Int cost_of(self, Int edge) noexcept
    cpdef Flag is_known(self, Int start, Int end) noexcept
    cpdef Int find_cheapest(self, Int start, Int end, IntMap blocked) except -1
    cpdef Int cut_cheapest(self, Int start, Int end, Ints bounds, IntMap blocked) except -1
