cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, packed
from spacy_uwd.core.containers cimport IntMap
from spacy_uwd.entities.constants cimport (
    GATE_SIZE,
    JOINED, LANE_BITS, LANE_MASK, LANES, MAX_LIKENESS, MAX_WEIGHT, NAME_CLASSES, NEVER, OUTSIDE,
    PLACES, POSITIONS, ROW_BITS, ROW_WIDTH, STATES, Place, Trait,
)
from spacy_uwd.entities.words cimport Words
from spacy_uwd.lexicon.store cimport Lexicon
from spacy_uwd.segmentation.tokens cimport Tokens

@cython.final
cdef class _Work:
    cdef Ints rows
    cdef Ints scores
    cdef Ints totals
    cdef Packed back

@cython.final
cdef class Recognizer:
    cdef readonly Lexicon lexicon
    cdef Packed likeness
    cdef Shorts gate
    cdef Int gate_bias
    cdef Ints gate_cells
    cdef Ints cells
    cdef Ints weights
    cdef Ints sources
    cdef Ints source_offsets
    cdef Ints links
    cdef Ints _best_states(self, Words words)
    cdef Flag _passes(self, Words words, Int word) noexcept
    cdef Int _score(self, Words words, Int word, _Work work) noexcept
    cdef Int _step(self, Int step, _Work work, Int states) noexcept

cdef Int _spread(Words words, Ints states) except -1
