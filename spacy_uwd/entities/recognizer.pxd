cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, packed
from spacy_uwd.core.containers cimport IntMap
from spacy_uwd.entities.constants cimport (
    GATE_SIZE,
    JOINED, LANE_BITS, LANE_MASK, LANES, MAX_SIMILARITY, MAX_WEIGHT, NAME_CLASSES, NEVER, OUTSIDE,
    PLACES, POSITIONS, ROW_BITS, ROW_WIDTH, STATES, EntityPosition, WordAttribute,
)
from spacy_uwd.entities.attributes cimport WordAttributes
from spacy_uwd.lexicon.store cimport Lexicon
from spacy_uwd.stages.segmentation.tokens cimport Tokens

@cython.final
cdef class _Work:
    cdef Ints rows
    cdef Ints scores
    cdef Ints totals
    cdef Packed back

@cython.final
cdef class Recognizer:
    cdef readonly Lexicon lexicon
    cdef Packed similarity
    cdef Shorts gate
    cdef Int gate_bias
    cdef Ints gate_cells
    cdef Ints cells
    cdef Ints weights
    cdef Ints sources
    cdef Ints source_offsets
    cdef Ints transitions
    cdef Ints _best_states(self, WordAttributes words)
    cdef Flag _passes_gate(self, WordAttributes words, Int word) noexcept
    cdef Int _score(self, WordAttributes words, Int word, _Work work) noexcept
    cdef Int _step(self, Int step, _Work work, Int states) noexcept

cdef Int _propagate_labels(WordAttributes words, Ints states) except -1
