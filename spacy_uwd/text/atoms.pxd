from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.text.constants cimport Cut, CharacterType
from spacy_uwd.text.normalized cimport Text
from spacy_uwd.core.strings cimport CharacterFilter

cdef CharacterFilter _CAPITALS
cdef Int _MAX_RUN, _MAX_ATOM, _MAX_CACHED_LENGTH

cpdef Ints find_cuts(Text text)
