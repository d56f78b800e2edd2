cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.constants cimport HASH_BITS
from spacy_uwd.lexicon.constants cimport (
    BAND_BITS, CHECK_MASK, CHECK_SHIFT, COST_SHIFT, ENTRY_SHIFT, LIST_ENTRY_BITS, LIST_ENTRIES_LIMIT, GOES_ON,
    HAS_DISPLACED, LENGTH_CLASSES, MARK_MASK, MAX_BAND, MAX_COST, MAX_HINT, MAX_LISTS, MAX_NODES, SLOT_WIDTH,
    SlotField,
)

cdef Int _BASIC_PLANE, _LOOKAHEAD

cpdef Int band_of(Int list_entries, Int word_list) noexcept
cpdef Int hint_of(Int list_entries, Int word_list) noexcept
cpdef Int entry_in(Int summary) noexcept
cpdef Int cost_in(Int summary) noexcept
cdef Int _summary(Int key, Int entry, Int cost, Flag goes_on) noexcept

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
    cdef Octets basic_marks
    cdef readonly Ints slots
    cdef Int shift
    cdef Int mask
    cdef readonly Ints list_entries
    cdef readonly Packed costs
    cdef readonly Packed marks
    cdef readonly Packed tag_offsets
    cdef readonly Packed tag_ids
    cdef readonly Packed tag_counts
    cdef readonly Ints tag_pairs
    cdef readonly Ints roles
    cpdef Int child(self, Int node, Int code) except -1
    cdef Int _index(self) except -1
    cdef inline Int _home(self, Int key) noexcept
    cpdef Int prefetch(self, Int key) noexcept
    cpdef Int slot(self, Int key) noexcept
    cdef inline Int _slot(self, Int key) noexcept
    cdef Int _displaced_slot(self, Int key) noexcept
    cpdef Ints find_slots(self, Ints keys)
    cpdef Int list_entries_at(self, Int slot) noexcept
    cpdef Int entry_at(self, Int slot) noexcept
    cpdef Int cost_at(self, Int slot) noexcept
    cpdef Int entry(self, str folded) except -1
    cpdef Int marks_of(self, Int code) except -1
    cpdef Int roles_of(self, Int entry) except -1
