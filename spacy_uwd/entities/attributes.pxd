cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.constants cimport HASH_BITS
from spacy_uwd.entities.constants cimport (
    FEATURE_SHIFT, JOINED, SIMILARITY_UNIT, NAME_CLASSES, PERSON_CLASSES, POSITIONS,
    REACH, ROW_BITS, ATTRIBUTES, WordAttribute,
)
from spacy_uwd.lexicon.constants cimport Mark, Reserved
from spacy_uwd.lexicon.store cimport Lexicon, band_of, hint_of
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.text.constants cimport CharacterType

cdef Int _LENGTH_CAP

@cython.final
cdef class WordAttributes:
    cdef readonly Int size
    cdef readonly Ints starts
    cdef readonly Ints ends
    cdef Ints unknown
    cdef Ints attributes
    cdef Ints slots
    cdef Int reached
    cdef Int paired
    cdef Ints sums
    cdef Packed similarity
    cdef Tokens tokens
    cdef Lexicon lexicon
    cdef Int _gather(self, list unknown) except -1
    cdef Int _add(self, Int start, Int end, Int tag, Int key, Int slot) except -1
    cdef Flag _is_separator(self, Int start, Int end) noexcept
    cdef Int _read_as_list_comma(self, Int word) except -1
    cpdef Int complete(self, Int word) except -1
    cdef Int _set_brackets(self) except -1
    cdef Int _set_list_attributes(self, Int word) except -1
    cdef Int _set_pair_hints(self, Int word) except -1
    cdef Int _set_character_attributes(self, Int word) except -1
    cdef Int _hints(self, Int slot) noexcept
    cpdef Ints rows(self, Ints cells)
    cpdef Int attribute(self, Int word, Int attribute) noexcept
    cpdef Flag is_blank(self, Int word) noexcept
    cpdef Int row(self, Int word, Int feature, Int first, Int second) noexcept

cdef Int _cell(Int word) noexcept
cdef Int _shape(Int length, Int first_kind, Int last_kind, Flag is_capital, Int unknown) noexcept
cdef Int _band(Int similarity) noexcept
