cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.constants cimport HASH_BITS
from spacy_uwd.core.containers cimport IntList, IntMap, hash_codes
from spacy_uwd.lexicon.constants cimport CORPUS_LIST
from spacy_uwd.lexicon.store cimport Lexicon, band_of
from spacy_uwd.stages.recurrence.constants cimport (
    LABEL_KEY_SHIFT, PHRASE_FEATURE_BITS, PHRASE_WEIGHT_UNIT, PhraseFeature,
)

@cython.final
cdef class PhraseClassifier:
    cdef readonly Flag is_trained
    cdef Lexicon lexicon
    cdef Ints pos_of_tag
    cdef Ints mask
    cdef Shorts weights
    cdef IntMap labelled
    cpdef double log_odds(self, Ints codes, Int start, Int end) except? -1
    cpdef IntList features(self, Ints codes, Int start, Int end)
    cdef Int _add_characters(self, IntList features, Ints codes, Int start, Int end) except -1
    cdef Int _add_words(self, IntList features, Ints codes, Int start, Int end) except -1
    cdef inline Int _add(self, IntList features, Int feature, Int first, Int second) except -1
    cdef inline Int _slot(self, Ints codes, Int start, Int end) except -1
    cdef inline Int _is_known(self, Ints codes, Int start, Int end) except -1
    cdef Int _pos(self, Int slot) except -1
