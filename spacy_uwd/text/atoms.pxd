from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.text.constants cimport Cut, Kind
from spacy_uwd.text.folded cimport Text

cdef Int _MAX_RUN, _MAX_ATOM, _LONGEST_CACHED

cpdef Ints find_cuts(Text text)
