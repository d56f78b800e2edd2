from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport reals
from spacy_uwd.entities.constants cimport ANY_STATE, OUTSIDE, ROW_BITS, STATES
from libc.math cimport exp, sqrt
