from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.text.constants cimport Cut, Kind
from spacy_uwd.core.containers cimport IntList, IntMap, hash_codes
from spacy_uwd.lexicon.favoured cimport Favoured
from spacy_uwd.segmentation.chain cimport Chain
from spacy_uwd.segmentation.lattice cimport Lattice
from spacy_uwd.segmentation.tokens cimport Tokens
from spacy_uwd.text.atoms cimport find_cuts
from spacy_uwd.text.folded cimport Text
