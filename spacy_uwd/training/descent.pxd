from libc.math cimport exp, log, sqrt
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, reals
from spacy_uwd.core.constants cimport HASH_BITS
from spacy_uwd.segmentation.chain cimport Chain
from spacy_uwd.segmentation.constants cimport (
    ALONE_LINK, LABELS, MAX_LOG_ODDS, MIDDLE_LINK, ONWARD_WIDTH, Label, Onward,
)
from spacy_uwd.training.constants cimport CELL_WIDTH, SENTENCE_WIDTH, SQUARES, Corpus, Sentence

cdef double _NEGLIGIBLE, _LINK_RATE, _LEAST_LINK, _MOST_LINK
cdef Int _DRAW_BITS

cdef double _odds(double score) noexcept
cdef double _moved(double link, double error) noexcept
