cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport reals
from spacy_uwd.text.constants cimport Cut
from spacy_uwd.segmentation.constants cimport (
    ALONE_LINK, LABELS, MIDDLE_LINK, ONWARD_WIDTH, Label, Onward,
)

cdef double _share(double part, double rest) noexcept

@cython.final
cdef class Chain:
    cdef readonly Reals links
    cdef readonly Reals potentials
    cdef readonly Reals marginals
    cdef readonly Reals onward
    cpdef Int link(self, Reals links) except -1
    cpdef Int weigh(self, Int at, Int cut, double begin, double middle, double end) noexcept
    cpdef Int settle(self, Int start, Int stop) except -1
    cpdef double cut_probability(self, Int at) noexcept
    cpdef double word_probability(self, Int start, Int end) noexcept
