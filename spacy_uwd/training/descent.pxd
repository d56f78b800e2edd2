from libc.math cimport exp, log, sqrt
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, reals
from spacy_uwd.segmentation.chain cimport Chain
