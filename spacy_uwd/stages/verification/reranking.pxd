cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.constants cimport OCCURRENCE_WIDTH, Occurrence
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.core.strings cimport StringSet
from spacy_uwd.stages.recurrence.constants cimport (
    DOCUMENT_STATISTICS, FEATURE_UNIT, MIN_CONFIDENCE, MIN_DOUBT, RERANKER_FEATURES,
    STATISTICS_WIDTH, DocumentStatistic, RerankerFeature, Statistic,
)
from spacy_uwd.stages.recurrence.statistics cimport annotate_range, odds_in, add_statistics
from spacy_uwd.stages.recurrence.features cimport RerankerFeatures
from spacy_uwd.stages.recurrence.phrases cimport PhraseClassifier
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.verification.candidates cimport Candidates
from spacy_uwd.stages.verification.constants cimport Action, Reason

cpdef Ints document_statistics_of(Candidates candidates)

@cython.final
cdef class RerankerInput:
    cdef readonly IntList members
    cdef readonly Ints rows
    cdef Candidates candidates
    cdef IntList strings
    cdef IntList examples
    cdef Ints char_annotations
    cdef Ints statistics
    cdef Int _describe(self, StringSet wanted, PhraseClassifier phrases) except -1
    cdef IntMap _count_parts(self, StringSet wanted, IntList found)
    cdef Int _annotate(self, IntList found) except -1
    cpdef Int show(self, Int member) except -1
    cpdef Int mentions(self, Int member) except -1
