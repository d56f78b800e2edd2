from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.text.constants cimport Cut, CharacterType
from spacy_uwd.stages.segmentation.lattice cimport Lattice
from spacy_uwd.text.normalized cimport Text

cdef Int _FROM_LEFT, _FROM_RIGHT
