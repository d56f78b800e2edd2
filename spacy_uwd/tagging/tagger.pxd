cimport cython
from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.containers cimport IntList
from spacy_uwd.lexicon.store cimport Lexicon, band_of
from spacy_uwd.segmentation.tokens cimport Tokens
from spacy_uwd.tagging.features cimport describe_context, describe_form
from spacy_uwd.tagging.weights cimport TagWeights

@cython.final
cdef class Choices:
    cdef readonly IntList keys
    cdef Ints scores
    cdef readonly Ints tags
    cdef readonly Ints values
    cdef readonly Int size
    cdef inline Int offer(self, Int tag, Int value) except -1

@cython.final
cdef class Tagger:
    cdef readonly TagWeights weights
    cdef readonly Ints links
    cdef readonly Int count
    cdef Ints priors
    cdef Ints open_priors
    cdef Ints open_tags
    cdef Ints by_sort
    cdef Ints log_counts
    cdef Int rare
    cdef Flag helped
    cdef dict ids
    cpdef Int choose(self, Tokens tokens, Int token, Choices choices) except -1
    cdef Int _score(self, Tokens tokens, Int first, Int stop, Int entry, Int left, Int right, Choices choices) except -1
    cpdef Int guess(self, Tokens tokens, Int first, Int stop, Choices choices) except -1
    cpdef Int tag(self, Tokens tokens) except -1
