cimport cython
from libc.math cimport exp
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, reals
from spacy_uwd.text.constants cimport Cut, CharacterType
from spacy_uwd.core.constants cimport OCCURRENCE_WIDTH, Occurrence
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.core.strings cimport StringSet
from spacy_uwd.lexicon.constants cimport MAX_WORD_LENGTH
from spacy_uwd.stages.segmentation.crf cimport Crf
from spacy_uwd.stages.segmentation.constants cimport (
    RECURRENCE_BOOST, HALF_LANE, LABELS, LANES, LANE_BIAS, LANE_BITS, LANE_MASK, GLOBAL_WEIGHTS, MAX_SCORE,
    MAX_WEIGHT, PAIR_KEYS, WEIGHT_UNIT, Label,
)
from spacy_uwd.stages.segmentation.features cimport Sink, emit_features, pair_keys
from spacy_uwd.stages.segmentation.lattice cimport Lattice
from spacy_uwd.stages.segmentation.viterbi cimport best_cuts

cdef double _CONFIDENT

@cython.final
cdef class CharacterModel:
    cdef Ints weights
    cdef IntMap bigrams
    cdef IntMap tuned_pairs
    cdef readonly Flag is_tuned
    cdef readonly frozenset shapes
    cdef Ints links
    cdef Reals transitions
    cdef Reals odds
    cdef double recurrence_boost
    cpdef Crf read(self, Lattice lattice)
    cpdef Ints best_cuts(self, Lattice lattice)
    cdef Ints _tuned_boundaries(self, Lattice lattice)
    cdef inline double _odds(self, Int lanes, Int label) noexcept
    cdef Int _boost_recurring_words(self, Lattice lattice, Crf crf) except -1
