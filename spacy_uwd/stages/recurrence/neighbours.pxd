from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.stages.recurrence.constants cimport NEIGHBOUR_BITS, NEIGHBOUR_BUCKETS, SIDES
from spacy_uwd.text.constants cimport CharacterType

cpdef Int han_bucket(Int code) noexcept
cpdef double same_neighbour_rate(Ints histograms, Int start, double mentions) noexcept
cpdef double top_neighbour_share(Ints histograms, Int start, double mentions) noexcept
cpdef double branching_entropy(Ints histograms, Int string, Int mentions) noexcept
