from libc.math cimport exp, log
from spacy_uwd.core.native cimport *
from spacy_uwd.text.constants cimport Cut
from spacy_uwd.core.containers cimport IntMap
from spacy_uwd.lexicon.constants cimport COST_UNIT, LENGTH_CLASSES, STRAY_COST, Reserved
from spacy_uwd.lexicon.store cimport Lexicon
from spacy_uwd.stages.segmentation.lattice cimport Lattice

cdef double _AFTER_LENGTH_SHARE, _BACKOFF_SHARE
