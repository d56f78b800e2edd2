cimport cython
from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.containers cimport IntMap, hash_codes
from spacy_uwd.lexicon.constants cimport (
    COST_UNIT, MAX_AFFINITY, PREFIX_SHIFT, STRAY_COST, SUFFIX_SHIFT, Mark,
)
from spacy_uwd.lexicon.store cimport Lexicon, band_of
from spacy_uwd.stages.recurrence.cohesion cimport Cohesion
from spacy_uwd.stages.recurrence.constants cimport (
    COARSE_TAGS, FEATURE_UNIT, RERANKER_FEATURES, STATISTICS_WIDTH, DocumentStatistic,
    RerankerFeature, Statistic,
)
from spacy_uwd.stages.recurrence.neighbours cimport same_neighbour_rate, top_neighbour_share
from spacy_uwd.text.constants cimport CharacterType
from spacy_uwd.text.normalized cimport Text

@cython.final
cdef class RerankerFeatures:
    cdef readonly Ints rows
    cdef Lexicon lexicon
    cdef IntMap counts
    cdef Cohesion cohesion
    cdef Ints statistics
    cdef Text text
    cdef double size
    cdef double doubt_rate
    cdef double mean_confidence
    cdef Int row
    cdef Int offset
    cpdef Int prepare(self, Ints statistics, Int strings, Ints document_statistics) except -1
    cpdef Int describe(self, Int string, Int start, Int end) except -1
    cdef inline Int _put(self, Int feature, double value) noexcept
    cdef inline double _sum(self, Int field) noexcept
    cdef double _count(self, Int start, Int end) noexcept
    cdef double _nats(self, Int start, Int end) except -1
    cdef Int _describe_mentions(self, Int length) except -1
    cdef Int _describe_cohesion(self, Int start, Int end) except -1
    cdef Int _describe_neighbours(self, Int field, Int same, Int top) except -1
    cdef Int _describe_form(self, Int start, Int end) except -1
