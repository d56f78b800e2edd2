cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, packed
from spacy_uwd.core.containers cimport IntMap
from spacy_uwd.entities.constants cimport (
    JOINED, LANE_BITS, LANE_MASK, LANES, MAX_LIKENESS, MAX_WEIGHT, NAME_CLASSES, NEVER, OUTSIDE,
    PLACES, POSITIONS, ROW_BITS, ROW_WIDTH, STATES, Place, Trait,
)
from spacy_uwd.entities.words cimport Words
from spacy_uwd.lexicon.store cimport Lexicon
from spacy_uwd.segmentation.tokens cimport Tokens

@cython.final
cdef class Recognizer:
    cdef readonly Lexicon lexicon
    cdef Packed likeness
    cdef Ints cells
    cdef Ints weights
    cdef Ints sources
    cdef Ints source_offsets
    cdef Ints links
    cdef Ints _best_states(self, Words words)
    cdef Int _find_rows(self, Words words, Int word, Ints rows, Int at) noexcept
    cdef Int _score(self, Ints rows, Int at, Ints scores) noexcept

cdef Int _spread(Words words, Ints states) except -1
