cimport cython
from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, packed
from spacy_uwd.text.constants cimport CharacterType
from spacy_uwd.lexicon.store cimport Lexicon, band_of
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.tagging.features cimport describe_context, describe_form
from spacy_uwd.lexicon.constants cimport CORPUS_LIST, HELPER_LIST, Reserved, Role
from spacy_uwd.stages.segmentation.constants cimport TokenType
from spacy_uwd.stages.tagging.constants cimport BEAM, ITEM_BITS, MAX_KEYS, MAX_TRAIL, NO_SCORE, SCORE_UNIT
from spacy_uwd.stages.tagging.constants cimport BATCH, MAX_CONTEXT_KEYS
from spacy_uwd.stages.tagging.constants cimport ROW_SLOTS, TAG_BITS, TRAIL_BITS, TRAIL_STEP, WEIGHT_SLOTS, Cell

@cython.final
cdef class Choices:
    cdef Packed sums
    cdef readonly Ints keys
    cdef readonly Int key_count
    cdef Int form_keys
    cdef Int shortlist
    cdef Ints tags
    cdef Ints values
    cdef Int size
    cdef readonly Int margin
    cdef inline Int offer(self, Int tag, Int value) noexcept

@cython.final
cdef class Tagger:
    cdef readonly Shorts weights
    cdef readonly Ints transitions
    cdef readonly Int count
    cdef public Lexicon lexicon
    cdef public Int handicap
    cdef Ints shortlists
    cdef Ints feature_mask
    cdef Ints priors
    cdef Ints open_priors
    cdef Ints open_tags
    cdef Ints by_type
    cdef Int number_tag
    cdef Int rare
    cdef Flag helped
    cdef dict ids
    cpdef Int choose(self, Tokens tokens, Int token, Choices choices) except -1
    cpdef Int guess(self, Tokens tokens, Int first, Int stop, Int slot, Choices choices) except -1
    cdef Int _token_shortlist(self, Tokens tokens, Int token, Choices choices) except -1
    cdef inline Int _cache_index(self, Tokens tokens, Int token) noexcept
    cdef Int _shortlist(self, Tokens tokens, Int start, Int end, Int slot, Choices choices) except -1
    cdef Int _score_all_tags(self, Choices choices) noexcept
    cdef inline Int _score_tag(self, Choices choices, Int tag, Int first_key) noexcept
    cdef Int _prepare_batch(self, Tokens tokens, Int first, Choices choices, Ints shortlists, Ints offsets) except -1
    cdef Int _describe_context(self, Tokens tokens, Int first, Int stop, Int slot, Choices choices) except -1
    cdef Int _in_context(self, Choices choices) except -1
    cpdef Int tag(self, Tokens tokens) except -1
