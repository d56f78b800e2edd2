from libc.math cimport exp, log
from spacy_uwd.core.native cimport *
from spacy_uwd.text.constants cimport Cut
from spacy_uwd.core.containers cimport IntMap
from spacy_uwd.lexicon.store cimport Lexicon
from spacy_uwd.segmentation.lattice cimport Lattice
