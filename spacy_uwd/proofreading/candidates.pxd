cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.proofreading.constants cimport (
    COMMON, LETTERS, MARGIN, MEANT, NEUTRAL, ANNOTATION_WIDTH, ROW_WIDTH, WORD_FEATURES, WRITTEN, Letter,
    Annotation, Protection, TypoFeature, WordFeature,
)
from spacy_uwd.proofreading.language_model cimport LanguageModel, key_of
from spacy_uwd.proofreading.similarity cimport Similarity
from spacy_uwd.proofreading.paths cimport Paths
from spacy_uwd.proofreading.confusion cimport ConfusionSet

@cython.final
cdef class TypoCandidates:
    cdef LanguageModel language
    cdef ConfusionSet confusions
    cdef Similarity similarity
    cdef Paths paths
    cdef Ints letters
    cdef Ints char_annotations
    cdef Int size
    cdef Ints cells
    cdef Ints written
    cdef Int written_at
    cdef IntMap nearby
    cpdef Int add_term(self, Int place, Int meant, Int length, Int mentions, Int offset) except -1
    cpdef Ints finish(self)
    cdef Int _prefilter(self, Int at, IntList passed) except -1
    cdef Int _add_row(self, Int at, Int meant, Int confusion_cost, Flag always_keep) except -2
    cdef Int _describe(self, Int at, Int meant, Int row) except -1
    cdef Int _count_nearby(self, Int at, Ints cells, Int row, Int own) noexcept
    cdef Int _add_leads(self) except -1
    cdef Int _free_row(self) except -1
    cdef inline Int _mentions(self, Int start, Int end) noexcept
    cdef inline Int _annotation(self, Int at, Int field) noexcept
    cdef inline Int _written(self, Int field) noexcept
    cdef Flag _may_be_no_name(self, Int at, Int meant) except -1
    cdef Int _count_as_near(self, Int row, Int length, Int mentions, Int offset) noexcept
    cdef inline Int _raise_to(self, Int cell, Int minimum) noexcept
