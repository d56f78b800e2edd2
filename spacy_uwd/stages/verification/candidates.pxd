cimport cython
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints, reals
from spacy_uwd.text.constants cimport CharacterType
from spacy_uwd.core.containers cimport IntList, IntMap
from spacy_uwd.core.strings cimport StringSet
from spacy_uwd.stages.extraction.proposals cimport Proposals
from spacy_uwd.stages.segmentation.tokens cimport Tokens, is_chinese_word
from spacy_uwd.stages.segmentation.constants cimport TokenType
from spacy_uwd.stages.extraction.constants cimport MIN_WORD_PROBABILITY, MAX_LENGTH
from spacy_uwd.stages.verification.constants cimport MIN_PROBABILITY_AROUND_SUGGESTION, MIN_PROBABILITY_IF_RECURRING, Action, Reason

@cython.final
cdef class Candidates:
    cdef readonly Tokens tokens
    cdef readonly Proposals proposals
    cdef readonly Int size
    cdef readonly Flag repeats
    cdef readonly Ints of_row
    cdef readonly Ints next_row
    cdef readonly Ints first_row
    cdef readonly Ints firsts
    cdef readonly Ints stops
    cdef readonly Ints actions
    cdef readonly Ints reasons
    cdef readonly Ints slots
    cdef readonly Ints strings
    cdef readonly Ints tags
    cdef readonly Ints kinds
    cdef readonly Reals probabilities
    cdef readonly Reals confidences
    cdef readonly IntList live
    cdef readonly StringSet string_set
    cpdef Candidates screened(self, Ints actions, IntMap blocked)
    cdef IntMap _gather(self, Ints actions)
    cdef Int _find_live(self, IntMap blocked, IntMap forbidden) except -1
    cpdef Int start(self, Int candidate) except -1
    cpdef Int end(self, Int candidate) except -1
    cpdef Flag is_confirmed(self, Int candidate) except -1
    cpdef Ints joined(self)
    cdef Int _screen(self, Int candidate, double min_probability, IntMap blocked, IntMap forbidden) except -1
    cdef Flag _extends_suggestion(self, Int candidate, IntMap blocked) except -1
