cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.core.strings cimport StringSet
from spacy_uwd.stages.extraction.proposals cimport Proposals
from spacy_uwd.stages.segmentation.crf cimport Crf
from spacy_uwd.stages.segmentation.tokens cimport Tokens
from spacy_uwd.stages.extraction.constants cimport MIN_PROBABILITY_TO_RECUR, MIN_WORD_PROBABILITY, MAX_LENGTH
from spacy_uwd.stages.extraction.constants cimport PATTERNS_PER_MATCHER, SHORT_TEXT, SURE_CUT, Family, Proposer
from spacy_uwd.stages.extraction.names cimport propose_personal_names, propose_transliterations
from spacy_uwd.stages.extraction.patterns cimport PatternMatcher, Shape, propose_shapes
from spacy_uwd.stages.extraction.runs cimport RunModel
from spacy_uwd.stages.extraction.statistics cimport StatisticalRules
from spacy_uwd.core.constants cimport OCCURRENCE_WIDTH, Occurrence
from spacy_uwd.stages.recurrence.ngrams cimport find_repeats

@cython.final
cdef class Extractor:
    cdef readonly tuple sources
    cdef Int families
    cdef Int repeat_source
    cdef IntMap long_surnames
    cdef IntMap after_names
    cdef RunModel runs
    cdef StatisticalRules statistics
    cdef object constraints
    cdef list matchers
    cdef list shapes
    cdef list forcing_shapes
    cdef Flag forces_patterns
    cpdef Flag may_join(self, Tokens tokens) except -1
    cpdef Proposals propose(self, Tokens tokens, Flag repeats=*)
