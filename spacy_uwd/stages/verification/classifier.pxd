cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.stages.recurrence.constants cimport MIN_CONFIDENCE
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.verification.candidates cimport Candidates
from spacy_uwd.stages.verification.constants cimport (
    KIND_FEATURE_BITS, MAX_KIND_FEATURES, Action, Reason,
)
from spacy_uwd.stages.verification.kind_features cimport add_mention
from spacy_uwd.stages.verification.kinds cimport kind_by_scores, proposed_kinds
from spacy_uwd.text.constants cimport NAME_KINDS

@cython.final
cdef class KindClassifier:
    cdef Shorts weights
    cdef Ints feature_mask
    cpdef Int add_scores(self, Tokens tokens, Int first, Int stop, Int tag, Ints sums, Int row) except -1
    cpdef Int classify(self, Candidates candidates, Ints source_kinds) except -1
