from libc.math cimport exp, log, sqrt
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, reals
from spacy_uwd.core.constants cimport HASH_BITS
from spacy_uwd.stages.segmentation.crf cimport Crf
from spacy_uwd.stages.segmentation.constants cimport (
    ALONE_TRANSITION, LABELS, MAX_LOG_ODDS, MIDDLE_TRANSITION, TRANSITION_WIDTH, Label, Transition,
)
from spacy_uwd.finetuning.constants cimport CELL_WIDTH, SENTENCE_WIDTH, SQUARES, Corpus, Sentence

cdef double _NEGLIGIBLE, _TRANSITION_RATE, _MIN_TRANSITION, _MAX_TRANSITION
cdef Int _DRAW_BITS

cdef double _odds(double score) noexcept
cdef double _updated_transition(double factor, double error) noexcept
