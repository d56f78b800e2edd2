cimport cython
from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, packed
from spacy_uwd.text.constants cimport Kind
from spacy_uwd.lexicon.store cimport Lexicon, band_of, entry_in
from spacy_uwd.segmentation.tokens cimport Tokens
from spacy_uwd.tagging.features cimport describe_context, describe_form

@cython.final
cdef class Choices:
    cdef Packed sums
    cdef readonly Ints keys
    cdef readonly Int key_count
    cdef Ints tags
    cdef Ints values
    cdef Int size
    cdef readonly Int margin
    cdef inline Int offer(self, Int tag, Int value) noexcept

@cython.final
cdef class Tagger:
    cdef Int _weigh_all(self, Choices choices) noexcept
    cdef readonly Shorts weights
    cdef readonly Ints links
    cdef readonly Int count
    cdef public Lexicon lexicon
    cdef public Int handicap
    cdef Ints remembered
    cdef Ints priors
    cdef Ints open_priors
    cdef Ints open_tags
    cdef Ints by_sort
    cdef Int rare
    cdef Flag helped
    cdef dict ids
    cpdef Int choose(self, Tokens tokens, Int token, Choices choices) except -1
    cpdef Int guess(self, Tokens tokens, Int first, Int stop, Int slot, Choices choices) except -1
    cdef Int _token_shortlist(self, Tokens tokens, Int token, Choices choices) except -1
    cdef Int _shortlist(self, Tokens tokens, Int start, Int end, Int slot, Choices choices) except -1
    cdef inline Int _weigh(self, Choices choices, Int tag, Int first_key) noexcept
    cdef Int _in_context(self, Tokens tokens, Int first, Int stop, Int slot, Int shortlist, Choices choices) except -1
    cpdef Int tag(self, Tokens tokens) except -1
