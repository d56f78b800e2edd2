cimport cython
from libc.math cimport exp
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport reals
from spacy_uwd.text.constants cimport Cut, Kind
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.core.strings cimport StringSet
from spacy_uwd.segmentation.chain cimport Chain
from spacy_uwd.segmentation.features cimport Sink, emit_features
from spacy_uwd.segmentation.lattice cimport Lattice
