cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport reals
from spacy_uwd.text.constants cimport Cut
from spacy_uwd.stages.segmentation.constants cimport (
    ALONE_TRANSITION, FIRM_PROBABILITY, LABELS, MIDDLE_TRANSITION, TRANSITION_WIDTH, Label, Transition,
)

cdef double _share(double part, double rest) noexcept

@cython.final
cdef class Crf:
    cdef readonly Reals transitions
    cdef readonly Reals potentials
    cdef readonly Reals marginals
    cdef readonly Reals transition_probabilities
    cdef readonly Flag is_tuned
    cdef readonly Ints tuned
    cpdef Int set_tuned(self, Ints tuned) except -1
    cpdef Int set_transitions(self, Reals transitions) except -1
    cpdef Int weigh(self, Int at, Int cut, double begin, double middle, double end) noexcept
    cpdef Int forward_backward(self, Int start, Int stop) except -1
    cpdef double cut_probability(self, Int at) noexcept
    cpdef double word_probability(self, Int start, Int end) noexcept
    cpdef Flag is_firm_cut(self, Int at) noexcept
    cpdef Flag is_firm_join(self, Int at) noexcept
    cpdef Flag confirms(self, Int start, Int end) noexcept
    cpdef Flag contradicts(self, Int start, Int end) noexcept
