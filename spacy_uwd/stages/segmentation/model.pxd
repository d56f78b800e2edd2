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
