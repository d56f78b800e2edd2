from spacy_uwd.core.native cimport *
from spacy_uwd.segmentation.lattice cimport Lattice
from spacy_uwd.text.folded cimport Text
