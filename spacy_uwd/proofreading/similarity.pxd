cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.proofreading.constants cimport (
    ALIKE_SHAPE, CANGJIE_BITS, CORNER_BITS, LETTERS, TONE_BITS, PROPERTY_WIDTH, Sound, CharacterProperty,
)

@cython.final
cdef class Similarity:
    cdef Packed properties
    cdef Packed nearness
    cdef Int syllables
    cpdef Flag is_alike(self, Int one, Int other) noexcept
    cpdef Int sound(self, Int one, Int other) noexcept
    cpdef Int shape(self, Int one, Int other) noexcept
    cdef inline Int _property(self, Int letter, Int field) noexcept

cdef Int _shared_ends(Int one, Int other) noexcept
cdef Int _length(Int code) noexcept
