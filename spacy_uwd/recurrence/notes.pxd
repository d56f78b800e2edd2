from libc.math cimport log
from spacy_uwd.core.native cimport *
from spacy_uwd.core.buffers cimport ints
from spacy_uwd.core.constants cimport OCCURRENCE_WIDTH, Occurrence
from spacy_uwd.core.containers cimport IntList
from spacy_uwd.lexicon.constants cimport COST_UNIT, STRAY_COST, Role
from spacy_uwd.recurrence.constants cimport *
from spacy_uwd.segmentation.constants cimport LABELS, Label, Sort
from spacy_uwd.segmentation.tokens cimport Tokens
from spacy_uwd.text.constants cimport Kind
from spacy_uwd.text.folded cimport Text

cpdef Ints take_notes(Tokens tokens, Ints joined)
cpdef Int note_range(Tokens tokens, Ints joined, Int first, Int stop, Ints notes) except -1
cpdef Int odds_in(Int note) noexcept
cpdef Ints tally(Text text, Ints notes, IntList found, Int strings, Ints tallies)
