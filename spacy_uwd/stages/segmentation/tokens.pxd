cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.text.constants cimport CharacterType
from spacy_uwd.lexicon.constants cimport Reserved
from spacy_uwd.lexicon.store cimport Lexicon
from spacy_uwd.stages.segmentation.crf cimport Crf
from spacy_uwd.stages.segmentation.constants cimport Joinability, TokenType
from spacy_uwd.text.normalized cimport Text

cdef Int _MAX_LOOKBACK

cpdef Flag is_chinese_word(Ints char_types, Int start, Int end) except -1

@cython.final
cdef class Tokens:
    cdef readonly Text text
    cdef readonly Lexicon lexicon
    cdef readonly Crf crf
    cdef readonly dict user_tags
    cdef readonly Ints codes
    cdef readonly Ints char_types
    cdef readonly Int size
    cdef readonly Ints starts
    cdef readonly Ints ends
    cdef readonly Ints slots
    cdef readonly Ints hashes
    cdef readonly Ints types
    cdef readonly Ints token_at
    cdef readonly Ints joinabilities
    cdef readonly Ints probabilities
    cdef public object network_scores
    cdef public Ints tags
    cdef public Ints flags
    cpdef Tokens at(self, Ints starts, Ints ends)
    cdef Int _type_of(self, Int start, Int end, Int slot) except -1
    cpdef Int hash(self, Int start, Int end) noexcept
    cpdef Int list_entries(self, Int start, Int end) except -1
    cpdef Int length(self, Int token) noexcept
    cpdef Int tag(self, Int token) noexcept
    cpdef Int word(self, Int token) noexcept
    cpdef Flag joinable(self, Int token) noexcept
    cpdef Flag continues(self, Int token) noexcept
    cpdef Int stop_at(self, Int end) except -2
