from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.text.constants cimport Cut
from spacy_uwd.stages.segmentation.constants cimport (
    ALONE_TRANSITION, HALF_LANE, LANE_BIAS, LANE_BITS, LANE_MASK, MIDDLE_TRANSITION, PROHIBITIVE, Label,
)

cpdef Ints best_cuts(Ints sums, Ints cuts, Ints transitions)
cdef Int _score(Int lanes, Int label) noexcept
cdef Int _bit(Int label) noexcept
