cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.constants cimport OCCURRENCE_WIDTH, Occurrence
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.core.strings cimport StringSet
from spacy_uwd.recurrence.constants cimport (
    CLIMATE_WIDTH, LEAST_CONFIDENCE, LEAST_DOUBT, SIGN_UNIT, SIGNS, TALLY_WIDTH, Climate, Sign, Sum,
)
from spacy_uwd.recurrence.notes cimport note_range, odds_in, tally
from spacy_uwd.recurrence.signs cimport Signs
from spacy_uwd.segmentation.tokens cimport Tokens
from spacy_uwd.verification.candidates cimport Candidates
from spacy_uwd.verification.constants cimport Action, Reason

cpdef Ints climate_of(Candidates candidates)

@cython.final
cdef class Recount:
    cdef readonly IntList members
    cdef readonly Ints rows
    cdef Candidates candidates
    cdef IntList strings
    cdef IntList examples
    cdef Ints notes
    cdef Ints tallies
    cdef Int _describe(self, StringSet wanted) except -1
    cdef IntMap _count_parts(self, StringSet wanted, IntList found)
    cdef Int _take_notes(self, IntList found) except -1
    cpdef Int show(self, Int member) except -1
    cpdef Int mentions(self, Int member) except -1
